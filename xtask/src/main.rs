//! The `tsp-lab` command.

mod algorithms;
mod bundle;
mod cli;
mod commands;
mod console;

use clap::Parser;
use cli::Command;
use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let started = Instant::now();
    let result = match cli::Cli::parse().command {
        Command::List(args) => commands::list::run(&args),
        Command::Reproduce(args) => commands::reproduce::run(&args),
        Command::Run(args) => commands::experiment::run(&args),
        Command::Report(args) => commands::report::run(&args),
        Command::Submit(args) => commands::submit::run(&args),
        Command::Solve(args) => commands::solve::run(&args, started),
        Command::Eval(args) => commands::eval::run(&args),
        Command::Config(args) => commands::config::run(&args),
        Command::Splice(args) => commands::splice::run(&args),
        Command::Completions { shell } => cli::print_completions(shell),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => console::fail(&error),
    }
}

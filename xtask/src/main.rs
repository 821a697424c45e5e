//! The `tsp-lab` command.

fn main() -> std::process::ExitCode {
    xtask::main(std::env::args_os(), std::env::current_exe().into_iter().collect()).into()
}

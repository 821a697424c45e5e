use super::answer::Answer;
use super::input::InstanceArgs;
use crate::console;
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InstanceArgs,
    /// A TSPLIB tour, or a list of cities [default: the cities in the file's order]
    tour: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let file = args.input.read()?;
    let route = args.input.route(&file)?;
    let order = args.tour.as_ref().map(|path| tsp_lab::read_tour(&file, path)).transpose()?;
    let measured = tsp_lab::eval(&file, route, order.as_deref())?;
    console::notes(&measured.notes);
    let mut answer = Answer::new(&file, route);
    answer.length(measured.length, measured.optimum);
    answer.print(args.input.format)
}

use super::answer::Answer;
use super::input::InstanceArgs;
use crate::console;
use anyhow::Result;
use std::collections::HashSet;
use std::path::PathBuf;
use tsp_core::{read, tour};
use tsp_lab::bundle;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InstanceArgs,
    /// A TSPLIB tour, or a list of cities [default: the cities in the file's order]
    tour: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let file = args.input.read()?;
    let instance = &file.instance;
    let cities = match &args.tour {
        Some(path) => file.read_tour(&path.display().to_string(), &read::bytes(path)?)?,
        None => tour::identity(instance.cities()),
    };
    let mut omitted: HashSet<_> = instance.fixed_edges().iter().copied().collect();
    if !omitted.is_empty() {
        for (a, b) in tour::edges(&cities) {
            omitted.remove(&(a, b));
            omitted.remove(&if instance.is_symmetric() { (b, a) } else { (a, b) });
        }
    }
    if let Some(&(a, b)) = omitted.iter().min() {
        let (count, a, b) = (omitted.len(), file.label(a), file.label(b));
        console::note(format_args!(
            "note: the tour leaves out {count} of the fixed edges in FIXED_EDGES_SECTION, such as {a} to {b}"
        ));
    }
    Answer::new(&file, instance.measure(&cities)?, bundle().optimum(instance))
        .print(args.input.format)
}

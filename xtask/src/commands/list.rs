use crate::{algorithms::registry, bundle::bundle, cli::FormatFlag, console};
use anyhow::Result;
use tsp_experiment::{Document, Method};

#[derive(clap::Args)]
pub struct Args {
    /// Show just this algorithm
    algorithm: Option<String>,
    #[command(flatten)]
    output: FormatFlag,
}

pub fn run(args: &Args) -> Result<()> {
    let registry = registry();
    let document: Document = match &args.algorithm {
        Some(name) => registry.get(name, "list")?.document(),
        None => [bundle().document()?]
            .into_iter()
            .chain(registry.methods().iter().map(Method::document))
            .collect(),
    };
    console::print(&document.render(args.output.format))
}

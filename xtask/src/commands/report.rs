use crate::{algorithms::registry, cli::FormatFlag, console};
use anyhow::Result;
use std::path::PathBuf;
use tsp_experiment::{Folder, Format, Results};

#[derive(clap::Args)]
pub struct Args {
    /// An experiment's output folder
    dir: PathBuf,
    /// Also export the traces, in IOHprofiler's format, to this new folder
    #[arg(long, value_name = "DIR")]
    iohprofiler: Option<PathBuf>,
    #[command(flatten)]
    output: FormatFlag,
}

pub fn run(args: &Args) -> Result<()> {
    let results = write(&Folder::new(&args.dir), args.output.format)?;
    if let Some(path) = &args.iohprofiler {
        results.export_iohprofiler(path)?;
    }
    console::print(&results.document(None).render(args.output.format))
}

/// Reads a folder's results and writes its report.
pub fn write(folder: &Folder, format: Format) -> Result<Results> {
    let mut results = folder.results()?;
    results.check_code(&registry());
    folder.write_report(&results)?;
    // The other formats print the warnings themselves.
    if format == Format::Csv {
        results.warnings().for_each(console::note);
    }
    console::note(format_args!("Wrote {}", folder.path().join("report.html").display()));
    Ok(results)
}

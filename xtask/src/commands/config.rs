use crate::{bundle::bundle, console};
use anyhow::{Context, Result, bail};
use std::io::Write;
use std::path::{Path, PathBuf};
use tsp_experiment::Config;

#[derive(clap::Args)]
pub struct Args {
    /// A name that `list` shows
    name: String,
    /// Write it to this new file, with any data files beside it [default: print it]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let (bundle, targets) = (bundle(), super::reproduce::resolve(&args.name)?);
    let [target] = &targets[..] else {
        let names: Vec<_> = targets.iter().map(|target| target.config.as_str()).collect();
        bail!("{} is several configs: choose one of {}", args.name, names.join(", "));
    };
    let text = bundle
        .read(&format!("configs/{}.toml", target.config))
        .context("the config cannot be read")?;
    let companions = Config::bundled(&target.config, &bundle)?.companions(&bundle);
    let Some(out) = &args.out else {
        companions.iter().for_each(|(name, _)| {
            console::note(format_args!("note: it needs {name}, which --out writes too"))
        });
        return console::print(&String::from_utf8_lossy(&text));
    };
    write_new(out, &text)?;
    let paths = companions.iter().map(|(name, content)| (out.with_file_name(name), content));
    paths
        .filter(|(path, _)| !path.exists())
        .try_for_each(|(path, content)| write_new(&path, content))
}

fn write_new(path: &Path, content: &[u8]) -> Result<()> {
    let written = std::fs::File::create_new(path).and_then(|mut file| file.write_all(content));
    written.with_context(|| {
        format!("cannot make {} (choose a new name in a folder that exists)", path.display())
    })?;
    console::note(format_args!("Wrote {}", path.display()));
    Ok(())
}

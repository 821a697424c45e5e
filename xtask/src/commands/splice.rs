//! Fills the marked places of Markdown pages, so that no figure in them is typed.
//!
//! What lies between a line `<!-- splice WHAT -->` and a line `<!-- end -->` is replaced. WHAT is
//! `scorecard`, `parameters ALGORITHM`, `table NAME` (the first table only), `figures NAME FOLDER`
//! (which writes the SVG files, relative to the page), or a name that `reproduce` takes.

use super::experiment::Flags;
use super::reproduce::{ALL, Reproduction, reproduce};
use crate::{algorithms::registry, console};
use anyhow::{Context, Result, bail};
use std::fs;
use std::path::{Path, PathBuf};
use tsp_experiment::{Document, Format};

const START: &str = "<!-- splice ";
const END: &str = "<!-- end -->";

#[derive(clap::Args)]
pub struct Args {
    /// The pages. Runs that `results/` lacks are made first
    #[arg(required = true)]
    pages: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    for page in &args.pages {
        let place = || page.display().to_string();
        let spliced =
            splice(&fs::read_to_string(page).with_context(place)?, page).with_context(place)?;
        fs::write(page, spliced).with_context(place)?;
        console::note(format_args!("Wrote {}", page.display()));
    }
    Ok(())
}

fn splice(text: &str, page: &Path) -> Result<String> {
    let (mut spliced, mut lines) = (String::new(), (1..).zip(text.lines()));
    while let Some((number, line)) = lines.next() {
        spliced.extend([line, "\n"]);
        let Some(what) = line.strip_prefix(START).and_then(|rest| rest.strip_suffix("-->")) else {
            continue;
        };
        // Without its own end, a marker would swallow the page down to the next one's.
        if lines
            .find(|(_, line)| *line == END || line.starts_with(START))
            .is_none_or(|(_, line)| line != END)
        {
            bail!("line {number}: this marker has no `{END}`: add one below it");
        }
        let words: Vec<_> = what.split_whitespace().collect();
        spliced.extend([
            &content(&words, page).with_context(|| format!("line {number}"))?,
            END,
            "\n",
        ]);
    }
    Ok(spliced)
}

fn content(words: &[&str], page: &Path) -> Result<String> {
    let tables = |name| Ok::<_, anyhow::Error>(Document::from_iter(measure(name)?.documents));
    let document = match *words {
        ["scorecard"] => tsp_experiment::scorecard(&measure(ALL)?.results),
        ["parameters", name] => registry().get(name, "parameters")?.document(),
        ["table", name] => tables(name)?.first_table(),
        ["figures", name, folder] => return figures(name, folder, page),
        [name] => tables(name)?.without_headings(),
        _ => bail!(
            "unknown marker: use scorecard, parameters ALGORITHM, table NAME, figures NAME FOLDER, or NAME"
        ),
    };
    Ok(document.render(Format::Markdown))
}

fn measure(name: &str) -> Result<Reproduction> {
    let mut all = reproduce(name, &Flags::default())?;
    std::mem::replace(&mut all.failure, Ok(())).map(|()| all)
}

fn figures(name: &str, folder: &str, page: &Path) -> Result<String> {
    let path = page.with_file_name(folder);
    fs::create_dir_all(&path)?;
    let mut links = String::new();
    for results in measure(name)?.results {
        for (file, svg) in results.figures()? {
            fs::write(path.join(&file), svg)?;
            links += &format!("![{}]({folder}/{file})\n", file.trim_end_matches(".svg"));
        }
    }
    Ok(links)
}

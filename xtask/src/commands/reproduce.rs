use super::experiment::Flags;
use crate::{algorithms::registry, bundle::bundle, console};
use anyhow::{Result, bail};
use tsp_experiment::{Config, Document, Format, Listing, Results};

/// The name for every paper's own protocol.
pub const ALL: &str = "all";

#[derive(clap::Args)]
pub struct Args {
    /// A table (table2, hgsaa/table1), a paper (mcpc), a bundled config (lpcoea/ablation), or all
    name: String,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: &Args) -> Result<()> {
    let Reproduction { mut documents, results, failure } = reproduce(&args.name, &args.flags)?;
    // A scorecard's rows would not fit under the header of a CSV.
    if args.name == ALL && !results.is_empty() && args.flags.output.format != Format::Csv {
        documents.push(tsp_experiment::scorecard(&results));
    }
    if !documents.is_empty() {
        console::print(&Document::from_iter(documents).render(args.flags.output.format))?;
    }
    failure
}

pub struct Reproduction {
    pub documents: Vec<Document>,
    pub results: Vec<Results>,
    /// Runs that failed do not hold back the tables.
    pub failure: Result<()>,
}

pub fn reproduce(name: &str, flags: &Flags) -> Result<Reproduction> {
    let targets = resolve(name)?;
    let plan = |target: &Listing| {
        flags.setup.plan(Config::bundled(&target.config, &bundle())?, targets.len() > 1)
    };
    let plans: Vec<_> = targets.iter().map(plan).collect::<Result<_>>()?;
    let mut all = Reproduction { documents: vec![], results: vec![], failure: Ok(()) };
    for (target, (plan, folder)) in targets.iter().zip(plans) {
        let table = target.table.as_deref();
        if flags.setup.dry_run {
            all.documents.push(plan.document());
        } else if let Some(document) = table.and_then(|id| plan.table_without_runs(id)) {
            all.documents.push(document);
        } else {
            let outcome = flags.execute(plan, &folder)?;
            all.failure = all.failure.and(outcome.check());
            all.documents.extend(outcome.results.as_ref().map(|results| results.document(table)));
            all.results.extend(outcome.results);
        }
    }
    Ok(all)
}

/// What a name stands for, with papers in the order of the list of algorithms.
pub fn resolve(name: &str) -> Result<Vec<Listing>> {
    let (bundle, registry) = (bundle(), registry());
    let folder = |listing: &Listing| listing.name.split('/').next().unwrap_or_default().to_owned();
    let mut listings = bundle.listings();
    listings.sort_by_key(|l| {
        registry.methods().iter().position(|m| m.name() == folder(l)).unwrap_or(usize::MAX)
    });

    let mut whole: Vec<_> = listings
        .iter()
        .filter(|l| folder(l) == name || (name == ALL && l.is_protocol))
        .cloned()
        .collect();
    if name == ALL {
        // A config that does not parse cannot say whether it is a protocol.
        for listing in &listings {
            Config::bundled(&listing.config, &bundle)?.check_keys()?;
        }
    }
    if whole.iter().any(|listing| listing.is_protocol) {
        whole.retain(|listing| listing.is_protocol);
    }
    whole.dedup_by(|a, b| a.config == b.config);
    if !whole.is_empty() {
        whole.iter_mut().for_each(|listing| listing.table = None);
        return Ok(whole);
    }

    let bare: Vec<_> = listings
        .iter()
        .filter(|listing| listing.name.split_once('/').is_some_and(|(_, id)| id == name))
        .collect();
    match &bare[..] {
        [] if name.ends_with(".toml") => {
            bail!("{name} is a file, not a bundled name: use `tsp-lab run {name}`")
        }
        [] => Ok(vec![bundle.listing(name)?]),
        [first, others @ ..] => {
            if !others.is_empty() {
                let others: Vec<_> = others.iter().map(|listing| listing.name.as_str()).collect();
                console::note(format_args!(
                    "{name} is {}. Other papers have one too: {}.",
                    first.name,
                    others.join(", ")
                ));
            }
            Ok(vec![(*first).clone()])
        }
    }
}

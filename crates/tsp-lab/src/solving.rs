//! One instance: a good route, the length of a given one, a bound on the best.

use crate::{Error, bundle, registry};
use std::borrow::Cow;
use std::path::Path;
use tsp_core::read::{self, InstanceFile};
use tsp_core::{City, Cost, Instance, Reason, exact, tour};
use tsp_solve::{Options as SolveOptions, Route, Solution};

/// What [`solve`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The route.
    pub solution: Solution,
    /// The optimum, if it is proven or published. No search has seen it.
    pub optimum: Option<Cost>,
    /// What the user should know about the route.
    pub notes: Vec<String>,
}

/// What [`eval`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measured {
    /// The route's length.
    pub length: Cost,
    /// The optimum, if it is published or the instance is tiny.
    pub optimum: Option<Cost>,
    /// What the user should know about the route.
    pub notes: Vec<String>,
}

/// Reads a file, a bundled instance, one in `TSPLIB_DIR`, or standard input for `-`.
pub fn read_instance(name: &str, options: &read::Options) -> Result<InstanceFile, Error> {
    Ok(bundle().instance(name, Path::new(""), options)?)
}

/// Reads a route through the cities of `file`.
pub fn read_tour(file: &InstanceFile, path: &Path) -> Result<Vec<City>, Error> {
    let tours = |bytes: Vec<u8>| read::tours(&path.to_string_lossy(), &bytes, 1, |_| file);
    Ok(read::bytes(path).and_then(tours).map_err(tsp_experiment::Error::from)?.swap_remove(0))
}

/// Finds one good route.
///
/// ```
/// let file = tsp_lab::read_instance("berlin52", &Default::default())?;
/// let mut options = tsp_lab::SolveOptions::default();
/// options.route.start = Some(file.city("7")?);
/// let solution = tsp_lab::solve(&file, &options)?.solution;
/// assert_eq!(file.instance.to_units(solution.length), 7542.0);
/// assert_eq!(file.label(solution.order[0]), "7");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(file: &InstanceFile, options: &SolveOptions) -> Result<Solved, Error> {
    let solution = tsp_solve::solve(registry().algorithms(), &file.instance, options)
        .map_err(|error| in_own_names(file, &error))?;
    let proven = solution.is_proven().then_some(solution.length);
    let mut notes = file.tour_notes(&solution.order, !options.route.is_open());
    let is_cut_short =
        matches!(solution.reason, Reason::Time | Reason::Interrupted | Reason::Target);
    if options.prove && proven.is_none() {
        let why = if solution.is_proven_up_to_rounding() {
            "the costs had to be rounded, and another route may be shorter by that rounding"
        } else if is_cut_short {
            "the work ended before a proof"
        } else {
            "it is too large for a proof"
        };
        notes.push(format!("the route is not proven optimal: {why}"));
    }
    if let Some(target) = options.target
        && file.instance.to_units(solution.length) > target
    {
        notes.push(format!("the target, {target}, was not reached"));
    }
    Ok(Solved {
        optimum: proven.or_else(|| known_optimum(&file.instance, options.route)),
        notes,
        solution,
    })
}

/// Checks and measures a route, or else the cities in the file's order.
///
/// ```
/// let file = tsp_lab::read_instance("pcb442", &Default::default())?;
/// let measured = tsp_lab::eval(&file, Default::default(), None)?;
/// assert_eq!((measured.length, measured.optimum), (221_440, Some(50_778)));
/// # Ok::<(), tsp_lab::Error>(())
/// ```
pub fn eval(file: &InstanceFile, route: Route, order: Option<&[City]>) -> Result<Measured, Error> {
    let (instance, own_order) = (&file.instance, tour::identity(file.instance.cities()));
    let order = order.unwrap_or(&own_order);
    let length = route.measure(instance, order).map_err(|error| in_own_names(file, &error))?;
    let mut notes = file.tour_notes(order, !route.is_open());
    let omitted = route.omitted_edges(instance, order);
    if let Some(&(a, b)) = omitted.first() {
        let (count, a, b) = (omitted.len(), file.label(a), file.label(b));
        notes.push(format!(
            "the tour leaves out {count} of the fixed edges in FIXED_EDGES_SECTION, such as {a} to {b}"
        ));
    }
    // A route that breaks the rules can be shorter than the best that keeps them.
    let optimum = if omitted.is_empty() { known_optimum(instance, route) } else { None };
    Ok(Measured { length, optimum, notes })
}

/// Computes the Held-Karp lower bound, which is a length that no route can beat. Of the options, only the route, the time limit and
/// the interrupt count.
///
/// ```
/// let file = tsp_lab::read_instance("eil51", &Default::default())?;
/// assert_eq!(tsp_lab::bound(&file, &Default::default())?, 423);
/// # Ok::<(), tsp_lab::Error>(())
/// ```
pub fn bound(file: &InstanceFile, options: &SolveOptions) -> Result<Cost, Error> {
    let bound = tsp_solve::bound(&file.instance, options).map_err(|e| in_own_names(file, &e))?;
    let message = "the work was stopped before there was any bound: give it more time";
    bound.ok_or_else(|| Error::Input(format!("{}: {message}", file.instance.name())))
}

/// Calls [`solve`], [`eval`] or [`bound`] for a route that may need a filler.
///
/// A filler is a cost such as 1e15, which a reader takes as a missing edge so that the other costs
/// keep their decimals. If `work` fails with [`Error::NeedsFillers`], it is done again on a copy of
/// the file that keeps them, and that has one more note to say so.
///
/// The copy has fewer decimals. So convert the answer's costs with the file that is returned.
///
/// ```
/// let text = b"0 0.6 1e15 0.6\n0.6 0 0.6 1e15\n1e15 0.6 0 0.6\n0.6 1e15 0.6 0";
/// let square = tsp_core::read::instance("square", text, &Default::default())?;
/// let mut options = tsp_lab::SolveOptions::default();
/// (options.route.start, options.route.end) = (Some(0), Some(2));
/// let (solved, file) = tsp_lab::with_fillers_if_needed(&square, |file| tsp_lab::solve(file, &options))?;
/// assert_eq!(file.instance.to_units(solved.solution.length), 1e15 + 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn with_fillers_if_needed<T>(
    file: &InstanceFile,
    mut work: impl FnMut(&InstanceFile) -> Result<T, Error>,
) -> Result<(T, Cow<'_, InstanceFile>), Error> {
    match work(file) {
        Err(error @ Error::NeedsFillers(_)) => {
            let whole = file.with_fillers().ok_or(error)?;
            Ok((work(&whole)?, Cow::Owned(whole)))
        }
        answer => Ok((answer?, Cow::Borrowed(file))),
    }
}

/// The optimum by the user's own numbers, if it is published or the instance is tiny.
fn known_optimum(instance: &Instance, route: Route) -> Option<Cost> {
    if instance.rounding() == 0 {
        return bundle().route_optimum(instance, route);
    } else if instance.cities() > exact::MAX_CITIES {
        return None;
    }
    let mut options = SolveOptions::default();
    (options.route, options.jobs) = (route, Some(1));
    let solution = tsp_solve::solve(registry().algorithms(), instance, &options).ok()?;
    solution.is_proven().then_some(solution.length)
}

/// The solver's error, with cities called as the file calls them.
fn in_own_names(file: &InstanceFile, error: &tsp_solve::Error) -> Error {
    let message = error.naming(|city| file.label(city));
    let placed = format!("{}: {message}", file.instance.name());
    match error {
        tsp_solve::Error::Option(_) | tsp_solve::Error::Setting(..) => Error::Input(message),
        tsp_solve::Error::Algorithm(_) => Error::Input(format!("⟨algorithm⟩: {message}")),
        tsp_solve::Error::NeedsFiller(_) => Error::NeedsFillers(placed),
        _ => Error::Input(placed),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_repeated_only_for_a_route_that_needs_a_filler() {
        let text = b"0 0.6 1e15 0.6\n0.6 0 0.6 1e15\n1e15 0.6 0 0.6\n0.6 1e15 0.6 0";
        let square = read::instance("square", text, &Default::default()).unwrap();
        let length_and_tries = |order: [City; 4]| {
            let mut tries = 0;
            let answer = with_fillers_if_needed(&square, |file| {
                tries += 1;
                eval(file, Route::default(), Some(&order))
            });
            (answer.ok().map(|(measured, file)| file.instance.to_units(measured.length)), tries)
        };
        assert_eq!(length_and_tries([0, 1, 2, 3]), (Some(2.4), 1));
        assert_eq!(length_and_tries([0, 2, 1, 3]), (Some(2e15 + 2.0), 2));
        assert_eq!(length_and_tries([0, 1, 1, 3]), (None, 1));
    }
}

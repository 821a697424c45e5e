//! The files that a route is written to.

use crate::{Error, Solved};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tsp_core::read::{self, InstanceFile, InstanceSet};
use tsp_core::{City, Instance};
use tsp_solve::Route;

/// About how long a plot takes for each city.
const PLOT_TIME: Duration = Duration::from_nanos(200);
/// The most symbolic links that are followed one after another, as on Linux.
const MOST_LINKS: usize = 40;
/// Endings that promise something other than a TSPLIB tour, and get one all the same.
const MISLEADING_ENDINGS: [&str; 8] = ["png", "jpg", "jpeg", "pdf", "svg", "xlsx", "xls", "json"];

/// Where to write a route.
///
/// ```no_run
/// let file = tsp_lab::read_instance("depots.csv", &Default::default())?;
/// let (options, mut outputs) = (tsp_lab::SolveOptions::default(), tsp_lab::Outputs::default());
/// outputs.plot = Some("route.svg".into());
/// outputs.check(Some("depots.csv".as_ref()), None)?;
/// outputs.write(&file, options.route, &tsp_lab::solve(&file, &options)?.solution.order)?;
/// # Ok::<(), tsp_lab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outputs {
    /// For the file's own rows in visiting order if it ends in `.csv`, for a numpy array with
    /// cities from 0 if it ends in `.npy`, or else for a TSPLIB tour.
    pub tour: Option<PathBuf>,
    /// For a drawing, in SVG.
    pub plot: Option<PathBuf>,
}

impl Outputs {
    /// Checks, before the search, that the outputs can be written, and that none would overwrite
    /// the instance's file, the other output, or the tour to start `from`. The new tour alone may
    /// replace that one, as it is never longer.
    pub fn check(&self, instance: Option<&Path>, from: Option<&Path>) -> Result<(), Error> {
        for path in self.tour.iter().chain(&self.plot) {
            if destination(path).is_none() || path.is_dir() {
                let message = "name a file in a folder that exists";
                return Err(Error::Input(format!("cannot write {}: {message}", path.display())));
            }
        }
        let (tour, plot) = (self.tour.as_deref(), self.plot.as_deref());
        let clashes = [
            (tour, instance, "the instance itself"),
            (plot, instance, "the instance itself"),
            (plot, tour, "named by both ⟨tour⟩ and ⟨plot⟩"),
            (plot, from, "the tour to start from"),
        ];
        for (output, other, what) in clashes {
            if let (Some(output), Some(other)) = (output, other)
                && are_one_file(output, other)
            {
                let mend = "choose another name for the output";
                return Err(Error::Input(format!("{} is {what}: {mend}", output.display())));
            }
        }
        Ok(())
    }

    /// A note on each output whose name promises another kind of file than [`Self::write`] makes.
    #[doc(hidden)]
    pub fn notes(&self) -> Vec<String> {
        let mut notes = vec![];
        if let Some(path) = &self.tour
            && MISLEADING_ENDINGS.iter().any(|ending| has_ending(path, ending))
        {
            notes.push(format!(
                "{} holds a TSPLIB tour, which is plain text. For a spreadsheet, save the tour as \
                 .csv. For a picture, draw it as .svg",
                path.display()
            ));
        }
        if let Some(path) = &self.plot
            && path.extension().is_some()
            && !has_ending(path, "svg")
        {
            notes.push(format!("{} holds SVG: end its name in .svg to open it", path.display()));
        }
        notes
    }

    /// Checks that the instance can be drawn, if it is to be, and says about how long that takes.
    #[doc(hidden)]
    pub fn plot_time(&self, instance: &Instance) -> Result<Duration, Error> {
        match (&self.plot, instance.position(0)) {
            (None, _) => Ok(Duration::ZERO),
            (Some(_), Some(_)) => Ok(PLOT_TIME * instance.cities() as u32),
            (Some(_), None) => Err(Error::Input(format!(
                "{} has no coordinates to draw: leave out ⟨plot⟩",
                instance.name()
            ))),
        }
    }

    /// Checks, before the search, that the routes through a set fit the file that is asked for.
    pub fn check_set(&self, set: &InstanceSet, route: Route) -> Result<(), Error> {
        let name = &set.name;
        let sizes = || (0..set.len()).map(|index| set.instance(index).cities());
        let refusal = match &self.tour {
            _ if self.plot.is_some() => {
                format!("⟨plot⟩ draws one instance, and {name} is a set: leave it out")
            }
            Some(path) if has_ending(path, "npy") && sizes().min() != sizes().max() => format!(
                "the instances of {name} differ in size, so their tours make no array: \
                 give ⟨tour⟩ a name such as solved.txt"
            ),
            Some(path) if !has_ending(path, "npy") && route.is_open() => {
                "a set's file holds closed tours: for paths, give ⟨tour⟩ a name such as paths.npy"
                    .to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::Input(refusal))
    }

    /// Writes the tours of `solved` as an array of shape (instances, n) if the name ends in `.npy`.
    /// Any other name gets the set as text, with these tours in place of its own.
    pub fn write_set(&self, set: &InstanceSet, solved: &[Solved]) -> Result<(), Error> {
        let Some(path) = &self.tour else { return Ok(()) };
        let tours: Vec<_> = solved.iter().map(|one| &one.solution.order[..]).collect();
        let content = if has_ending(path, "npy") {
            let cities = tours.first().map_or(0, |tour| tour.len());
            if tours.iter().any(|tour| tour.len() != cities) {
                return Err(Error::Input("tours that differ in size make no array".into()));
            }
            read::tours_as_npy(&[tours.len(), cities], &tours)
        } else {
            set.with_tours(tours).into_bytes()
        };
        std::fs::write(path, content).map_err(Error::io(path))
    }

    /// Writes a valid route.
    pub fn write(&self, file: &InstanceFile, route: Route, order: &[City]) -> Result<(), Error> {
        if let Some(path) = &self.tour {
            let content = if has_ending(path, "npy") {
                read::tours_as_npy(&[order.len()], &[order])
            } else if has_ending(path, "csv") {
                file.tour_as_csv(order).into_bytes()
            } else {
                file.tour_as_tsplib(order).into_bytes()
            };
            std::fs::write(path, content).map_err(Error::io(path))?;
        }
        if let Some(path) = &self.plot {
            // On a file system that ignores case, two new names turn out to be one file only now.
            self.check(None, None)?;
            let svg = route_svg(&file.instance, route, order)?.unwrap_or_default();
            std::fs::write(path, svg).map_err(Error::io(path))?;
        }
        Ok(())
    }
}

/// Draws a route, under the instance's name and its length. `None` without coordinates.
pub fn route_svg(
    instance: &Instance,
    route: Route,
    order: &[City],
) -> Result<Option<String>, Error> {
    let length = route.measure(instance, order).map_err(|error| Error::Input(error.to_string()))?;
    let title = format!("{}: length {}", instance.name(), instance.to_units(length));
    let draw = if route.is_open() { tsp_experiment::path_svg } else { tsp_experiment::tour_svg };
    Ok(draw(&title, instance, order)?)
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// Whether writing to `a` would overwrite `b`. A device or a pipe takes any number of outputs.
fn are_one_file(a: &Path, b: &Path) -> bool {
    if a.exists() {
        a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
    } else {
        destination(a) == destination(b)
    }
}

/// Where writing to `path` would put a file. `None` if there is no such folder.
fn destination(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return Some(path.to_owned());
    }
    let follow = |link: &PathBuf| Some(link.with_file_name(link.read_link().ok()?));
    let end = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last()?;
    let folder = Path::new(".").join(end.parent()?).canonicalize().ok()?;
    if folder.is_dir() { Some(folder.join(end.file_name()?)) } else { None }
}

//! The policy: reduce, choose, search, bound, restore.

use crate::attempt::Attempt;
use crate::clock::Clock;
use crate::problem::Problem;
use crate::search::Effort;
use crate::{Algorithms, Error, Options, Reduction, Solution};
use tsp_core::{Instance, exact};

/// Finds one good route with the best of these algorithms. `tsp_lab::solve` calls this with all
/// that there are.
///
/// ```
/// use tsp_solve::{Algorithms, Options};
///
/// let algorithms = Algorithms::default().with::<ga_eax::GaEax>();
/// let instance = tsp_core::generate::asymmetric(30, 1000, 1)?;
/// let mut options = Options::default();
/// (options.route.start, options.route.end) = (Some(3), Some(7));
/// let path = tsp_solve::solve(&algorithms, &instance, &options)?;
/// assert_eq!((path.order[0], path.order[29]), (3, 7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(
    algorithms: &Algorithms,
    instance: &Instance,
    options: &Options,
) -> Result<Solution, Error> {
    options.check()?;
    let clock = Clock::new(options, instance.cities());
    let problem = Problem::new(instance, options.route)?;
    let merges_places = options.algorithm.is_none() && instance.cities() > exact::MAX_CITIES;
    let reduction = Reduction::of(&problem, merges_places);
    let mut attempt = Attempt::new(algorithms, &problem, &reduction, options, clock)?;
    if options.is_automatic() {
        attempt.solve_exactly();
    }
    attempt.search(Effort::Full)?;
    attempt.finish()
}

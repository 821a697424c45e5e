//! Random instances from a seed.

use crate::instance::check_size;
use crate::{Instance, InstanceError, MAX_CITIES, MAX_MATRIX_CITIES, Metric, Rng};

/// Cities uniform in a square with the given side, with EUC_2D costs.
///
/// ```
/// assert_eq!(tsp_core::generate::uniform(50, 500.0, 1)?.cities(), 50);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
pub fn uniform(cities: usize, side: f64, seed: u64) -> Result<Instance, InstanceError> {
    let mut rng = Rng::new(seed);
    let point = |_| [rng.unit() * side, rng.unit() * side];
    let points: Vec<_> = (0..check_size(cities, MAX_CITIES)?).map(point).collect();
    Instance::from_points("uniform", Metric::Euc2d, &points)
}

/// An asymmetric matrix of whole costs, uniform from 1 to `max_cost`.
///
/// ```
/// assert!(!tsp_core::generate::asymmetric(8, 100, 1)?.is_symmetric());
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
pub fn asymmetric(cities: usize, max_cost: u32, seed: u64) -> Result<Instance, InstanceError> {
    let mut rng = Rng::new(seed);
    let cells = check_size(cities, MAX_MATRIX_CITIES)?.pow(2);
    let costs = (0..cells).map(|_| (1 + rng.below(max_cost as usize)) as f64).collect();
    Instance::from_matrix("asymmetric", costs)
}

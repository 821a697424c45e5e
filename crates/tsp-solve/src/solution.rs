//! The answer.

use tsp_core::{City, Cost, Reason};

/// A route that has been checked and measured. Costs are exact: see [`tsp_core::Instance::to_units`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// Every city once, in visiting order.
    pub order: Vec<City>,
    /// Its length.
    pub length: Cost,
    /// No route is shorter than this. `None` if no bound was computed.
    pub lower_bound: Option<Cost>,
    /// The length of [`Options::from`](crate::Options::from).
    pub given_length: Option<Cost>,
    /// The algorithm that searched last, or `exact`.
    pub algorithm: &'static str,
    /// Why the work ended.
    pub reason: Reason,
}

impl Solution {
    /// Whether it is proven that no route is shorter.
    pub fn is_proven(&self) -> bool {
        self.lower_bound == Some(self.length)
    }
}

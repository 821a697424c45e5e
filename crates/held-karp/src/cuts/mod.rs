//! Inequalities that hold for every tour, and the search for those that a solution violates.

mod combs;
mod cut;
mod subtours;
mod support;

pub(crate) use combs::{LEAST_VIOLATION, combs, tighten};
pub(crate) use cut::Cut;
pub(crate) use subtours::subtours;
pub(crate) use support::{EPSILON, Flow};

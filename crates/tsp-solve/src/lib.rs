//! One good tour of one instance, with any of the algorithms of tsp-lab.

mod algorithms;
mod arm;
#[doc(hidden)]
pub mod setting;

pub use algorithms::{Algorithms, AnyAlgorithm};
pub use arm::{Arm, Failure, Refusal, Values};

//! Instances, tours, shared operators, and the one driver that runs every algorithm.
//!
//! An [`Algorithm`] is a set of parameters that starts a [`Search`]. A [`Run`] advances the search
//! until a [`Stop`] rule fires, then checks the tour and returns an [`Outcome`].
//!
//! ```
//! use tsp_core::{exact, read};
//!
//! let file = read::instance("square.csv", b"x,y\n0,0\n1,1\n0,1\n1,0\n", &Default::default())?;
//! let tour = exact::shortest_tour(&file.instance).expect("four cities are few enough");
//! assert_eq!(file.instance.to_units(file.instance.measure(&tour)?), 4.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alpha;
mod array_tour;
mod budget;
mod city_queue;
pub mod construct;
mod coordinates;
mod descent;
mod distance;
mod driver;
pub mod exact;
mod fingerprint;
pub mod generate;
mod graph;
mod instance;
mod kd_tree;
mod lin_kernighan;
mod long_edges;
mod matrix;
mod memory;
mod metric;
pub mod moves;
mod neighbours;
pub mod operators;
pub mod option;
mod overlay;
mod parameters;
pub mod read;
mod rewire;
mod rng;
#[doc(hidden)]
pub mod route;
mod search;
mod source;
mod space;
pub mod tour;
mod trace;
mod trial;
mod view;
pub mod work;

pub use array_tour::ArrayTour;
pub use budget::{Budget, Stop};
pub use city_queue::CityQueue;
pub use descent::{Descent, Moves};
pub use distance::Distance;
pub use driver::{Outcome, Reason, Run, RunError, check_fit};
pub use graph::{Candidate, Graph};
pub use instance::{Instance, InstanceError, MAX_CITIES, MAX_MATRIX_CITIES};
pub use lin_kernighan::{Kick, LinKernighan};
#[doc(hidden)]
pub use long_edges::LongEdges;
pub use memory::available_memory;
pub use metric::Metric;
pub use neighbours::Neighbours;
pub use overlay::Prices;
pub use parameters::{Parameter, ParameterError, Parameters};
pub use rewire::Node;
pub use rng::Rng;
pub use search::{Algorithm, Search, Step};
pub use source::Source;
pub use space::Space;
pub use trace::TracePoint;
pub use trial::Trial;

/// A city's position in its instance, from 0.
pub type City = u32;

/// An exact cost. Real-valued instances use fixed point: see [`Instance::to_units`].
pub type Cost = i64;

/// What the macros expand to. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::parameters::{Value, check_range};
    pub use crate::view::View;
    pub use {include_dir, serde};
}

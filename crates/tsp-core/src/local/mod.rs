//! Local search, and the starting tours for it.
//!
//! Code belongs here if it builds or improves a tour by looking at each city's near neighbours, and
//! several algorithms can use it: neighbour lists, the k-d tree, constructions, descent,
//! Lin-Kernighan, alpha-nearness and the assignment problem.

mod alpha;
pub mod assignment;
pub(crate) mod city_queue;
pub mod construct;
pub(crate) mod descent;
pub(crate) mod graph;
pub mod kd_tree;
pub(crate) mod lin_kernighan;
pub(crate) mod long_edges;
pub(crate) mod near_move;
mod nearest;
pub(crate) mod neighbours;
pub(crate) mod polisher;
pub mod window;

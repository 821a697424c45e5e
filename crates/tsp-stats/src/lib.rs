//! The statistical tests and intervals of tsp-lab.

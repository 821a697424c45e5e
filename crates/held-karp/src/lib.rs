//! Lower bounds and proofs of optimality for the TSP.

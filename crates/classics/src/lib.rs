//! Textbook baselines for the TSP.

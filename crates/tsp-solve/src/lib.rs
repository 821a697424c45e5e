//! One good tour of one instance, with any of the algorithms of tsp-lab.

//! The library under every front end of tsp-lab.

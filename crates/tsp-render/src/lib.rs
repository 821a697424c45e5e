//! Documents, tables and charts in every output format of tsp-lab.

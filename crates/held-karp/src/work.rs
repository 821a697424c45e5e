//! The work that each loop puts on the meter.
//!
//! A unit is about a nanosecond: each figure is what a profile showed its loop to take. They need
//! only be roughly right. But a limit on counted work ends where they say, so changing one changes
//! the bounds and the tours that `solve` gives without a time limit.

// Finding the cost of one edge.
pub const MATRIX_EDGE: usize = 5;
pub const PLANE_EDGE: usize = 12;
pub const SPHERE_EDGE: usize = 60;

// The ascent.
pub const ASCENT_STEP_PER_NODE: usize = 30;
pub const CLUSTERS_PER_NODE: usize = 150;
pub const TREE_ROUND_PER_NODE: usize = 25;
pub const SPARSE_ROUND_PER_LINK: usize = 6;
pub const SPARSE_ROUND_PER_PART: usize = 15;
pub const BATCH_PER_EDGE: usize = 10;
pub const RENEW_PER_EDGE: usize = 40;

// Finding the edges that a cut counts.
pub const NETWORK_PER_ARC: usize = 5;
pub const CROSSINGS_PER_MEMBER: usize = 6;
pub const CROSSINGS_PER_ARC: usize = 2;

// The search for violated cuts.
pub const SUBTOURS_PER_NODE: usize = 200;
pub const MIN_CUT_PER_NODE: usize = 5;
pub const MIN_CUT_PER_GROUP: usize = 200;
pub const SHRINK_PER_GROUP: usize = 1200;
pub const CIRCUITS_PER_TERM: usize = 150;
pub const CUT_PER_NODE: usize = 8;
pub const TIGHTEN_PER_NODE: usize = 2;
pub const TIGHTEN_PER_MOVE: usize = 60;

// The relaxation: listing and pricing its edges. Writing a row costs a multiple of finding its edges.
pub const LIST_PER_EDGE: usize = 3;
pub const FLOOR_PER_EDGE: usize = 8;
pub const PRICE_PER_EDGE: usize = 20;
pub const ROW_PER_CROSSING: usize = 2;
pub const NEW_ROW_PER_CROSSING: usize = 6;

// The factors of the basis.
pub const FACTORISE_PER_ROW: usize = 100;
pub const FACTORISE_PER_STEP: usize = 25;
pub const ELIMINATE_PER_ENTRY: usize = 3;
pub const SOLVE_PER_STEP: usize = 1;
pub const UPDATE_ROWS_PER_UNIT: usize = 4;

// The simplex method.
pub const LOAD_PER_ENTRY: usize = 10;
pub const REPRICE_PER_ENTRY: usize = 2;
pub const RATIO_PER_RAY_ENTRY: usize = 8;
pub const RATIO_PER_BREAKPOINT: usize = 3;
pub const PIVOT_PER_VARIABLE: usize = 4;

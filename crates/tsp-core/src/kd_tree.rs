//! A k-d tree for neighbour lists.
//!
//! It is our own because the searches need three things together: queries bounded to a quadrant,
//! a build that a time limit can cut short, and ties among duplicate points that go to different
//! neighbours for different cities.

use crate::metric::Point;
use crate::{Budget, City};

const LEAF: usize = 10;

/// The smallest box round some points.
pub(crate) fn bounds(points: impl Iterator<Item = Point>) -> (Point, Point) {
    points.fold(([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]), |(low, high), point| {
        ([0, 1, 2].map(|i| low[i].min(point[i])), [0, 1, 2].map(|i| high[i].max(point[i])))
    })
}

pub(crate) struct KdTree {
    /// Node `i` covers a range of these; nodes `2i` and `2i + 1` cover its halves.
    pub(crate) items: Vec<(Point, City)>,
    boxes: Vec<(Point, Point)>,
}

/// A search for the nearest cities to one item of the tree.
pub(crate) struct Query<'a> {
    pub(crate) item: usize,
    pub(crate) count: usize,
    pub(crate) quadrant: Option<usize>,
    /// Squared distances and indices of items, nearest first.
    pub(crate) found: &'a mut Vec<(f64, usize)>,
}

/// Whether a box, given by its offsets from a point, reaches into one of its quadrants. Each
/// quadrant owns one half-axis, and the point itself lies in none.
#[inline]
pub(crate) fn reaches(quadrant: usize, low: Point, high: Point) -> bool {
    match quadrant {
        0 => high[0] > 0.0 && high[1] >= 0.0,
        1 => low[0] <= 0.0 && high[1] > 0.0,
        2 => low[0] < 0.0 && low[1] <= 0.0,
        _ => high[0] >= 0.0 && low[1] < 0.0,
    }
}

#[inline]
pub(crate) fn offset(point: Point, origin: Point) -> Point {
    [point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]]
}

impl KdTree {
    pub(crate) fn new(points: impl Iterator<Item = Point>, budget: &mut Budget) -> Option<Self> {
        let items: Vec<_> = points.zip(0..).collect();
        let nodes = 2 * items.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self { items, boxes: vec![Default::default(); nodes] };
        tree.build(1, 0, tree.items.len(), budget)?;
        Some(tree)
    }

    fn build(&mut self, node: usize, start: usize, end: usize, budget: &mut Budget) -> Option<()> {
        let items = &mut self.items[start..end];
        let (low, high) = bounds(items.iter().map(|item| item.0));
        self.boxes[node] = (low, high);
        if items.len() > LEAF {
            (!budget.is_spent(items.len())).then_some(())?;
            let sides = offset(high, low);
            let axis = (0..3).max_by(|&a, &b| sides[a].total_cmp(&sides[b]))?;
            let half = items.len() / 2;
            items.select_nth_unstable_by(half, |a, b| {
                a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1))
            });
            self.build(2 * node, start, start + half, budget)?;
            self.build(2 * node + 1, start + half, end, budget)?;
        }
        Some(())
    }

    pub(crate) fn search(&self, mut query: Query) {
        query.found.clear();
        self.visit(1, 0, self.items.len(), &mut query);
    }

    fn visit(&self, node: usize, start: usize, end: usize, query: &mut Query) {
        let origin = self.items[query.item].0;
        let radius = |q: &Query| q.found.get(q.count - 1).map_or(f64::INFINITY, |last| last.0);
        let (low, high) = (offset(self.boxes[node].0, origin), offset(self.boxes[node].1, origin));
        let gap: f64 = (0..3).map(|i| low[i].max(-high[i]).max(0.0)).map(|side| side * side).sum();
        if gap >= radius(query) || query.quadrant.is_some_and(|q| !reaches(q, low, high)) {
            return;
        }
        if end - start > LEAF {
            let middle = start + (end - start) / 2;
            let mut halves = [(2 * node, start, middle), (2 * node + 1, middle, end)];
            if query.item >= middle {
                halves.swap(0, 1);
            }
            return halves
                .into_iter()
                .for_each(|(node, from, to)| self.visit(node, from, to, query));
        }
        for item in (start..end).filter(|&item| item != query.item) {
            let away = offset(self.items[item].0, origin);
            let square = away[0] * away[0] + away[1] * away[1] + away[2] * away[2];
            if square < radius(query) && query.quadrant.is_none_or(|q| reaches(q, away, away)) {
                query.found.truncate(query.count - 1);
                let rank = query.found.partition_point(|other| other.0 <= square);
                query.found.insert(rank, (square, item));
            }
        }
    }
}

//! Each city's candidates for its next edge.

use crate::instance::Costs;
use crate::kd_tree::{KdTree, Query, offset, reaches};
use crate::{Budget, City, Distance, Instance};

/// Lists of nearby cities, cheapest edge first.
///
/// ```
/// use tsp_core::{Budget, Neighbours, generate};
///
/// let instance = generate::uniform(100, 1000.0, 1)?;
/// let lists = Neighbours::nearest(&instance, 8, &mut Budget::default()).expect("no time limit");
/// assert_eq!(lists.of(0).len(), 8);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Neighbours {
    width: usize,
    lists: Vec<City>,
}

impl Neighbours {
    /// The `count` nearest cities, or all others if there are fewer. `None` if the budget runs out.
    pub fn nearest(instance: &Instance, count: usize, budget: &mut Budget) -> Option<Self> {
        Self::by_quadrant(instance, count, 0, budget)
    }

    /// Like [`Self::nearest`], but the `per_quadrant` nearest in each quadrant round a city get
    /// their places first, so that a cluster's border has edges to other clusters. A matrix has no
    /// quadrants.
    pub fn by_quadrant(
        instance: &Instance,
        count: usize,
        per_quadrant: usize,
        budget: &mut Budget,
    ) -> Option<Self> {
        let cities = instance.cities();
        let width = count.min(cities.saturating_sub(1));
        let mut lists = vec![0; cities * width];
        if width == 0 {
            return Some(Self { width, lists });
        }
        if let Costs::Points { metric, points, .. } = &instance.costs {
            let tree = KdTree::new(points.iter().map(|&point| metric.embed(point)), budget)?;
            // Lists are made in the tree's order, which keeps it in the cache, then put in place.
            let mut by_item = vec![0; cities * width];
            let share = cities.div_ceil(budget.threads());
            let mut parts: Vec<_> = by_item.chunks_mut(share * width).enumerate().collect();
            budget.share(&mut parts, |(part, lists), budget| {
                let mut scratch = Scratch::default();
                for (item, list) in (*part * share..).zip(lists.chunks_mut(width)) {
                    if budget.is_spent(100 * width) {
                        return;
                    }
                    scratch.fill(&tree, item, per_quadrant.min(width / 4), list);
                    list.sort_by_key(|&other| instance.cost(tree.items[item].1, other));
                }
            });
            (!budget.is_spent(0)).then_some(())?;
            for (&(_, city), list) in tree.items.iter().zip(by_item.chunks(width)) {
                lists[city as usize * width..][..width].copy_from_slice(list);
            }
        } else {
            let mut row = Vec::new();
            for (city, list) in (0..).zip(lists.chunks_mut(width)) {
                (!budget.is_spent(4 * cities)).then_some(())?;
                // Ties go to the cities that follow, so that equal rows get different lists.
                let others = (city + 1..cities as City).chain(0..city).enumerate();
                row.clear();
                row.extend(others.map(|(rank, other)| (instance.cost(city, other), rank, other)));
                row.select_nth_unstable(width - 1);
                row[..width].sort_unstable();
                list.iter_mut().zip(&row).for_each(|(slot, near)| *slot = near.2);
            }
        }
        for (city, list) in (0..).zip(lists.chunks_mut(width)) {
            instance.amend_neighbours(city, list);
        }
        Some(Self { width, lists })
    }

    /// One city's list.
    #[inline]
    pub fn of(&self, city: City) -> &[City] {
        &self.lists[city as usize * self.width..][..self.width]
    }
}

#[derive(Default)]
struct Scratch {
    nearest: Vec<(f64, usize)>,
    in_quadrant: Vec<(f64, usize)>,
    chosen: Vec<usize>,
}

impl Scratch {
    fn fill(&mut self, tree: &KdTree, item: usize, per_quadrant: usize, list: &mut [City]) {
        let Self { nearest, in_quadrant, chosen } = self;
        tree.search(Query { item, count: list.len(), quadrant: None, found: nearest });
        chosen.clear();
        // Cities in the same place lie in no quadrant, yet are the best neighbours of all.
        chosen.extend(nearest.iter().take(2).filter(|near| near.0 == 0.0).map(|near| near.1));
        for quadrant in (0..4).filter(|_| per_quadrant > 0) {
            let inside = |near: &&(f64, usize)| {
                let away = offset(tree.items[near.1].0, tree.items[item].0);
                reaches(quadrant, away, away)
            };
            in_quadrant.clear();
            in_quadrant.extend(nearest.iter().filter(inside).take(per_quadrant));
            if in_quadrant.len() < per_quadrant {
                let quadrant = Some(quadrant);
                tree.search(Query { item, count: per_quadrant, quadrant, found: in_quadrant });
            }
            chosen.extend(in_quadrant.iter().map(|near| near.1));
        }
        for &(_, near) in nearest.iter() {
            if !chosen.contains(&near) {
                chosen.push(near);
            }
        }
        list.iter_mut().zip(chosen).for_each(|(slot, near)| *slot = tree.items[*near].1);
    }
}

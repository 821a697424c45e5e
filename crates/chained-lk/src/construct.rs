//! Starting tours.

use crate::route::NONE;
use tsp_core::{Budget, City, Distance, Instance, Neighbours, tour};

/// The nearest cities that each round of the greedy matching looks at.
const GREEDY_NEIGHBOURS: usize = 5;
const HILBERT_BITS: u32 = 12;

/// The cities in the order of a space-filling curve, or in their own if they have no places.
pub(crate) fn along_hilbert_curve(instance: &Instance) -> Vec<City> {
    let low = instance
        .positions()
        .fold([f64::MAX; 2], |low, point| [low[0].min(point[0]), low[1].min(point[1])]);
    let side = instance
        .positions()
        .fold(0.0f64, |side, point| side.max(point[0] - low[0]).max(point[1] - low[1]));
    let key = |point: [f64; 2]| {
        let [mut x, mut y] = [0, 1].map(|axis| {
            ((point[axis] - low[axis]) / side * f64::from((1 << HILBERT_BITS) - 1)) as u32
        });
        (0..HILBERT_BITS).rev().fold(0, |key, bit| {
            let (right, up) = (x >> bit & 1, y >> bit & 1);
            // In the lower quarters the curve is transposed, and in the right one of them mirrored too.
            let (mirror, transpose) = ((right & !up).wrapping_neg(), (x ^ y) & up.wrapping_sub(1));
            (x, y) = (x ^ transpose ^ mirror, y ^ transpose ^ mirror);
            key << 2 | u64::from((3 * right) ^ up)
        })
    };
    let mut keyed: Vec<u64> =
        instance.positions().zip(0..).map(|(point, city)| key(point) << 32 | city).collect();
    keyed.sort_unstable();
    if keyed.is_empty() {
        tour::identity(instance.cities())
    } else {
        keyed.into_iter().map(|key| key as City).collect()
    }
}

/// Takes the shortest edges that leave paths. When the lists give out, it goes on with new lists
/// among the paths' ends. `None` if the budget runs out.
pub(crate) fn greedy(
    instance: &Instance,
    neighbours: &Neighbours,
    budget: &mut Budget,
) -> Option<Vec<City>> {
    let cities = instance.cities();
    let mut links = vec![[NONE; 2]; cities];
    // For the end of a path, its other end.
    let (mut far_end, mut ends) = (tour::identity(cities), tour::identity(cities));
    let mut own_lists = None;
    loop {
        let lists = own_lists.as_ref().unwrap_or(neighbours);
        let mut edges = Vec::new();
        for (index, &a) in (0..).zip(&ends) {
            (!budget.is_spent(100)).then_some(())?;
            let nearest = |index| &lists.of(index)[..GREEDY_NEIGHBOURS.min(lists.of(index).len())];
            let once = nearest(index)
                .iter()
                .filter(|&&other| index < other || !nearest(other).contains(&index));
            edges.extend(
                once.map(|&other| {
                    (instance.cost(a, ends[other as usize]), a, ends[other as usize])
                }),
            );
        }
        sort(&mut edges, budget)?;
        for (_, a, b) in edges {
            (!budget.is_spent(10)).then_some(())?;
            let [first, second] = [a, b].map(|city| city as usize);
            if links[first][1] == NONE && links[second][1] == NONE && far_end[first] != b {
                for (city, other) in [(first, b), (second, a)] {
                    let side = usize::from(links[city][0] != NONE);
                    links[city][side] = other;
                }
                let (left, right) = (far_end[first], far_end[second]);
                (far_end[left as usize], far_end[right as usize]) = (right, left);
            }
        }
        ends.retain(|&city| links[city as usize][1] == NONE);
        if ends.len() == 2 {
            break;
        }
        own_lists = Some(Neighbours::nearest(&instance.subset(&ends), GREEDY_NEIGHBOURS, budget)?);
    }
    let (mut order, mut before, mut city) = (Vec::with_capacity(cities), NONE, ends[0]);
    while city != NONE {
        (!budget.is_spent(20)).then_some(())?;
        order.push(city);
        let [one, other] = links[city as usize];
        (before, city) = (city, if one == before { other } else { one });
    }
    Some(order)
}

/// Sorts in pieces, so that a time limit can come between them.
fn sort<T: Ord>(items: &mut [T], budget: &mut Budget) -> Option<()> {
    (!budget.is_spent(items.len())).then_some(())?;
    if items.len() < 100_000 {
        items.sort_unstable();
        return Some(());
    }
    let (lower, _, upper) = items.select_nth_unstable(items.len() / 2);
    sort(lower, budget).and_then(|()| sort(upper, budget))
}

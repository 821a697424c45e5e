//! Tours as slices of cities: the last city returns to the first.

use crate::{City, Cost, Distance, Rng};

/// Why a list of cities is no tour. Messages count cities from 1.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages describe the variants")]
pub enum TourError {
    #[error("the tour has {found} cities and the instance {expected}: list each city once")]
    WrongSize { found: usize, expected: usize },
    #[error("the instance has no city {}: remove it", u64::from(*.0) + 1)]
    Unknown(City),
    #[error("city {} is visited twice: list each city once", u64::from(*.0) + 1)]
    Repeated(City),
    #[error("there is no edge from city {} to city {}: go another way", .0 + 1, .1 + 1)]
    MissingEdge(City, City),
}

pub(crate) fn check(tour: &[City], cities: usize) -> Result<(), TourError> {
    let mut seen = vec![false; cities];
    for &city in tour {
        if std::mem::replace(seen.get_mut(city as usize).ok_or(TourError::Unknown(city))?, true) {
            return Err(TourError::Repeated(city));
        }
    }
    if tour.len() != cities {
        return Err(TourError::WrongSize { found: tour.len(), expected: cities });
    }
    Ok(())
}

/// The tour's edges, in order, the closing edge first.
#[inline]
pub fn edges(tour: &[City]) -> impl Iterator<Item = (City, City)> {
    let mut last = tour.last().copied().unwrap_or(0);
    tour.iter().map(move |&city| (std::mem::replace(&mut last, city), city))
}

/// The length of a closed tour. [`Instance::measure`](crate::Instance::measure) checks it too.
#[inline]
pub fn length(distance: impl Distance, tour: &[City]) -> Cost {
    edges(tour).map(|(a, b)| distance.cost(a, b)).sum()
}

/// The length of an open path.
#[inline]
pub fn path_length(distance: impl Distance, path: &[City]) -> Cost {
    path.windows(2).map(|edge| distance.cost(edge[0], edge[1])).sum()
}

/// The cities in the instance's own order.
pub fn identity(cities: usize) -> Vec<City> {
    (0..cities as City).collect()
}

/// The cities in random order.
pub fn random(cities: usize, rng: &mut Rng) -> Vec<City> {
    let mut tour = identity(cities);
    rng.shuffle(&mut tour);
    tour
}

/// Rotates `tour` so that `city` comes first, if it is in it.
///
/// ```
/// let mut tour = [2, 3, 0, 1];
/// tsp_core::tour::start_at(&mut tour, 0);
/// assert_eq!(tour, [0, 1, 2, 3]);
/// ```
#[inline]
pub fn start_at(tour: &mut [City], city: City) {
    tour.rotate_left(tour.iter().position(|&other| other == city).unwrap_or(0));
}

/// Whether two tours are the same cycle, from any start, and either way round if `symmetric`.
///
/// ```
/// assert!(tsp_core::tour::same_cycle(&[0, 1, 2, 3], &[2, 1, 0, 3], true));
/// assert!(!tsp_core::tour::same_cycle(&[0, 1, 2, 3], &[2, 1, 0, 3], false));
/// ```
pub fn same_cycle(a: &[City], b: &[City], symmetric: bool) -> bool {
    let start = b.iter().position(|city| Some(city) == a.first());
    let Some(start) = start.filter(|_| a.len() == b.len()) else { return a == b };
    let (head, tail) = a.split_at(a.len() - start);
    if head == &b[start..] && tail == &b[..start] {
        return true;
    }
    let (head, tail) = a.split_at(start + 1);
    symmetric
        && head.iter().eq(b[..=start].iter().rev())
        && tail.iter().eq(b[start + 1..].iter().rev())
}

//! Stop rules and the final check, on a search whose every step is known.

use std::sync::{Arc, atomic::AtomicBool};
use tsp_core::{
    Algorithm, Budget, City, Instance, Metric, Outcome, Reason, Rng, Run, RunError, Search, Source,
    Step, Stop, tour,
};

tsp_core::parameters! {
    /// Sorts cities on a line, one swap and ten evaluations a generation.
    struct Sorter {
        /// Added to the length that it claims.
        lie: u64 = 0, 0..=5;
        /// Whether it loses a city.
        forgetful: bool = false;
    }
}

struct Sorting<'a>(Sorter, &'a Instance, Vec<City>);

impl Algorithm for Sorter {
    const NAME: &'static str = "sorter";
    const ABOUT: &'static str = "a test";
    const NEEDS_SYMMETRY: bool = true;
    const SOURCE: Source = tsp_core::source!("$CARGO_MANIFEST_DIR/tests");

    fn default_generations(&self, _: usize) -> u64 {
        100
    }

    fn memory(&self, cities: usize) -> f64 {
        if cities == 7 { 1e30 } else { 0.0 }
    }

    fn start<'a>(&self, instance: &'a Instance, _: Rng, _: &mut Budget) -> Box<dyn Search + 'a> {
        Box::new(Sorting(*self, instance, vec![0, 2, 1, 4, 3, 6, 5, 7]))
    }
}

impl Search for Sorting<'_> {
    fn step(&mut self, budget: &mut Budget) -> Step {
        budget.count(10);
        let Some(place) = self.2.windows(2).position(|pair| pair[0] > pair[1]) else {
            return Step::Converged;
        };
        self.2.swap(place, place + 1);
        Step::Continue
    }

    fn best_length(&self) -> i64 {
        tour::length(self.1, &self.2) + self.0.lie as i64
    }

    fn best_tour(&self) -> Vec<City> {
        self.2[usize::from(self.0.forgetful)..].to_vec()
    }
}

fn line(cities: u32) -> Instance {
    Instance::from_points(
        "line",
        Metric::Euc2d,
        &(0..cities).map(|x| [f64::from(x), 0.0]).collect::<Vec<_>>(),
    )
    .unwrap()
}

fn outcome(run: Run) -> Outcome {
    run.solve(&Sorter::default(), &line(8)).unwrap()
}

#[test]
fn the_first_rule_that_is_met_ends_the_run() {
    let stop = Stop::default();
    for (run, expected) in [
        (Run::new(stop), (Reason::Converged, 4, 14)),
        (Run::new(stop.generations(9)), (Reason::Generations, 9, 14)),
        (Run::new(stop.generations(9)).until_converged(), (Reason::Converged, 4, 14)),
        (Run::new(stop.generations(0)), (Reason::Generations, 0, 20)),
        (Run::new(stop.generations(9).evaluations(15)), (Reason::Evaluations, 2, 16)),
        (Run::new(stop.target(18)), (Reason::Target, 1, 18)),
        (Run::new(stop.seconds(0.0)), (Reason::Time, 0, 20)),
        (Run::new(stop).interrupt(Arc::new(AtomicBool::new(true))), (Reason::Interrupted, 0, 20)),
    ] {
        let Outcome { reason, generations, length, .. } = outcome(run);
        assert_eq!((reason, generations, length), expected);
    }
}

#[test]
fn the_trace_holds_each_change() {
    let outcome = outcome(Run::new(Stop::default().generations(9)));
    let trace: Vec<_> = outcome
        .trace
        .iter()
        .map(|point| (point.generation, point.evaluations, point.length))
        .collect();
    assert_eq!(trace, [(0, 0, 20), (1, 10, 18), (2, 20, 16), (3, 30, 14)]);
    assert_eq!(outcome.best_generation, 3);
}

#[test]
fn wrong_answers_and_unfit_runs_are_refused() {
    let error = |sorter, instance| Run::default().solve(&sorter, &instance).unwrap_err();
    let sound = Sorter::default();
    assert!(matches!(
        error(Sorter { lie: 1, ..sound }, line(8)),
        RunError::WrongLength { claimed: 15, measured: 14 }
    ));
    assert!(matches!(
        error(Sorter { forgetful: true, ..sound }, line(8)),
        RunError::InvalidTour(_)
    ));
    assert!(matches!(error(Sorter { lie: 6, ..sound }, line(8)), RunError::Parameter(_)));
    assert!(matches!(error(sound, line(7)), RunError::Memory { .. }));
    assert!(matches!(
        error(sound, tsp_core::generate::asymmetric(8, 9, 1).unwrap()),
        RunError::Asymmetric { .. }
    ));
}

#[test]
fn code_in_another_folder_has_another_fingerprint() {
    assert_ne!(Sorter::SOURCE.fingerprint(), tsp_core::source!().fingerprint());
}

#[test]
fn the_outcome_is_never_longer_than_a_given_tour() {
    let (sorted, run) = (tour::identity(8), Run::new(Stop::default().generations(1)));
    let solve = |from: &[City]| run.clone().from_tour(from).solve(&Sorter::default(), &line(8));
    assert_eq!(solve(&sorted).unwrap().tour, sorted);
    assert_eq!(solve(&[0, 7, 1, 6, 2, 5, 3, 4]).unwrap().tour, [0, 1, 2, 4, 3, 6, 5, 7]);
    assert!(matches!(solve(&[0, 1]), Err(RunError::FirstTour(_))));
}

#[test]
fn the_first_of_a_race_to_reach_the_target_ends_the_others() {
    let shortest = line(8).measure(&tour::identity(8)).unwrap();
    let race = Run::new(Stop::default().target(shortest)).race();
    let reasons = [0; 2].map(|_| race.clone().solve(&Sorter::default(), &line(8)).unwrap().reason);
    assert_eq!(reasons, [Reason::Target, Reason::Interrupted]);
}

#[test]
fn a_missing_edge_costs_no_precision_and_no_search_takes_it() {
    let costs = |far| vec![0.0, 0.123_456_789, far, 0.5, 0.0, 0.25, 0.75, 0.5, 0.0];
    let incomplete = Instance::from_incomplete_matrix("roads", costs(f64::INFINITY)).unwrap();
    assert_eq!(incomplete.to_units(incomplete.measure(&[0, 1, 2]).unwrap()), 1.123_456_789);
    assert_eq!(incomplete.measure(&[0, 2, 1]), Err(tour::TourError::MissingEdge(0, 2)));
    let refusal = Run::default().solve(&Sorter::default(), &incomplete);
    assert!(matches!(refusal, Err(RunError::MissingEdges(_))));
    assert!(Instance::from_matrix("roads", costs(f64::INFINITY)).is_err());
}

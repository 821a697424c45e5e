use super::*;
use crate::crossover::{SegmentReplacing, adjust_best, adjust_order};
use crate::plain::Plain;
use proptest::prelude::*;
use tsp_core::operators::Individual;
use tsp_core::{City, Metric, Rng, Run, Stop, generate, read, tour};

const RAT195_OPTIMUM: f64 = 2323.0;

/// The best length after every generation, and the final tour.
fn history(
    parameters: Lpcoea,
    population: impl Population,
    instance: &Instance,
    seed: u64,
    generations: usize,
) -> (Vec<i64>, Vec<City>) {
    let mut budget = Budget::default();
    let mut search = parameters.start_with(population, instance, Rng::new(seed), &mut budget);
    let mut lengths = vec![];
    for _ in 0..generations {
        search.step(&mut budget);
        lengths.push(search.best_length());
    }
    search.finish(&mut budget);
    assert_eq!(instance.measure(&search.best_tour()), Ok(search.best_length()));
    (lengths, search.best_tour())
}

fn assert_every_path_matches_the_oracle(
    parameters: Lpcoea,
    cities: usize,
    seed: u64,
    generations: usize,
) {
    let instance = generate::uniform(cities, 1000.0, seed).unwrap();
    let oracle = history(parameters, Plain::default(), &instance, seed, generations);
    for instructions in Instructions::available() {
        let narrow =
            history(parameters, Tuned::<u16>::new(instructions), &instance, seed, generations);
        let wide =
            history(parameters, Tuned::<u32>::new(instructions), &instance, seed, generations);
        assert!(narrow == oracle && wide == oracle, "{instructions:?} differs from the oracle");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn tuned_paths_give_the_oracles_tours(
        cities in 5..150usize,
        population in 2..70usize,
        mutation_rate in prop::sample::select(vec![0.0, 0.02, 0.3, 1.0]),
        segment_rate in 0.0..=1.0,
        chain_end in prop::sample::select(vec![ChainEnd::FirstGain, ChainEnd::BeatsParent]),
        adjusting_time in prop::sample::select(vec![AdjustingTime::AtEnd, AdjustingTime::DuringRun]),
        velocity_control: bool,
        seed: u64,
    ) {
        let parameters = Lpcoea { population, mutation_rate, segment_rate, chain_end, adjusting_time, velocity_control, ..Lpcoea::default() };
        assert_every_path_matches_the_oracle(parameters, cities, seed, 40);
    }
}

#[test]
fn tuned_paths_match_through_convergence() {
    for parameters in [Lpcoea::default(), Ioea::default().into()] {
        assert_every_path_matches_the_oracle(parameters, 70, 1, 3000);
    }
}

#[test]
fn segment_replacing_repairs_as_pmx_does() {
    // The donor's 0 5 4 displaces 1 and 2, which go where 5 and 4 were.
    let mut tour = [4, 5, 0, 1, 2, 3];
    SegmentReplacing::default().cross(&mut tour, &[5, 4, 1, 3, 2, 0], 0, 3);
    assert_eq!(tour, [0, 5, 4, 3, 2, 1]);
}

#[test]
fn order_adjusting_takes_only_shorter_segments() {
    let line: Vec<_> = (0..40).map(|x| [f64::from(x), 0.0]).collect();
    let instance = Instance::from_points("line", Metric::Euc2d, &line).unwrap();
    let with_swap = |a, b| {
        let mut cities = tour::identity(40);
        cities.swap(a, b);
        Individual::new(&instance, cities)
    };
    let (mut best, mut others) = (with_swap(5, 6), Plain::default());
    others.set(0, &with_swap(13, 14));
    adjust_best(&mut best, &others, &instance, &mut Budget::default());
    assert_eq!(best, Individual::new(&instance, tour::identity(40)));

    // The donor keeps 4 5 6 7 together, but not 4 6, and its order of 12 to 15 is longer.
    for (segment, adjusted) in [(4..8, true), (4..6, false), (12..16, false)] {
        let (mut child, budget) = (with_swap(5, 6), &mut Budget::default());
        assert_eq!(adjust_order(&mut child, segment, &others, 0..1, &instance, budget), adjusted);
        assert_eq!(child, if adjusted { best.clone() } else { with_swap(5, 6) });
    }
}

#[test]
fn order_adjusting_runs_however_the_run_was_stopped() {
    let instance = generate::uniform(40, 1000.0, 1).unwrap();
    let at_end = Lpcoea { mutation_decay: 0.0, ..Lpcoea::default() };
    let never = Lpcoea { order_adjusting: false, ..at_end };
    let stop = Stop::default();
    for stop in [stop.generations(200), stop.evaluations(20_000), stop.seconds(0.0)] {
        let total = |parameters| -> i64 {
            let run = |seed| Run::new(stop).seed(seed).solve(&parameters, &instance).unwrap();
            (0..10).map(|seed| run(seed).length).sum()
        };
        assert!(total(at_end) < total(never), "{stop:?}");
    }
}

/// Inver-over alone stalls about 2% above the optimum. Only sound segment replacing gets further.
#[test]
fn tours_come_close_to_the_optimum() {
    let file = include_bytes!("../../../instances/rat195.tsp");
    let instance = read::instance("rat195.tsp", file, &Default::default()).unwrap().instance;
    let mean_gap = |parameters: Lpcoea, generations| {
        let run = Run::new(Stop::default().generations(generations));
        let length = |seed| run.clone().seed(seed).solve(&parameters, &instance).unwrap().length;
        (0..3).map(length).sum::<i64>() as f64 / (3.0 * RAT195_OPTIMUM) - 1.0
    };
    let ioea = mean_gap(Ioea::default().into(), 20_000);
    let lpcoea = mean_gap(Lpcoea::default(), 80_000);
    assert!(ioea < 0.04 && lpcoea < 0.012, "gaps of {ioea} and {lpcoea}");
}

#[test]
fn each_addition_changes_the_search() {
    let instance = generate::uniform(60, 1000.0, 2).unwrap();
    let run = Run::new(Stop::default().generations(3000));
    let course = |parameters: Lpcoea| {
        let outcome = run.solve(&parameters, &instance).unwrap();
        (outcome.evaluations, outcome.trace.iter().map(|point| point.length).collect::<Vec<_>>())
    };
    let all = Lpcoea { mutation_decay: 0.9, ..Lpcoea::default() };
    for changed in [
        Lpcoea { mutation_decay: 0.0, ..all },
        Lpcoea { segment_rate: 0.0, ..all },
        Lpcoea { velocity_control: false, ..all },
        Lpcoea { adjusting_time: AdjustingTime::DuringRun, ..all },
        Lpcoea { chain_end: ChainEnd::BeatsParent, ..all },
    ] {
        assert_ne!(course(changed), course(all), "{changed:?}");
    }
}

//! Whole runs.

use ga_eax::GaEax;
use tsp_core::{Algorithm, Run, Stop, generate};

#[test]
fn merging_improves_the_best_tour_long_before_the_population_converges() {
    let instance = generate::uniform(600, 1e6, 1).unwrap();
    let [apart, merged] = [0.0, 1.0].map(|merge| {
        let mut method = GaEax::default();
        (method.population, method.merge) = (10, merge);
        Run::new(Stop::default().generations(1)).solve(&method, &instance).unwrap().length
    });
    assert!(merged < apart - apart / 50, "{merged} against {apart}");
}

#[test]
fn without_a_time_limit_threads_do_not_change_the_recommended_search() {
    let instance = generate::uniform(1500, 1e6, 1).unwrap();
    let mut method = GaEax::recommended(&instance, 1.0).unwrap();
    method.population = 7;
    let [one, three] = [1, 3].map(|threads| {
        Run::new(Stop::default().generations(3)).threads(threads).solve(&method, &instance).unwrap()
    });
    assert_eq!(one.tour, three.tour);
}

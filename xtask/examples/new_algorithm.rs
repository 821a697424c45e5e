//! Adds an algorithm and compares it with one of ours:
//! `cargo run --release --example new_algorithm`.

use std::error::Error;
use tsp_core::moves::Reversal;
use tsp_core::operators::Individual;
use tsp_core::{
    Algorithm, Budget, City, Cost, Distance, Instance, Rng, Search, Source, Step, tour,
};
use tsp_experiment::{Bundle, Config, Execution, Folder, Format, Plan, Registry};

tsp_core::parameters! {
    /// Random 2-opt moves, kept if they are no worse.
    struct HillClimber {
        /// Moves tried in a generation.
        tries: usize = 100, 1..=10_000;
    }
}

impl Algorithm for HillClimber {
    const NAME: &'static str = "hill-climber";
    const ABOUT: &'static str = "random 2-opt moves";
    const NEEDS_SYMMETRY: bool = false;
    // In a crate of its own this is just `source!()`.
    const SOURCE: Source = tsp_core::source!("$CARGO_MANIFEST_DIR/examples");

    fn default_generations(&self, cities: usize) -> u64 {
        10 * cities as u64
    }

    fn memory(&self, cities: usize) -> f64 {
        4.0 * cities as f64
    }

    fn start<'a>(
        &self,
        instance: &'a Instance,
        mut rng: Rng,
        budget: &mut Budget,
    ) -> Box<dyn Search + 'a> {
        budget.count(1);
        tsp_core::with_distance!(instance, |distance| {
            let current = Individual::new(distance, tour::random(instance.cities(), &mut rng));
            Box::new(Climb { tries: self.tries, distance, rng, current })
        })
    }
}

struct Climb<D> {
    tries: usize,
    distance: D,
    rng: Rng,
    current: Individual,
}

impl<D: Distance> Search for Climb<D> {
    fn step(&mut self, budget: &mut Budget) -> Step {
        let Individual { tour, length } = &mut self.current;
        for _ in 0..self.tries {
            let reversal = Reversal::random(tour.len(), &mut self.rng);
            let delta = reversal.delta(self.distance, tour);
            if delta <= 0 {
                reversal.apply(tour);
                *length += delta;
            }
        }
        budget.count(self.tries as u64);
        Step::Continue
    }

    fn best_length(&self) -> Cost {
        self.current.length
    }

    fn best_tour(&self) -> Vec<City> {
        self.current.tour.clone()
    }
}

const EXPERIMENT: &str = r#"
instances = [{ generate = "uniform", cities = 60, seed = 1 }]
runs = 10
stop = { evaluations = 200_000 }
algorithm = [{ name = "hill-climber" }, { name = "lpcoea", population = 30 }]
"#;

fn compare() -> Result<String, Box<dyn Error>> {
    let registry = Registry::default().with::<HillClimber>().with::<lpcoea::Lpcoea>();
    let bundle = Bundle::default();
    let plan = Plan::new(&Config::parse("climber.toml", EXPERIMENT, &bundle)?, &registry, &bundle)?;
    let scratch = tempfile::tempdir()?;
    let folder = Folder::new(scratch.path());
    plan.execute(&folder, &Execution::default())?;
    Ok(folder.results()?.document(None).render(Format::Text))
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", compare()?);
    Ok(())
}

#[test]
fn the_new_algorithm_is_tested_against_ours() {
    let tables = compare().unwrap();
    assert!(
        tables.lines().any(|row| row.contains("hill-climber") && row.contains("lpcoea")),
        "{tables}"
    );
}

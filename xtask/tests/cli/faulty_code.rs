//! An algorithm that fails, and then is edited.

use tsp_core::{Algorithm, Instance, Rng, Search, Source};
use tsp_experiment::{Bundle, Config, Execution, Folder, Plan, Registry};

tsp_core::parameters! {
    /// IOEA, except that it panics on instances of one size.
    struct Fragile {
        /// That size.
        fatal: usize = 7;
    }
}

impl Algorithm for Fragile {
    const NAME: &'static str = "fragile";
    const ABOUT: &'static str = "a test";
    const NEEDS_SYMMETRY: bool = true;
    const SOURCE: Source = tsp_core::source!();

    fn default_generations(&self, _: usize) -> u64 {
        1
    }

    fn memory(&self, _: usize) -> f64 {
        0.0
    }

    fn start<'a>(
        &self,
        instance: &'a Instance,
        rng: Rng,
        budget: &mut tsp_core::Budget,
    ) -> Box<dyn Search + 'a> {
        assert_ne!(instance.cities(), self.fatal);
        lpcoea::Ioea::default().start(instance, rng, budget)
    }
}

/// The same algorithm after an edit: another source.
#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
struct Edited(Fragile);

impl tsp_core::Parameters for Edited {
    fn describe() -> Vec<tsp_core::Parameter> {
        Fragile::describe()
    }

    fn validate(&self) -> Result<(), tsp_core::ParameterError> {
        self.0.validate()
    }
}

impl Algorithm for Edited {
    const NAME: &'static str = Fragile::NAME;
    const ABOUT: &'static str = Fragile::ABOUT;
    const NEEDS_SYMMETRY: bool = true;
    const SOURCE: Source = lpcoea::Ioea::SOURCE;

    fn default_generations(&self, _: usize) -> u64 {
        1
    }

    fn memory(&self, _: usize) -> f64 {
        0.0
    }

    fn start<'a>(
        &self,
        instance: &'a Instance,
        rng: Rng,
        budget: &mut tsp_core::Budget,
    ) -> Box<dyn Search + 'a> {
        self.0.start(instance, rng, budget)
    }
}

#[test]
fn a_failing_run_loses_no_other_and_edited_code_reuses_none() {
    let text = "runs = 3\nalgorithm = [{ name = 'fragile' }]\n\
                instances = [{ generate = 'uniform', cities = 7 }, { generate = 'uniform', cities = 8 }]";
    let (bundle, scratch) = (Bundle::default(), tempfile::tempdir().unwrap());
    let execute = |registry: Registry| {
        let plan = Plan::new(&Config::parse("f.toml", text, &bundle).unwrap(), &registry, &bundle)
            .unwrap();
        let progress = plan.execute(&Folder::new(scratch.path()), &Execution::default()).unwrap();
        (progress.made, progress.reused, progress.failures.len())
    };
    assert_eq!(execute(Registry::default().with::<Fragile>()), (3, 0, 3));
    assert_eq!(execute(Registry::default().with::<Fragile>()), (0, 3, 3));
    assert_eq!(execute(Registry::default().with::<Edited>()), (3, 0, 3));
}

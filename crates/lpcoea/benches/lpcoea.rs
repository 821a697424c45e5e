//! The tuned inver-over against the plain one, over whole runs of the paper's length.

use criterion::{Criterion, SamplingMode};
use lpcoea::{Ioea, Lpcoea};
use std::{error::Error, time::Duration};
use tsp_core::{Algorithm, Budget, Rng, read};

fn main() -> Result<(), Box<dyn Error>> {
    let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(1));
    let mut criterion = criterion.configure_from_args();
    for name in ["rat195", "pcb442"] {
        let path = format!("../../instances/{name}.tsp");
        let instance = read::instance(&path, &std::fs::read(&path)?, &Default::default())?.instance;
        for (label, parameters) in [("lpcoea", Lpcoea::default()), ("ioea", Ioea::default().into())]
        {
            let run = |plain: bool| {
                let (rng, budget) = (Rng::new(1), &mut Budget::default());
                let mut search = match plain {
                    true => parameters.start_plain(&instance, rng, budget),
                    false => parameters.start(&instance, rng, budget),
                };
                for _ in 0..parameters.default_generations(instance.cities()) {
                    search.step(budget);
                }
                search.best_length()
            };
            let mut group = criterion.benchmark_group(format!("{name}/{label}"));
            group.sampling_mode(SamplingMode::Flat);
            group.bench_function("plain", |bencher| bencher.iter(|| run(true)));
            group.bench_function("tuned", |bencher| bencher.iter(|| run(false)));
        }
    }
    Ok(())
}

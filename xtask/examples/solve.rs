//! Solves an instance with the libraries alone: `cargo run --release --example solve`.

use std::error::Error;
use tsp_core::{Run, Stop, read};

fn main() -> Result<(), Box<dyn Error>> {
    let text = "name,lat,lon\nOslo,59.91,10.75\nRome,41.90,12.50\nBern,46.95,7.45\n\
                Riga,56.95,24.11\nParis,48.86,2.35\nVienna,48.21,16.37\n";
    let file = read::instance("capitals.csv", text.as_bytes(), &read::Options::default())?;

    let mut algorithm = ga_eax::GaEax::default();
    algorithm.population = 30;
    let outcome = Run::new(Stop::default()).seed(1).solve(&algorithm, &file.instance)?;

    let names: Vec<_> = outcome.tour.iter().map(|&city| file.label(city)).collect();
    println!("{:.0} km: {}", file.instance.to_units(outcome.length), names.join(", "));
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Box<dyn Error>> {
    main()
}

//! Finds a path, with options: `cargo run --release --example solve`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let depots = concat!(env!("CARGO_MANIFEST_DIR"), "/../configs/examples/depots.csv");
    let file = tsp_lab::read_instance(depots, &Default::default())?;
    let mut options = tsp_lab::SolveOptions::default();
    options.route.open = true;
    let path = tsp_lab::solve(&file, &options)?.solution;

    let names: Vec<_> = path.order.iter().map(|&city| file.label(city)).collect();
    println!("{:.0} km: {}", file.instance.to_units(path.length), names.join(", "));
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Box<dyn Error>> {
    main()
}

//! Solves a file as `tsp-lab solve` does: `cargo run --release --example solve_file -- berlin52`.

fn main() -> Result<(), tsp_lab::Error> {
    let name = std::env::args().nth(1).unwrap_or("berlin52".into());
    let file = tsp_lab::read_instance(&name, &Default::default())?;
    let solution = tsp_lab::solve(&file, &Default::default())?.solution;
    let cities: Vec<_> = solution.order.iter().map(|&city| file.label(city)).collect();
    println!("{}: {}", file.instance.to_units(solution.length), cities.join(" "));
    println!("proven optimal: {}", solution.is_proven());
    Ok(())
}

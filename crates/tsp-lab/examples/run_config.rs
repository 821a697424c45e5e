//! Runs a config, and reads its results as values:
//! `cargo run --release --example run_config -- configs/hgsaa/table1.toml`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a config")?;
    let config = tsp_lab::Config::load(path.as_ref(), &tsp_lab::bundle())?;
    let results = tsp_lab::run(config, &Default::default())?.results.ok_or("only a shard")?;
    for cell in results.cells() {
        println!("{} on {}: mean {:?}", cell.arm, cell.instance, cell.mean);
    }
    println!("{:.1} s in all", results.runs().map(|run| run.seconds).sum::<f64>());
    results.findings().iter().for_each(|found| println!("{}: {}", found.claim, found.verdict));
    Ok(())
}

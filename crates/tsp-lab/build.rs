//! Builds the configs and the instances into the library.

use std::path::{Path, PathBuf};
use std::{env, error::Error, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    // A package has the folders inside it, through the two links. A checkout has them two levels up,
    // which also works where git does not make links.
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    // Python's sdist has the crates as a checkout does, but the folders as a package does.
    let is_checkout =
        |root: &&Path| ["crates/tsp-core", "configs"].iter().all(|part| root.join(part).is_dir());
    let checkout = package.ancestors().nth(2).filter(is_checkout);
    let root = checkout.unwrap_or(&package);
    let mut entries = vec![];
    for folder in ["configs", "instances"] {
        if !root.join(folder).is_dir() {
            let mend = "make the package from a checkout in which git has made symbolic links";
            return Err(format!("this package lacks the folder {folder}: {mend}").into());
        }
        println!("cargo::rerun-if-changed={}", root.join(folder).display());
        collect(root, folder, &mut entries)?;
    }
    entries.sort();
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("bundle.rs"),
        format!("&[{}]", entries.concat()),
    )?;
    Ok(())
}

fn collect(root: &Path, name: &str, entries: &mut Vec<String>) -> io::Result<()> {
    let path = root.join(name);
    if path.is_dir() {
        for entry in fs::read_dir(path)? {
            collect(root, &format!("{name}/{}", entry?.file_name().display()), entries)?;
        }
    } else if path
        .extension()
        .is_some_and(|ending| ["toml", "tsp", "gz", "csv"].iter().any(|e| ending == *e))
    {
        entries.push(format!("({name:?}, include_bytes!({path:?})),\n"));
    }
    Ok(())
}

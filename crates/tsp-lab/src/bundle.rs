//! Where the bundled configs and instances come from.

use std::path::Path;
use tsp_experiment::Bundle;

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundle.rs"));

/// The bundled configs and instances.
///
/// A binary that still lies where cargo built it reads its checkout, so that an edit counts at
/// once. An installed one has only what it carries.
///
/// ```
/// let file = tsp_lab::bundle().instance("berlin52", ".".as_ref(), &Default::default())?;
/// assert_eq!(file.instance.cities(), 52);
/// # Ok::<(), tsp_lab::Error>(())
/// ```
pub fn bundle() -> Bundle {
    // OUT_DIR is <profile>/build/<package>/out.
    let built_in =
        Path::new(env!("OUT_DIR")).ancestors().nth(3).and_then(|path| path.canonicalize().ok());
    let running = std::env::current_exe().and_then(|path| path.canonicalize());
    let is_in_place =
        built_in.zip(running.ok()).is_some_and(|(folder, program)| program.starts_with(folder));
    match Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2) {
        Some(root)
            if is_in_place && root.join("configs").is_dir() && root.join("xtask").is_dir() =>
        {
            Bundle::on_disk(root)
        }
        _ => Bundle::embedded(FILES),
    }
}

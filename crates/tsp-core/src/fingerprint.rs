//! Digests that say whether two instances, or two builds of an algorithm, are the same.

use crate::instance::{Costs, Instance, pairs};
use crate::{Distance, Rng};
use include_dir::{Dir, DirEntry};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

/// A crate's source code, captured by [`source!`](crate::source) when it was compiled.
#[derive(Clone, Debug)]
pub struct Source(#[doc(hidden)] pub Dir<'static>);

/// Captures the calling crate's `src` folder, so that stored runs go stale when it is edited.
/// In an example or a test, name the folder: `source!("$CARGO_MANIFEST_DIR/examples")`.
#[macro_export]
macro_rules! source {
    () => {
        $crate::source!("$CARGO_MANIFEST_DIR/src")
    };
    ($folder:tt) => {{
        use $crate::__private::include_dir;
        const FOLDER: include_dir::Dir = include_dir::include_dir!($folder);
        $crate::Source(FOLDER)
    }};
}

impl Source {
    /// A digest of this code, of `tsp-core`'s, and of how the random number crates behave.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = Xxh3Default::new();
        digest_folder(&self.0, &mut hasher);
        digest_folder(&source!().0, &mut hasher);
        let (mut rng, mut deck) = (Rng::new(0), *b"0123456789abcdef");
        rng.shuffle(&mut deck);
        hasher.update(&deck);
        hasher.update(&rng.unit().to_le_bytes());
        hasher.digest()
    }
}

fn digest_folder(folder: &Dir, hasher: &mut Xxh3Default) {
    for entry in folder.entries() {
        match entry {
            DirEntry::Dir(inner) => digest_folder(inner, hasher),
            // An editor's swap and backup files are not code.
            DirEntry::File(file) if file.path().extension().is_some_and(|end| end == "rs") => {
                hasher.update(file.contents());
            }
            DirEntry::File(_) => {}
        }
    }
}

impl Instance {
    /// A digest of the costs. The name and the file's layout do not count.
    pub fn fingerprint(&self) -> u64 {
        self.digest(|_| {})
    }

    /// Like [`Self::fingerprint`], but the same for points listed in any order.
    pub fn unordered_fingerprint(&self) -> u64 {
        self.digest(<[u64]>::sort_unstable)
    }

    fn digest(&self, arrange: impl Fn(&mut [u64])) -> u64 {
        let mut hasher = Xxh3Default::new();
        hasher.update(&self.decimals.to_le_bytes());
        if let Costs::Points { metric, points, .. } = &self.costs {
            hasher.update(metric.to_string().as_bytes());
            // Adding zero turns -0 into 0.
            let digest = |p: &[f64; 3]| xxh3_64(p.map(|v| (v + 0.0).to_le_bytes()).as_flattened());
            let mut digests: Vec<u64> = points.iter().map(digest).collect();
            arrange(&mut digests);
            digests.iter().for_each(|digest| hasher.update(&digest.to_le_bytes()));
        } else {
            pairs(self.cities).for_each(|(a, b)| hasher.update(&self.cost(a, b).to_le_bytes()));
        }
        for (a, b) in &self.fixed_edges {
            hasher.update([a.to_le_bytes(), b.to_le_bytes()].as_flattened());
        }
        hasher.digest()
    }
}

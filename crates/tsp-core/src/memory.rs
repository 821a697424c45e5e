//! How much memory a search may plan on.

use std::fs::read_to_string;
use std::sync::LazyLock;

/// Where the system does not say.
const ASSUMED_BYTES: f64 = 16e9;

/// The machine's memory in bytes, or the container's limit if that is lower.
pub(crate) static AVAILABLE: LazyLock<f64> = LazyLock::new(|| {
    let word = |path, index| -> Option<f64> {
        read_to_string(path).ok()?.split_whitespace().nth(index)?.parse().ok()
    };
    let machine = word("/proc/meminfo", 1).map_or(ASSUMED_BYTES, |kibibytes| kibibytes * 1024.0);
    word("/sys/fs/cgroup/memory.max", 0).map_or(machine, |limit| limit.min(machine))
});

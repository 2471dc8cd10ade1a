//! Refuses work that would not fit into memory, before it allocates.

use crate::error::{Error, Result};

/// Smaller needs are not worth the look.
const SMALL_BYTES: f64 = 8e6;

/// `what` is the subject of the message.
pub fn ensure(bytes: f64, what: impl std::fmt::Display) -> Result<()> {
    match (bytes > SMALL_BYTES).then(free_bytes).flatten() {
        Some(free) if bytes > free => Err(Error::new(format!(
            "{what} would take about {:.0} MB of memory, but only {:.0} MB are free",
            bytes / 1e6,
            free.max(0.0) / 1e6
        ))),
        _ => Ok(()),
    }
}

/// The least that the machine, the control group and `ulimit` leave. Known on Linux only.
fn free_bytes() -> Option<f64> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let [machine, limits, status] =
        ["/proc/meminfo", "/proc/self/limits", "/proc/self/status"].map(read);
    let left = |limit: Option<f64>, used: &str| Some(limit? - 1024.0 * entry(&status, used)?);
    let groups = read("/proc/self/cgroup");
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    // A limit may be set on any group above the process's own.
    let group_files = std::path::Path::new(own)
        .ancestors()
        .map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()))
        .chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()]);
    let bounds = [
        entry(&machine, "MemAvailable:")
            .map(|kB| 1024.0 * (kB + entry(&machine, "SwapFree:").unwrap_or(0.0))),
        left(entry(&limits, "Max address space"), "VmSize:"),
        left(entry(&limits, "Max data size"), "VmData:"),
    ];
    let of_groups = group_files.map(|path| left(entry(&read(&path), ""), "VmRSS:"));
    bounds.into_iter().chain(of_groups).flatten().reduce(f64::min)
}

/// The number after `key` at the start of a line; none for "unlimited" or "max".
fn entry(text: &str, key: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

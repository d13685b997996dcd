//! The caps that the system puts on this process.

/// Bytes of address space, as `ulimit -v` sets them.
pub(super) fn address_space() -> Option<usize> {
    #[cfg(unix)]
    let cap = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    let cap: Option<u64> = None;
    cap?.try_into().ok()
}

/// Half of the megabytes that the container or `ulimit -v` allows, if either sets a cap. A
/// computation that is stopped there has room to unwind before the system kills it.
pub(crate) fn safe_memory() -> Option<usize> {
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let container = container.and_then(|bytes| bytes.trim().parse().ok());
    container
        .into_iter()
        .chain(address_space())
        .min()
        .map(|bytes: usize| (bytes >> 20) / 2)
}

//! How much memory this process may use.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// Assumed where the system does not tell.
const DEFAULT_MEMORY: f64 = 16e9;

/// The memory of the machine in bytes, or less if a control group or `ulimit -v` caps it.
pub fn machine_memory() -> f64 {
    let memory = physical_memory().map_or(DEFAULT_MEMORY, |bytes| bytes as f64);
    address_space().map_or(memory, |bytes| memory.min(bytes))
}

fn physical_memory() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let group = sysinfo::get_current_pid().ok().and_then(|id| {
        let nothing = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, nothing);
        system.process(id)?.cgroup_limits()
    });
    let groups = group.into_iter().chain(system.cgroup_limits()).map(|group| group.total_memory);
    groups.chain([system.total_memory()]).filter(|&bytes| bytes > 0).min()
}

fn address_space() -> Option<f64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits.split_once("Max address space")?.1.split_whitespace().next()?.parse().ok()
}

//! Refuses work that would run out of memory, which otherwise ends in an abort or a kill.

use std::{fs, hint::black_box, path::Path};

use anyhow::{Result, ensure};

/// The most bytes that compressing takes for a node, or that a byte of a program's file comes to.
pub const BYTES_PER_NODE: u64 = 64;

/// The bytes that it takes to make a tree of a byte of words, of an S-expression or of XML.
pub const BYTES_PER_PARSED_BYTE: u64 = 8;

const MEGABYTE: u64 = 1_000_000;

/// How many bytes a command may plan to use.
#[derive(Clone, Copy)]
pub struct MemoryLimit(pub u64);

impl MemoryLimit {
    /// So many megabytes, or else what this process can get.
    pub fn new(megabytes: Option<u64>) -> Self {
        Self(megabytes.map_or_else(available, |megabytes| megabytes.saturating_mul(MEGABYTE)))
    }

    pub fn check(self, needed: u64) -> Result<()> {
        ensure!(
            needed <= self.0,
            "it is too large: it needs {} MB of memory or more, and the limit is {} MB; split it, or allow the \
             process more memory, or raise the limit with --max-memory",
            needed.div_ceil(MEGABYTE),
            self.0 / MEGABYTE
        );
        Ok(())
    }
}

fn available() -> u64 {
    // Memory that is never touched costs nothing, and is refused past `ulimit -v` or the machine's size.
    let is_granted = |bytes: u64| {
        let mut probe = Vec::<u8>::new();
        let is_granted = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
        black_box(probe);
        is_granted
    };
    let granted = (20..40).rfold(0, |bytes, bit| bytes | u64::from(is_granted(bytes | 1 << bit)) << bit);
    cgroup_limits().into_iter().fold(granted, u64::min)
}

/// The limits of a container or a service on Linux, which an allocation does not feel.
fn cgroup_limits() -> Vec<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let files = Path::new(own).ancestors().map(|group| group.join("memory.max"));
    let read = |file| fs::read_to_string(Path::new("/sys/fs/cgroup").join(file)).ok()?.trim().parse().ok();
    files.chain(["memory/memory.limit_in_bytes".into()]).filter_map(read).collect()
}

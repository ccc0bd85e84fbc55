//! Small, lossy tables for quick estimates.

use alloc::{vec, vec::Vec};

/// A table in which a new key takes the place of any other with the same hash.
pub(super) struct LossyTable<V> {
    cells: Vec<(u32, V)>,
    shift: u32,
}

impl<V: Copy + Default> LossyTable<V> {
    /// A table for about `count` keys.
    pub(super) fn new(count: usize) -> Self {
        let size = (2 * count).max(2).next_power_of_two();
        Self { cells: vec![(0, V::default()); size], shift: 32 - size.ilog2() }
    }

    #[inline(always)]
    pub(super) fn at(&mut self, key: u32) -> &mut V {
        let cell = &mut self.cells[(key.wrapping_mul(0x9E37_79B1) >> self.shift) as usize];
        *cell = (key, core::hint::select_unpredictable(cell.0 == key, cell.1, V::default()));
        &mut cell.1
    }
}

/// About how many different keys there are. It errs on the high side.
pub(super) fn distinct(keys: &[u32]) -> usize {
    let mut seen = LossyTable::<bool>::new(keys.len());
    keys.iter().filter(|&&key| !core::mem::replace(seen.at(key), true)).count()
}

impl LossyTable<u32> {
    /// The last row with the same key. Rows must be given in order.
    #[inline(always)]
    pub(super) fn earlier(&mut self, key: u32, row: usize) -> Option<usize> {
        (core::mem::replace(self.at(key), row as u32 + 1) as usize).checked_sub(1)
    }
}

/// How often a value is the last one that had its key, or the previous one if the key is new.
pub(super) fn hits(keys: &[u32], values: &[u32]) -> usize {
    let mut rows = LossyTable::new(keys.len());
    let mut recalled = |row: usize| rows.earlier(keys[row], row).or(row.checked_sub(1));
    (0..keys.len()).filter(|&row| recalled(row).is_some_and(|earlier| values[earlier] == values[row])).count()
}

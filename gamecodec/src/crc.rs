//! The checksum of files and saved models.

/// The CRC-32 of the parts, one after another.
pub(crate) fn crc32(parts: &[&[u8]]) -> u32 {
    // The fast code has 16 KiB of tables.
    if const { cfg!(small_code) } {
        let shift = |sum: u32, _| (sum >> 1) ^ ((sum & 1) * 0xEDB8_8320);
        return !parts
            .iter()
            .copied()
            .flatten()
            .fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shift));
    }
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize()
}

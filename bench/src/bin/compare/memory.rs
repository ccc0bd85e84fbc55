//! Counts what gamecodec allocates to encode into a slice and to decode.

use anyhow::Result;
use gamecodec_bench::allocations::measure;
use gamecodec_bench::results::Form;

use crate::codecs::{Record, roomy_slice};

/// Totals over all the messages of one workload.
pub struct MemoryUse {
    pub workload: &'static str,
    pub form: Form,
    /// The number of allocations made by `to_slice`.
    pub encode_allocations: u64,
    /// The number made by `from_slice_into`, on its second pass over the messages with one value.
    pub in_place_allocations: u64,
    /// The bytes that the decoded values own.
    pub owned_bytes: u64,
    /// The bytes that decoding allocated and freed again, outgrown buffers included.
    pub scratch_bytes: u64,
    /// The bytes that clones of the values own. A clone has no spare capacity.
    pub clone_bytes: u64,
}

impl MemoryUse {
    pub fn of<T: Record>(workload: &'static str, form: Form, values: &[T]) -> Result<Self> {
        let mut total = Self {
            workload,
            form,
            encode_allocations: 0,
            in_place_allocations: 0,
            owned_bytes: 0,
            scratch_bytes: 0,
            clone_bytes: 0,
        };
        let mut buffer = roomy_slice(values)?;
        let mut reused = values[0].clone();
        for value in values {
            gamecodec::from_slice_into(&mut reused, gamecodec::to_slice(value, &mut buffer)?)?;
        }
        for value in values {
            let (length, encoding) =
                measure(|| gamecodec::to_slice(value, &mut buffer).map(|used| used.len()));
            let message = &buffer[..length?];
            let (decoded, decoding) = measure(|| gamecodec::from_slice::<T>(message));
            decoded?;
            let (decoded, reusing) = measure(|| gamecodec::from_slice_into(&mut reused, message));
            decoded?;
            total.in_place_allocations += reusing.count;
            total.encode_allocations += encoding.count;
            total.owned_bytes += decoding.kept_bytes;
            total.scratch_bytes += decoding.bytes - decoding.kept_bytes;
            total.clone_bytes += measure(|| std::hint::black_box(value.clone())).1.kept_bytes;
        }
        Ok(total)
    }
}

//! Raw bits and checkpoints, for filling a packet by trial.

use gamecodec::{BitReader, BitWriter, ErrorKind};

#[test]
fn raw_bits_of_every_width_lie_between_values() {
    let bits = |count: u32| 0xDEAD_BEEF_F00D_CAFE_u64.unbounded_shr(64 - count);
    let mut writer = BitWriter::new();
    for count in 0..=64 {
        writer.write_bits(bits(count), count).unwrap();
        writer.write(&true).unwrap();
    }
    assert_eq!((writer.bit_len(), &writer.as_bytes()[..2]), (65 * 33, &[0b1111_1111, 0b0111_0111][..]));
    let mut reader = BitReader::new(writer.as_bytes());
    for count in 0..=64 {
        assert_eq!((reader.read_bits(count).unwrap(), reader.read().unwrap()), (bits(count), true));
    }
    assert_eq!(reader.read_bits(8).unwrap_err().kind(), ErrorKind::Truncated);
    assert_eq!(reader.read_bits(65).unwrap_err().kind(), ErrorKind::OutOfDomain);
    reader.finish().unwrap();
}

#[test]
fn bits_that_do_not_fit_leave_no_trace() {
    let mut packet = [0xFF; 1];
    let mut writer = BitWriter::over(&mut packet);
    writer.write_bits(0b10, 2).unwrap();
    let errors =
        [(4, 2), (0, 65), (127, 7)].map(|(bits, count)| writer.write_bits(bits, count).unwrap_err().kind());
    assert_eq!(errors, [ErrorKind::OutOfDomain, ErrorKind::OutOfDomain, ErrorKind::BufferFull]);
    assert_eq!(writer.as_bytes(), [0x80]);
}

#[test]
fn a_writer_goes_back_to_any_checkpoint() {
    let mut packet = [0xFF; 16];
    for mut writer in [BitWriter::new(), BitWriter::over(&mut packet)] {
        for kept in 0..20 {
            writer.clear();
            writer.write_bits((1 << kept) - 1, kept).unwrap();
            let (checkpoint, bytes) = (writer.checkpoint(), writer.as_bytes().to_vec());
            writer.write_bits(u64::MAX, 64).unwrap();
            let later = writer.checkpoint();
            writer.rewind(checkpoint);
            writer.rewind(later);
            assert_eq!((writer.bit_len(), writer.as_bytes()), (kept as usize, &bytes[..]));
            writer.write_bits(0, 9).unwrap();
            assert_eq!(writer.as_bytes().iter().map(|byte| byte.count_ones()).sum::<u32>(), kept);
        }
    }
}

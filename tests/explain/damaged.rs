//! `explain_bytes` on messages that do not decode.

use fastrand::Rng;
use gamecodec::games::AnyLen;
use gamecodec::{Codec, Error, ErrorKind, GameCodec, explain, explain_bytes, from_slice, to_vec};

use crate::samples::{Expr, Squad, squad, squads};
use crate::{assert_printable, assert_snapshot};

#[test]
fn the_table_of_a_message_that_is_cut_short() {
    let bytes = to_vec(&squad(&mut Rng::with_seed(3), 3)).unwrap();
    assert_snapshot("truncated.txt", explain_bytes::<Squad>(&bytes[..9]));
}

#[test]
fn the_element_where_reading_stopped_is_shown() {
    let bytes = to_vec(&vec![(7_u8, 0.5_f32); 100]).unwrap();
    assert_snapshot("truncated-list.txt", explain_bytes::<Vec<(u8, f32)>>(&bytes[..304]));
}

#[test]
fn all_before_the_cut_is_read() {
    let value = squad(&mut Rng::with_seed(8), 4);
    let bytes = to_vec(&value).unwrap();
    let whole = explain_bytes::<Squad>(&bytes);
    for length in 0..bytes.len() {
        let part = explain_bytes::<Squad>(&bytes[..length]);
        let fits =
            whole.lines().take_while(|line| line.offset() + line.bits().len() as u64 <= 8 * length as u64);
        let read = part.lines().filter(|line| line.answer().is_some());
        assert!(read.map(|line| format!("{line:?}")).eq(fits.map(|line| format!("{line:?}"))), "{part}");
        assert_eq!(part.lines().last().unwrap().answer(), None);
        assert_eq!(part.total_bits(), 8 * length as u64);
    }
}

#[test]
fn the_error_is_the_decoders() {
    let rng = &mut Rng::with_seed(2);
    let mut kinds = std::collections::HashSet::new();
    for squad in squads(300) {
        let mut bytes = to_vec(&squad).unwrap();
        let bit = rng.usize(..8 * bytes.len());
        bytes[bit / 8] ^= 1 << (bit % 8);
        let explanation = explain_bytes::<Squad>(&bytes);
        let error = from_slice::<Squad>(&bytes).err();
        assert_eq!(explanation.error().map(Error::kind), error.as_ref().map(Error::kind), "{explanation}");
        // The plain decoder takes a short array at once, and so cannot name its element.
        assert!(
            explanation
                .error()
                .zip(error.as_ref())
                .is_none_or(|(ours, its)| ours.path().starts_with(&its.path()))
        );
        assert_printable(&explanation.to_string());
        kinds.insert(error.map(|error| error.kind()));
    }
    assert!(
        [None, Some(ErrorKind::Truncated), Some(ErrorKind::Trailing)].iter().all(|kind| kinds.contains(kind))
    );
}

#[test]
fn bytes_after_the_value_come_after_all_its_lines() {
    let explanation = explain_bytes::<(bool, u8)>(&[0xff, 0x80, 0]);
    assert_eq!(explanation.error().unwrap().kind(), ErrorKind::Trailing);
    assert_eq!(
        format!("{:?}", Vec::from_iter(explanation.lines())),
        format!("{:?}", Vec::from_iter(explain(&(true, 255_u8)).unwrap().lines()))
    );
}

#[test]
fn a_failed_check_is_printable() {
    #[derive(GameCodec)]
    #[game(validate = |name: &Name| Err::<(), _>(name.0.clone()))]
    struct Name(String);

    let table = explain_bytes::<Name>(&to_vec("\u{1b}[2J").unwrap()).to_string();
    assert!(table.ends_with("error: \\u{1b}[2J (at bit 34)"), "{table}");
    assert_printable(&table);
}

#[test]
fn endless_nesting_meets_the_limit_in_short_lines() {
    let explanation = explain_bytes::<Expr>(&[0b0101_0101; 1000]);
    assert_eq!(explanation.error().unwrap().kind(), ErrorKind::Limit);
    assert!(explanation.to_string().lines().rev().skip(1).all(|line| line.chars().count() < 140));
}

#[test]
fn elements_that_take_no_bits_cannot_fill_memory() {
    #[derive(GameCodec)]
    struct Fives(#[game(range = 5..=5)] Vec<u8>);

    let explanation = explain_bytes::<Fives>(&Codec::of(AnyLen).to_vec(&50_000).unwrap());
    assert_eq!((explanation.lines().len(), explanation.total_bits()), (1 + 10_000, 30));
}

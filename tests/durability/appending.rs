//! `append` on files that are torn or damaged.

use std::fs;
use std::path::Path;

use gamecodec::file::{Format, Loss, Reader, Writer};
use gamecodec::{ErrorKind, GameCodec, Result};

use crate::files::{file_of, formats};
use crate::kind;

pub fn append<T: GameCodec>(path: &Path, record: T) -> Result<Option<Loss>> {
    let mut writer = Writer::append(path)?;
    let loss = writer.loss();
    writer.write(&record).and_then(|()| writer.finish()).map(|_| loss)
}

pub fn read<T: GameCodec>(path: &Path) -> Vec<T> {
    Reader::open(path).unwrap().collect::<Result<_>>().unwrap()
}

/// Appends to a file of `contents`. Returns whether that was allowed, having checked that no byte is gone.
#[track_caller]
fn is_recovered(path: &Path, contents: &[u8]) -> bool {
    fs::write(path, contents).unwrap();
    let before: Vec<u32> = Reader::open(path).map_or(vec![], |reader| reader.map_while(Result::ok).collect());
    let outcome = append(path, 99_u32);
    if let Ok(loss) = outcome {
        let (loss, after) = (loss.unwrap(), fs::read(path).unwrap());
        let cut = loss.kept_in().map_or(vec![], |kept| fs::read(kept).unwrap());
        assert_eq!([&after[..loss.offset() as usize], &cut].concat(), contents);
        assert_eq!(read::<u32>(path), [before, vec![99]].concat());
        loss.kept_in().inspect(|kept| fs::remove_file(kept).unwrap());
    } else {
        assert_eq!(fs::read(path).unwrap(), contents);
    }
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    outcome.is_ok()
}

#[test]
fn damage_of_any_kind_before_a_sound_block_is_refused_and_no_byte_is_ever_lost() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let records: Vec<u32> = (1000..1020).collect();
    for format in formats() {
        let finished = file_of(&format, &[&records[..], &records, &records]);
        let end_mark = finished.len() - 16;
        let last_block = file_of(&format, &[&records[..], &records]).len() - 16;
        for (bytes, last) in [(&finished[..], end_mark), (&finished[..end_mark], last_block)] {
            for (at, span) in (0..bytes.len()).flat_map(|at| [(at, 1), (at, 29)]) {
                let to = bytes.len().min(at + span);
                let flipped: Vec<u8> = bytes[at..to].iter().map(|byte| byte ^ 4).collect();
                let edits = [(vec![], to), (vec![0x55; span], at), (vec![0; to - at], to), (flipped, to)];
                for (new, resume) in edits {
                    let damaged = [&bytes[..at], &new, &bytes[resume..]].concat();
                    if !bytes.starts_with(&damaged) {
                        let is_recovered = is_recovered(&path, &damaged);
                        assert!(resume >= last || !is_recovered, "{new:?} for {at}..{resume}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_long_file_that_has_lost_a_byte_or_a_stretch_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let bytes = file_of(&Format::new(), &[&(0..100_000_u32).collect::<Vec<_>>()]);
    for (resume, end) in [(1001, bytes.len()), (1001, bytes.len() - 100), (bytes.len() - 100, bytes.len())] {
        assert!(!is_recovered(&path, &[&bytes[..1000], &bytes[resume..end]].concat()));
        assert_eq!(kind(append(&path, 1_u32)), Some(ErrorKind::Damaged));
    }
}

#[test]
fn each_cut_is_kept_in_a_file_of_its_own_which_the_loss_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("é".repeat(125));
    let bytes = file_of(&Format::new(), &[&[1_u32], &[2]]);
    let losses = [1, 2].map(|flip| {
        let mut torn = bytes[..bytes.len() - 16].to_vec();
        torn[bytes.len() - 21] ^= flip;
        fs::write(&path, &torn).unwrap();
        (append(&path, 3_u32).unwrap().unwrap(), torn)
    });
    for (loss, torn) in losses {
        let kept = loss.kept_in().unwrap();
        assert_eq!(fs::read(kept).unwrap(), torn[loss.offset() as usize..]);
        assert!(kept.parent() == path.parent() && loss.to_string().ends_with(kept.to_str().unwrap()));
    }
    assert_eq!((append(&path, 4_u32).unwrap(), read::<u32>(&path)), (None, vec![1, 3, 4]));
}

#[test]
fn zeros_that_a_power_cut_leaves_are_a_torn_end() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    for format in formats() {
        let bytes = file_of(&format, &[&[1_u32], &[2]]);
        for kept in 0..=bytes.len() {
            assert!(is_recovered(&path, &[&bytes[..kept], &[0; 100]].concat()), "after {kept} bytes");
        }
        assert!(is_recovered(&path, &[0; 20]));
        assert!(!is_recovered(&path, &[&bytes[..], &[0; 9000], &[1]].concat()));
        assert!(!is_recovered(&path, &[&[0; 20], &bytes[20..]].concat()));
    }
}

#[test]
fn bytes_after_the_end_are_seen_where_a_buffer_ends_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let contents = [file_of(&Format::new(), &[&[7_u8; 8192 - 52]]), vec![1]].concat();
    assert_eq!(contents.len(), 8193);
    fs::write(&path, &contents).unwrap();
    assert_eq!(kind(append(&path, 1_u8)), Some(ErrorKind::Damaged));
    assert_eq!(kind(Reader::<u8>::open(&path).unwrap().last().unwrap()), Some(ErrorKind::Damaged));
    assert_eq!(fs::read(&path).unwrap(), contents);
}

#[test]
fn a_torn_record_may_hold_a_file_of_records() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let inner = file_of(&Format::new(), &[&[1_u8], &[2]]);
    let outer = file_of(&Format::new(), &[&[&inner[..], &[9; 9]].concat()[..]]);
    fs::write(&path, &outer[..outer.len() - 22]).unwrap();
    assert_eq!(append(&path, 5_u8).unwrap().unwrap().records_before(), 0);
}

#[cfg(feature = "adaptive")]
#[test]
fn appending_keeps_the_coding_unless_told_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let growth = |format: Format<u64>| {
        let (before, mut writer) = (fs::read(&path).unwrap_or_default().len(), format.append(&path).unwrap());
        (0..1000).try_for_each(|_| writer.write(&u64::MAX)).and_then(|()| writer.finish()).unwrap();
        fs::read(&path).unwrap().len() - before
    };
    let formats = [Format::new().adaptive(), Format::new(), Format::new().plain(), Format::new()];
    assert_eq!(formats.map(|format| growth(format) > 1000), [false, false, true, true]);
    assert_eq!(read::<u64>(&path), [u64::MAX; 4000]);
}

#[test]
fn a_refusal_says_why_and_that_nothing_changed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    append(&path, 1_u32).unwrap();
    append(&path, 2_u32).unwrap();
    let mut bytes = fs::read(&path).unwrap();
    bytes[32] ^= 1;
    fs::write(&path, bytes).unwrap();
    let error = append(&path, 3_u32).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Damaged);
    let why = "may be sound records, so nothing was changed; the file is damaged from byte 20";
    assert!(error.to_string().contains(why), "{error}");
}

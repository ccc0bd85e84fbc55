//! Files of one value.

use std::fs;
use std::io::{self, Write};

use gamecodec::file::{self, Format};
use gamecodec::{ErrorKind, GameCodec, Limits};

use crate::flips;
use crate::versions::{events_in_v1, v1, v3};

type Events = Vec<v3::Event>;

fn failure<T: GameCodec>(bytes: &[u8]) -> Option<ErrorKind> {
    file::from_slice::<T>(bytes).err().map(|error| error.kind())
}

#[test]
fn the_layout_is_the_one_specified() {
    let fingerprint = u64::from(gamecodec::Fingerprint::of::<u8>()).to_be_bytes();
    let mut expected = [b"\x89GAM\x01\x00".as_slice(), &fingerprint, &[1]].concat();
    expected.extend([expected.iter().fold(0, |parity, byte| parity ^ byte), 42]);
    expected.extend(crc32fast::hash(&expected).to_be_bytes());
    assert_eq!(file::to_vec(&42u8).unwrap(), expected);
}

#[test]
fn every_flipped_bit_is_an_error() {
    for bytes in [file::to_vec(&v3::events()).unwrap(), file::to_vec(&Events::new()).unwrap()] {
        for (offset, flipped) in flips(&bytes) {
            let expected = match offset {
                ..4 => ErrorKind::UnknownFormat,
                4 if flipped[4] > 1 => ErrorKind::NewerFormat,
                _ => ErrorKind::Damaged,
            };
            assert_eq!(failure::<Events>(&flipped), Some(expected), "byte {offset}");
        }
    }
}

#[test]
fn every_cut_is_an_error_and_so_is_a_byte_too_many() {
    let bytes = file::to_vec(&v3::events()).unwrap();
    for cut in 0..bytes.len() {
        assert_eq!(failure::<Events>(&bytes[..cut]), Some(ErrorKind::Truncated));
    }
    assert_eq!(failure::<Events>(&[&bytes[..], &[0]].concat()), Some(ErrorKind::Damaged));
}

#[test]
fn each_fault_has_its_own_message() {
    let message = |bytes: &[u8]| file::from_slice::<u8>(bytes).unwrap_err().to_string();
    let good = file::to_vec(&1u8).unwrap();
    let with = |offset: usize, byte: u8| [&good[..offset], &[byte], &good[offset + 1..]].concat();
    assert_eq!(message(b"{}"), "this is not a gamecodec file");
    assert_eq!(message(&with(4, 2)), "the file is in format 2, and this version of gamecodec reads format 1");
    assert_eq!(message(&good[..18]), "the file is cut short: it ends after 18 of 21 bytes");
    assert_eq!(message(&with(16, 2)), "the file is damaged: its checksum does not match");
    assert!(message(&file::to_vec(&1i8).unwrap()).starts_with("the file holds another type"));
    assert!(
        message(&file::Writer::<u8, _>::new(Vec::new()).unwrap().finish().unwrap())
            .contains("`file::Reader`")
    );
}

#[test]
fn a_sound_file_with_unknown_flags_is_newer() {
    for flags in [0x04, 0xF0] {
        let mut bytes = file::to_vec(&1u8).unwrap();
        (bytes[5], bytes[15]) = (flags, bytes[15] ^ flags);
        let checksum = crc32fast::hash(&bytes[..17]).to_be_bytes();
        assert_eq!(failure::<u8>(&[&bytes[..17], &checksum].concat()), Some(ErrorKind::NewerFormat));
    }
}

#[test]
fn a_huge_claimed_length_allocates_nothing() {
    let mut bytes = [&file::to_vec(&1u8).unwrap()[..14], &[0xFF; 8], &[0x7F]].concat();
    bytes.push(bytes.iter().fold(0, |parity, byte| parity ^ byte));
    assert_eq!(failure::<u8>(&bytes), Some(ErrorKind::Truncated));
}

#[test]
fn files_load_across_compatible_additions() {
    assert_eq!(
        file::from_slice::<Vec<v1::Event>>(&file::to_vec(&v3::events()).unwrap()).unwrap(),
        events_in_v1()
    );
    let old = file::to_vec(&v1::Player { team: 1 }).unwrap();
    assert_eq!(file::from_slice::<v3::Player>(&old).unwrap(), v3::Player::new(1, 100, ""));
}

#[test]
fn older_types_are_picked_by_fingerprint() {
    let format = Format::<u64>::new()
        .with_older(|player: v1::Player| player.team.into())
        .with_older(|player: v3::Player| player.health.into())
        .with_older_checked(|text: String| text.parse());
    let load =
        |bytes: gamecodec::Result<Vec<u8>>| format.from_slice(&bytes.unwrap()).map_err(|error| error.kind());
    assert_eq!(load(file::to_vec(&7u64)), Ok(7));
    assert_eq!(load(file::to_vec(&v1::Player { team: 2 })), Ok(2));
    assert_eq!(load(file::to_vec(&v3::Player::new(2, 50, ""))), Ok(50));
    assert_eq!(load(file::to_vec(&crate::versions::v2::Player { team: 2, health: 50 })), Ok(2));
    assert_eq!(load(file::to_vec("12")), Ok(12));
    assert_eq!(load(file::to_vec("twelve")), Err(ErrorKind::Invalid));
    assert_eq!(load(file::to_vec(&true)), Err(ErrorKind::WrongType));
}

#[test]
fn limits_hold_on_both_sides() {
    let strict = Format::<Vec<u8>>::new().with_limits(Limits::new().with_memory(9).with_memory_per_byte(0));
    assert_eq!(strict.to_vec(&vec![0; 10]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        strict.from_slice(&file::to_vec(&vec![0u8; 10]).unwrap()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_stream_may_hold_one_file_after_another() {
    let mut stream = Vec::new();
    file::to_writer("first", &mut stream).unwrap();
    file::to_writer(&2u8, &mut stream).unwrap();
    let mut stream = stream.as_slice();
    assert_eq!(file::from_reader::<String>(&mut stream).unwrap(), "first");
    assert_eq!((file::from_reader::<u8>(&mut stream).unwrap(), stream.len()), (2, 0));
}

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("save");
    file::save(&path, &v1::Player { team: 1 }).unwrap();
    assert_eq!(file::save(&path, &v1::Player { team: 9 }).unwrap_err().kind(), ErrorKind::OutOfDomain);
    let full_disk = file::replace(&path, |new| {
        new.write_all(b"half")?;
        assert_eq!(file::load::<v1::Player>(&path).unwrap().team, 1, "a crash now would leave the old file");
        Err(io::Error::from(io::ErrorKind::StorageFull))
    });
    assert_eq!(full_disk.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert_eq!(file::load::<v1::Player>(&path).unwrap().team, 1);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn an_error_names_the_file_and_keeps_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("missing").join("save");
    for error in [file::load::<u8>(&path).unwrap_err(), file::save(&path, &1u8).unwrap_err()] {
        assert!(error.to_string().starts_with(&path.display().to_string()), "{error}");
        assert_eq!(io::Error::from(error).kind(), io::ErrorKind::NotFound);
    }
    assert_eq!(file::save(folder.path(), &1u8).unwrap_err().kind(), ErrorKind::Io);
}

#[cfg(unix)]
#[test]
fn saving_follows_links_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    symlink("real", &link).unwrap();
    file::save(&link, &1u8).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    file::save(&link, &2u8).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    fs::set_permissions(&real, fs::Permissions::from_mode(0o440)).unwrap();
    assert_eq!(file::save(&link, &3u8).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(file::load::<u8>(&real).unwrap(), 2);
}

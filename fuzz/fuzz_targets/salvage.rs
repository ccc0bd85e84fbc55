//! Salvage and seeking: no input does harm, and damage never gives a wrong record or a wrong number.
#![no_main]

use std::io::Cursor;

use gamecodec::file::{self, Format};
use gamecodec_fuzz::{LIMITS, edit, next_value};

/// Its number, and a payload.
type Record = (u8, u32);

fn try_everything(format: &Format<Record>, bytes: &[u8], number: u8) {
    // A forged block may claim millions of records.
    format.salvage_reader(Cursor::new(bytes)).map(|reader| reader.take(999).count()).ok();
    let mut copy = Vec::new();
    if file::salvage(Cursor::new(bytes), &mut copy).is_ok() {
        assert!(file::salvage(Cursor::new(copy), Vec::new()).unwrap().skipped.is_empty());
    }
    if let Ok(mut reader) = format.reader(Cursor::new(bytes)) {
        reader.record_count().ok();
        reader.seek_record(number.into()).and_then(|()| reader.poll()).ok();
    }
}

/// Mends the checksum of the index, so that damage reaches its parser.
fn reseal_index(file: &mut [u8], offset: usize) {
    let end = file.len() - 20;
    let checked = [&(offset as u64).to_be_bytes(), &file[offset + 12..end]].concat();
    file[end..end + 4].copy_from_slice(&crc32fast::hash(&checked).to_be_bytes());
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let format = Format::<Record>::new().with_limits(LIMITS);
    try_everything(&format, data, 3);

    let mut edits = data;
    let Some((payloads, [is_adaptive, is_indexed], [flushes, number, at, deleted, inserted])) =
        next_value::<(Vec<u32>, [bool; 2], [u8; 5])>(&mut edits)
    else {
        return;
    };
    let records: Vec<Record> = (0..=u8::MAX).zip(payloads).collect();
    let written = if is_adaptive { format.clone().adaptive() } else { format.clone() };
    let mut writer = if is_indexed { written.indexed() } else { written }.writer(Vec::new()).unwrap();
    for record in &records {
        writer.write(record).unwrap();
        if flushes >> (record.0 % 8) & 1 == 1 {
            writer.flush().unwrap();
        }
    }
    let mut sound = writer.finish().unwrap();

    // One byte that was chosen freely is always noticed. Many could make up a checksum.
    let (mut damaged, start) = (sound.clone(), usize::from(at) * sound.len() / 256);
    damaged.splice(start..sound.len().min(start + usize::from(deleted)), vec![0; inserted.into()]);
    edit(&mut damaged, &edits[..edits.len().min(3)]);
    // Without its header, a file's coding can only be guessed.
    if damaged.starts_with(&sound[..20]) {
        let mut reader = format.salvage_reader(Cursor::new(&damaged)).unwrap();
        let found: Vec<Record> = reader.by_ref().map(Result::unwrap).collect();
        assert!(found.is_sorted_by(|a, b| a < b) && found.iter().all(|record| records.contains(record)));
        assert!(found == records || !reader.skipped().is_empty());
        for lost in reader.skipped().iter().filter_map(|skipped| skipped.records()) {
            assert!(found.iter().all(|record| !lost.contains(&record.0.into())));
        }
        let mut reader = format.reader(Cursor::new(&damaged)).unwrap();
        if let Ok(Some(record)) = reader.seek_record(number.into()).and_then(|()| reader.poll()) {
            assert_eq!(record, records[usize::from(number)]);
        }
    }
    try_everything(&format, &damaged, number);

    if is_indexed {
        let end = sound.len() - 24;
        let offset = end - 8 - u32::from_be_bytes(*sound[end..].first_chunk().unwrap()) as usize;
        edit(&mut sound[offset + 16..end], edits);
        reseal_index(&mut sound, offset);
        try_everything(&format, &sound, number);
    }
});

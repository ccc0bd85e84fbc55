//! Checked files: damage never gives a wrong value, and what lies behind a mended checksum does no harm.
#![no_main]

use gamecodec::GameCodec;
use gamecodec::file::Format;
use gamecodec_fuzz::{LIMITS, edit, next_value, reseal};

#[derive(Clone, Debug, GameCodec, PartialEq)]
#[game(extensible)]
struct Record {
    id: u32,
    name: String,
    #[game(since = 1)]
    tags: Vec<u8>,
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let format = Format::<Record>::new().with_limits(LIMITS);
    format.from_slice(data).ok();
    format.reader(data).map(Iterator::count).ok();

    let mut edits = data;
    let Some((records, cut, flushes)) = next_value::<(Vec<Record>, u8, u8)>(&mut edits) else { return };
    let mut writer = format.writer(Vec::new()).unwrap();
    for (index, record) in records.iter().enumerate() {
        writer.write(record).unwrap();
        if flushes >> (index % 8) & 1 == 1 {
            writer.flush().unwrap();
        }
    }
    let mut stream = writer.finish().unwrap();
    // One changed byte is always noticed. Many could make up a checksum.
    edit(&mut stream, &edits[..edits.len().min(3)]);
    stream.truncate(stream.len().saturating_sub(cut.into()));
    if let Ok(reader) = format.reader(stream.as_slice()) {
        let read: Vec<_> = reader.collect();
        let whole: Vec<Record> = read.iter().map_while(|record| record.as_ref().ok().cloned()).collect();
        assert!(records.starts_with(&whole) && (whole == records || whole.len() < read.len()));
    }

    let Some(record) = records.first() else { return };
    let mut file = format.to_vec(record).unwrap();
    edit(&mut file, &edits[..edits.len().min(3)]);
    assert!(format.from_slice(&file).ok().is_none_or(|read| read == *record));
    edit(&mut file, edits);
    reseal(&mut file);
    format.from_slice(&file).ok();
});

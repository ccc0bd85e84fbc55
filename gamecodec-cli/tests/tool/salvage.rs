use super::*;

#[test]
fn a_new_file_has_the_sound_records_and_the_old_one_is_untouched() {
    let (tool, mut file) = (Tool::of::<u8>(), described(&[7_u8, 8, 9]));
    let second = file.len() - 16 - 2 * 17;
    file.remove(second + 12);
    tool.save("log", &file);
    let output = tool.run("salvage log -o new", "");
    let report = format!(
        "note: skipped bytes {second}..{}: records 1..2 are lost\nnote: copied 2 records\n",
        second + 16
    );
    assert_eq!((output.status.code(), String::from_utf8(output.stderr).unwrap()), (Some(0), report));
    assert_eq!(tool.load("new"), described(&[7_u8, 9]));
    assert_eq!(tool.bytes("salvage - -o -", &file), tool.load("new"));

    tool.fails("salvage log -o new", "", "it exists");
    tool.fails("salvage log -o log --force", "", "also an input");
    assert_eq!(tool.load("log"), file);
}

#[test]
fn a_lost_header_needs_the_type() {
    let (tool, file) = (Tool::of::<Player>(), described(&players()));
    tool.save("log", [&[0; 64], &file[64..]].concat());
    tool.fails("salvage log -o new", "", "give --type");
    tool.fails("salvage - --type type.json -o new", "some notes", "no block in it decodes");
    assert!(!tool.path("new").exists());
    assert_eq!(tool.bytes("salvage log --type type.json -o -", ""), file);
}

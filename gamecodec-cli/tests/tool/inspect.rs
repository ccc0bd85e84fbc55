use super::*;

#[test]
fn info_shows_the_type_the_counts_and_the_sizes() {
    let (tool, file) = (Tool::of::<Player>(), described(&players()));
    let code: usize = players().iter().map(|player| gamecodec::to_vec(player).unwrap().len()).sum();
    let info = tool.text("info -", &file);
    let expected = [
        "type         Player\n",
        &format!("fingerprint  {}\n", gamecodec::Schema::of::<Player>().fingerprint()),
        "holds        2 records in 2 blocks\ncoding       plain\n",
        &format!("size         {} bytes, of which the values take {code}\n", file.len()),
        "Player = struct {\n    name: String,\n    health: u8 in 0..=100,\n    role: Role,\n    home: Option<Point>,",
        "    x: i16,\n",
    ];
    expected.iter().for_each(|part| assert!(info.contains(part), "{part} is not in {info}"));

    let info = tool.text("info -", Format::new().adaptive().to_vec(&players()).unwrap());
    assert!(info.contains("no description") && info.contains("1 value\ncoding       adaptive"), "{info}");
    let torn = tool.fails("info -", &file[..file.len() - 18], "cut short");
    assert!(String::from_utf8(torn).unwrap().contains("1 record in 1 block"));
}

#[test]
fn check_notices_any_cut_or_changed_byte() {
    let tool = Tool::of::<u8>();
    assert_eq!(tool.text("check -", described(&players())), "ok: 2 records\n");
    for file in [file_of(Format::new(), &[7_u8]), gamecodec::file::to_vec(&7_u8).unwrap()] {
        assert!(tool.text("check -", &file).contains("by checksum only"));
        for at in 0..file.len() {
            let mut changed = file.clone();
            changed[at] ^= 0x10;
            tool.fails("check -", changed, "error: standard input: ");
            tool.fails("check -", &file[..at], "error: standard input: ");
        }
        tool.fails("check -", [&file[..], &[0]].concat(), "damaged");
    }
}

#[test]
fn explain_shows_what_the_library_does() {
    let (tool, players) = (Tool::of::<Player>(), players());
    let table = |player| gamecodec::explain(player).unwrap().to_string().trim_end().to_owned() + "\n";
    let message = gamecodec::to_vec(&players[0]).unwrap();
    assert_eq!(tool.text("explain --type type.json -", &message), table(&players[0]));
    assert_eq!(tool.text("explain - --record 2", described(&players)), table(&players[1]));
    tool.fails("explain - --record 3", described(&players), "it holds 2 records");
    let start = tool.fails("explain --type type.json -", &message[..message.len() - 2], "Player.tags");
    assert!(String::from_utf8(start).unwrap().contains("health"));
}

#[test]
fn describe_gives_the_stored_description() {
    let tool = Tool::of::<Player>();
    assert_eq!(tool.bytes("describe -", described(&players())), tool.load("type.json"));
    tool.fails("describe -", file_of(Format::new(), &players()), "stores no description");
}

use super::*;

const PACK: &str = "pack --type type.json - -o -";

#[test]
fn awkward_values_survive_dump_then_pack() {
    let (tool, file) = (Tool::of::<Awkward>(), described(&awkward()));
    for format in ["json", "csv", "raw-csv"] {
        let text = tool.text(&format!("dump - --format {format}"), &file);
        let again: Vec<Awkward> = records_of(&tool.bytes(&format!("{PACK} --format {format}"), &text));
        assert_eq!(gamecodec::to_vec(&again).unwrap(), gamecodec::to_vec(&awkward()).unwrap(), "{text}");
    }
}

#[test]
fn files_have_the_bytes_that_rust_writes() {
    let tool = Tool::of::<Player>();
    let formats = [
        ("", Format::new().described()),
        (" --adaptive", Format::new().described().adaptive()),
        (" --columns --level 12", Format::new().columns().with_level(12)),
        (" --no-description", Format::new()),
    ];
    for (options, format) in formats {
        let mut writer = format.writer(Vec::new()).unwrap();
        players().iter().for_each(|player| writer.write(player).unwrap());
        assert_eq!(tool.bytes(&format!("{PACK}{options}"), json_lines(&players())), writer.finish().unwrap());
        let one = tool.bytes(&format!("{PACK} --value{options}"), json_lines(&players()[..1]));
        assert_eq!(one, format.to_vec(&players()[0]).unwrap());
    }
    tool.fails(&format!("{PACK} --message"), json_lines(&players()), "more than one value");
    tool.fails(&format!("{PACK} --value"), "\n", "no value");
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let wide = |text: &str| {
        [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
    };
    [text.into(), marked.clone().into()].into_iter().chain(wide(text)).chain(wide(&marked)).collect()
}

#[test]
fn json_is_taken_as_people_save_it() {
    let (tool, lines) = (Tool::of::<Player>(), json_lines(&players()));
    let pretty = serde_json::to_string_pretty(&players()).unwrap();
    let texts = [
        serde_json::to_string(&players()).unwrap(),
        pretty.replace('\n', "\r\n"),
        lines.trim_end().to_owned(),
        lines.replace('\n', "\r"),
        format!("\n{}\x1a", lines.replace('\n', " \r\n\r\n\u{feff}")),
        players().iter().map(|player| serde_json::to_string_pretty(player).unwrap()).collect(),
    ];
    for input in texts.iter().flat_map(|text| encodings(text)) {
        assert_eq!(records_of::<Player>(&tool.bytes(PACK, &input)), players(), "{input:?}");
    }
    for empty in ["", "\n", " [ ]\n"] {
        assert_eq!(records_of::<Player>(&tool.bytes(PACK, empty)), []);
    }
    let expected = tool.bytes(PACK, &lines);
    let description = String::from_utf8(tool.load("type.json")).unwrap().replace('\n', "\r\n");
    for saved in encodings(&description).into_iter().chain([described(&players())]) {
        tool.save("type.json", saved);
        assert_eq!(tool.bytes(PACK, &lines), expected);
    }
}

#[test]
fn records_may_lie_across_the_pieces_that_are_read() {
    let records: Vec<String> = (0..40).map(|count| "é\u{1F600}\\\"".repeat(count * 50)).collect();
    for input in encodings(&serde_json::to_string(&records).unwrap()) {
        assert_eq!(records_of::<String>(&Tool::of::<String>().bytes(PACK, input)), records);
    }
}

#[test]
fn an_array_may_be_a_record_or_all_of_them() {
    let pairs = Tool::of::<(u8, u8)>();
    for input in ["[1,2]\n[3,4]", "[ [1,2],[3,4]]"] {
        assert_eq!(records_of::<(u8, u8)>(&pairs.bytes(PACK, input)), [(1, 2), (3, 4)]);
    }
    let lists = Tool::of::<Vec<Vec<u16>>>();
    let read =
        |options: &str, input| records_of::<Vec<Vec<u16>>>(&lists.bytes(&format!("{PACK}{options}"), input));
    assert_eq!(read("", "[]"), [Vec::<Vec<u16>>::new()]);
    assert_eq!(read("", "[[[1]],[[2]]]"), [[[1]], [[2]]]);
    assert_eq!(read("", "[[],[]]").len(), 1);
    assert_eq!(read(" --array", "[[],[]]").len(), 2);
    lists.fails(PACK, "[[],[[1]]]", "give --array");
    assert_eq!(records_of::<i8>(&Tool::of::<i8>().bytes(PACK, "[1,-2]")), [1, -2]);
}

#[test]
fn a_bad_value_is_reported_with_its_line_field_and_constraint() {
    let (tool, lines) = (Tool::of::<Player>(), json_lines(&players()));
    let pretty = serde_json::to_string_pretty(&players()).unwrap();
    let cases = [
        (
            lines.replace(":0,", ":140,").replace('\n', "\r\n\r\n"),
            "line 3 (record 2): Player.health: 140 is outside 0..=100",
        ),
        (
            pretty.replace(": 80", ": 101").replace('\n', "\r"),
            "line 4 (record 1): Player.health: 101 is outside 0..=100",
        ),
        (
            pretty.replace(": 2", ": \"x\""),
            "line 7 (record 1): Player.role::Admin.level: expected an integer",
        ),
        (pretty.replace("\"a\"", "7"), "line 15 (record 1): Player.tags[0]: expected a string"),
        (lines.replace("\"health\":0,", ""), "line 2 (record 2): Player.health: the field is missing"),
        (lines.replace(":0,", ":0 "), "line 2, column 25 (record 2): this is not JSON"),
        (lines.replacen("]}\n", "]\n", 1), "line 2, column 1 (record 1): this is not JSON"),
        (pretty[..pretty.len() - 1].to_owned(), "ends before the array's `]`"),
        (format!("{pretty}\n{lines}"), "goes on after the array"),
        (lines.replace("0.5", "NaN"), "put a number that is not finite in quotes"),
        ("name,health\n".to_owned(), "--format csv"),
    ];
    for (input, expected) in cases {
        tool.fails(PACK, input, expected);
    }
    tool.fails(PACK, [lines.as_bytes(), b"\"Zo\xEB\""].concat(), "line 3: the text is not valid UTF-8");
}

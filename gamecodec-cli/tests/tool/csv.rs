use super::*;

const PACK: &str = "pack --type type.json --format csv - -o -";
const TABLE: &str = r#"name,health,role,role.Admin.level,home.x,home.y,tags
Zoë,80,Admin,2,-3,0.5,"[""a"",""]}\\""]"
Bo,0,Guest,,,,[]
"#;

#[test]
fn nested_records_spread_over_columns() {
    let tool = Tool::of::<Vec<Player>>();
    assert_eq!(tool.text("dump - --format raw-csv", described(&players())), TABLE);
    tool.bytes("dump - -o list.CSV", Format::new().described().to_vec(&players()).unwrap());
    assert_eq!(tool.load("list.CSV"), format!("\u{feff}{TABLE}").as_bytes());
    let file = tool.bytes("pack --type type.json list.CSV --value -o -", "");
    assert_eq!(gamecodec::file::from_slice::<Vec<Player>>(&file).unwrap(), players());

    let chain = Chain { next: Some(Chain { next: None }.into()) };
    assert_eq!(tool.text("dump - --format raw-csv", described(&[chain])), "next\n\"{\"\"next\"\":null}\"\n");
}

#[test]
fn text_stays_text_in_a_spreadsheet() {
    let marked = [
        "=1+1",
        "+1",
        "-x",
        "@SUM(A1)",
        "＝1",
        "'a",
        "007",
        "1e5",
        "1.10",
        "50%",
        "$5",
        "(5)",
        "1/2",
        "2024-01-02",
        "12:30 PM",
        "MARCH1",
        "SEPT2",
        "1-Mar",
        "true",
        "#N/A",
        "12345678901234567890",
    ];
    let plain = ["Ada", "May", "a=b", "A1", "mars2", "GET /1", "it's"];
    let texts =
        Vec::from_iter(marked.iter().chain(&plain).chain(&[" =1", "a;=1"]).map(|text| text.to_string()));
    let (tool, file) = (Tool::of::<String>(), described(&texts));
    let table = tool.text("dump - --format csv", &file);
    let rows = marked.map(|text| format!("'{text}\n")).concat() + &plain.join("\n");
    assert_eq!(table, format!("\u{feff}value\n{rows}\n\"' =1\"\n\"a;=1\"\n"));
    assert_eq!(records_of::<String>(&tool.bytes(PACK, &table)), texts);
    assert!(tool.text("dump - --format raw-csv", &file).starts_with("value\n=1+1\n"));

    let numbers = described(&[(-999_999_999_999_999_i64, 1_000_000_000_000_001_u64, f32::NEG_INFINITY)]);
    let expected = "\u{feff}0,1,2\n-999999999999999,'1000000000000001,'-Infinity\n";
    assert_eq!(tool.text("dump - --format csv", numbers), expected);
}

#[test]
fn a_row_of_missing_values_is_a_record() {
    let (tool, records) = (Tool::of::<Option<String>>(), [None, Some(String::new()), None]);
    let all_in_quotes = tool.bytes(PACK, "\"value\"\n\"\"\n");
    assert_eq!(records_of::<Option<String>>(&all_in_quotes), [None]);
    let table = tool.text("dump - --format csv", described(&records));
    assert_eq!(records_of::<Option<String>>(&tool.bytes(PACK, table)), records);
}

#[test]
fn csv_is_taken_as_spreadsheets_save_it() {
    let tool = Tool::of::<Player>();
    let tables = [
        "Name, Health, Role, Tags\n  \nBo, 0.0, Guest, \"[]\"\n",
        "sep=;\r\nhealth;name;role;tags;\r\n\r\n 0 ;Bo;Guest;[];\r\n;;;;\r\n",
        "name\thealth\trole\ttags\thome.x\thome.y\r\"Bo\"\t\"0\"\tGuest\t[]\t\"\"\t\"\"",
    ];
    for table in tables {
        assert_eq!(records_of::<Player>(&tool.bytes(PACK, table)), players()[1..]);
    }
    let cases = [
        ("Bo,0", "Bo,140", "line 3: Player.health: 140 is outside 0..=100"),
        ("Bo,0", "Bo,1.000", "line 3: health: expected an integer in plain digits"),
        ("Guest,", "Guest,4", "line 3: role is \"Guest\", so the columns of Admin must be empty"),
        ("Bo,0", "Bo", "line 3: the row has 6 cells"),
        ("[]\n", "[],7\n", "line 3: cell 8 is in no named column"),
        ("Bo", "\"Bo", "line 3: a quote is never closed"),
        ("health", "hp", "line 1: there is no column \"hp\""),
    ];
    for (old, new, expected) in cases {
        tool.fails(PACK, TABLE.replace(old, new), expected);
    }
}

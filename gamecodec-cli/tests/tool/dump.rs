use gamecodec::adaptive::{self, Model};
use gamecodec::{Codec, Limits};

use super::*;

#[test]
fn files_of_every_kind_give_the_json_of_serde() {
    let (tool, lines) = (Tool::of::<Player>(), json_lines(&players()));
    for format in [Format::new(), Format::new().adaptive()] {
        assert_eq!(tool.text("dump -", file_of(format.clone().described(), &players())), lines);
        assert_eq!(tool.text("dump --type type.json -", file_of(format.clone(), &players())), lines);
        let one = format.clone().described().to_vec(&players()[0]).unwrap();
        assert_eq!(tool.text("dump -", one), json_lines(&players()[..1]));
        tool.fails("dump -", file_of(format, &players()), "give one with --type");
    }
    assert_eq!(tool.text("dump -", described::<Player>(&[])), "");
}

#[test]
fn messages_of_every_coding_go_both_ways() {
    let (tool, player) = (Tool::of::<Player>(), &players()[0]);
    let (model, line) = (Model::train(&players()).unwrap(), json_lines(&[player]));
    tool.save("model", model.to_bytes());
    let codings = [
        ("--message", gamecodec::to_vec(player)),
        ("--message --adaptive", adaptive::to_vec(player)),
        ("--model model", model.to_vec(player)),
    ];
    for (options, message) in codings.map(|(options, message)| (options, message.unwrap())) {
        assert_eq!(tool.text(&format!("dump --type type.json {options} -"), &message), line);
        assert_eq!(tool.bytes(&format!("pack --type type.json {options} - -o -"), &line), message);
    }
    let message = gamecodec::to_vec(player).unwrap();
    assert_eq!(tool.text("dump --type type.json -", &message), line);
    tool.fails("dump -", &message, "bare message with --type");
    tool.fails("dump --type type.json -", &message[..3], "read as a bare message: Player.name");
}

#[test]
fn a_message_may_start_as_a_file_does() {
    let text = Tool::of::<[u8; 4]>().text("dump --type type.json --message -", gamecodec::file::MAGIC);
    assert_eq!(text, "[137,71,65,77]\n");
}

#[test]
fn a_wrong_description_is_refused() {
    let tool = Tool::of::<Point>();
    tool.fails("dump --type type.json -", described(&players()), "give --type the description that it was");
    tool.save("records.json", json_lines(&players()));
    tool.fails(
        "dump --type records.json -",
        described(&players()),
        "records.json: this is not a description",
    );
    tool.fails("dump --type - -", "", "cannot both come from standard input");
    tool.fails("dump missing", "", "cannot read missing");
    assert_eq!(tool.run("dump", "").status.code(), Some(2));
}

#[test]
fn a_torn_or_damaged_file_gives_its_whole_records_and_fails() {
    let (tool, whole, first) = (Tool::of::<Player>(), described(&players()), json_lines(&players()[..1]));
    let (torn, mut damaged) = (&whole[..whole.len() - 18], whole.clone());
    damaged[whole.len() - 21] ^= 1;
    assert_eq!(tool.fails("dump -", torn, "cut short"), first.as_bytes());
    assert_eq!(tool.fails("dump -", &damaged, "damaged from byte"), first.as_bytes());
    tool.fails("dump - -o out", torn, "nothing was written");
    assert!(!tool.path("out").exists());
    tool.fails("dump -", [&whole[..], &whole].concat(), "damaged");
}

#[test]
fn appended_records_of_a_later_version_keep_their_fields() {
    #[derive(GameCodec)]
    #[game(extensible)]
    struct Old {
        a: u8,
    }
    #[derive(GameCodec)]
    #[game(extensible)]
    struct New {
        a: u8,
        #[game(since = 2)]
        b: u8,
    }
    let tool = Tool::of::<New>();
    tool.save("log", described(&[Old { a: 1 }]));
    let mut writer = Format::new().described().append(tool.path("log")).unwrap();
    writer.write(&New { a: 2, b: 3 }).unwrap();
    writer.finish().unwrap();
    assert_eq!(tool.text("dump log", ""), "{\"a\":1}\n{\"a\":2,\"b\":3}\n");
    tool.fails("dump log --format csv", "", "describe --last");
    assert_eq!(tool.bytes("describe log --last", ""), tool.load("type.json"));
    assert_eq!(tool.text("dump log --format raw-csv --type type.json", ""), "a,b\n1,0\n2,3\n");
}

#[test]
fn the_limits_can_be_raised() {
    let tool = Tool::of::<Chain>();
    let chain = (0..1500).fold(Chain { next: None }, |next, _| Chain { next: Some(next.into()) });
    let limits = Limits::new().with_depth(2000);
    let file = Format::new().with_limits(limits).described().to_vec(&chain).unwrap();
    tool.fails("dump -", &file, "--max-depth");
    let json = tool.text("dump - --max-depth none", &file);
    tool.fails("pack --type type.json - --message -o -", &json, "--max-depth");
    let message = tool.bytes("pack --type type.json - --message -o - --max-depth 2_000", &json);
    assert_eq!(message, Codec::new().with_limits(limits).to_vec(&chain).unwrap());

    let (tool, units) = (Tool::of::<Vec<()>>(), gamecodec::to_vec(&vec![(); 1000]).unwrap());
    tool.fails("check --type type.json - --max-memory 0", &units, "--max-memory");
    assert_eq!(tool.text("check --type type.json - --max-memory 1", &units), "ok: 1 value\n");
}

#[test]
fn a_name_that_promises_tabs_is_refused() {
    Tool::of::<Player>().fails("dump - -o players.tsv", described(&players()), "name the file .csv");
}

#[test]
fn bytes_after_a_message_point_to_its_type() {
    Tool::of::<u8>().fails("dump --type type.json -", [1, 2], "is this the description");
}

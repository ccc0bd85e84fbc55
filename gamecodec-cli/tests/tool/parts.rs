//! Some fields, some records, and a file that is still being written.

use std::io::{BufRead, BufReader};

use super::*;

#[test]
fn fields_are_chosen_in_files_lists_and_messages() {
    let (tool, players) = (Tool::of::<Player>(), players());
    let lines = "{\"health\":80,\"name\":\"Zoë\"}\n{\"health\":0,\"name\":\"Bo\"}\n";
    for format in [Format::new(), Format::new().adaptive(), Format::new().columns()] {
        assert_eq!(tool.text("dump - --fields health,name", file_of(format.described(), &players)), lines);
    }
    let message = gamecodec::to_vec(&players[1]).unwrap();
    assert_eq!(tool.text("dump - --type type.json --fields name", message), "{\"name\":\"Bo\"}\n");
    for file in [described(&players), Format::new().described().to_vec(&players).unwrap()] {
        let table = tool.text("dump - --fields home --fields name --format raw-csv", &file);
        assert_eq!(table.lines().collect::<Vec<_>>(), ["home.x,home.y,name", "-3,0.5,Zoë", ",,Bo"]);
        tool.fails("dump - --fields age", file, "no field \"age\"; it has name, health, role, home, tags");
    }
    tool.fails("dump - --fields a", described(&[1_u8]), "no fields");
}

#[test]
fn a_range_of_records_is_read_from_a_file_or_a_pipe() {
    let tool = Tool::of::<u8>();
    let file = tool.bytes("pack --type type.json --indexed - -o -", "0 1 2 3 4 5");
    tool.save("log", &file);
    for input in ["log", "-"] {
        let dump = |options: &str| tool.text(&format!("dump {input} {options}"), &file).replace('\n', "");
        assert_eq!([dump("--skip 4"), dump("--limit 2"), dump("--skip 1 --limit 3")], ["45", "01", "123"]);
        assert_eq!([dump("--skip 6"), dump("--skip 99"), dump("--limit 0")], ["", "", ""]);
    }
    let columns = tool.bytes("pack --type type.json --columns - -o -", "0 1 2");
    assert!(
        tool.text("info -", &columns).contains("columns, indexed") && records_of::<u8>(&columns) == [0, 1, 2]
    );
    tool.fails("dump - --skip 1", Format::new().described().to_vec(&1_u8).unwrap(), "one value");
}

#[test]
fn the_index_spares_reading_the_other_blocks() {
    let (tool, mut file) = (Tool::of::<u8>(), file_of(Format::new().described().indexed(), &[7_u8, 8, 9]));
    tool.save("log", &file);
    let info = tool.text("info log", "");
    assert!(info.contains("3 records in 3 blocks\ncoding       plain, indexed\n"), "{info}");
    assert_eq!(tool.text("info -", &file), info);

    let first = described::<u8>(&[]).len() - 16;
    file[first] ^= 1;
    tool.save("log", &file);
    assert_eq!((tool.text("info log", ""), tool.text("dump log --skip 1", "")), (info, "8\n9\n".into()));
    tool.fails("check log", "", "damaged");
    tool.save("log", &file[..first + 5]);
    tool.fails("info log", "", "cut short");
    tool.fails("dump log --skip 1", "", "cut short");
}

#[test]
fn follow_gives_each_record_when_it_is_written() {
    let (tool, format) = (Tool::of::<u8>(), Format::<u8>::new().described().indexed());
    let mut log = format.create(tool.path("log")).unwrap();
    let mut child = tool.command("dump log --follow --skip 1 --limit 3").spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    [1, 2].iter().try_for_each(|record| log.write(record)).and_then(|()| log.flush()).unwrap();
    assert_eq!(lines.next().unwrap(), "2");
    drop(log);
    for record in [3, 4] {
        format.append(tool.path("log")).unwrap().write(&record).unwrap();
        assert_eq!(lines.next().unwrap(), record.to_string());
    }
    assert!(lines.next().is_none() && child.wait().unwrap().success());
    tool.fails("dump log --follow -o out", "", "--limit");
}

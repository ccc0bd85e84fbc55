use std::io::{BufRead, BufReader};

use super::*;

#[test]
fn an_output_is_whole_and_replaces_nothing_unasked() {
    let (tool, lines) = (Tool::of::<Player>(), json_lines(&players()));
    tool.save("in.json", &lines);
    tool.save("out", "old");
    tool.fails("pack --type type.json in.json -o out", "", "pass --force");
    tool.fails("pack --type type.json - -o out --force", format!("{lines}{{}}"), "line 3");
    tool.fails("pack --type type.json - -o new", format!("{lines}{{}}"), "line 3");
    tool.fails("pack --type type.json in.json -o ./in.json --force", "", "is also an input");
    tool.fails("pack --type type.json in.json -o no/out", "", "its folder does not exist");
    assert_eq!(tool.load("out"), b"old");
    assert_eq!(std::fs::read_dir(tool.path("")).unwrap().count(), 3);
    tool.bytes("pack --type type.json in.json -o out --force", "");
    assert_eq!(records_of::<Player>(&tool.load("out")), players());
}

#[test]
fn a_stream_that_pack_gave_up_on_does_not_pass_for_a_whole_file() {
    let tool = Tool::of::<u8>();
    tool.fails("check -", tool.fails("pack --type type.json - -o -", "1\n256\n", "line 2"), "cut short");
}

#[test]
fn records_come_out_before_the_input_ends() {
    let (tool, file) = (Tool::of::<u8>(), described(&[7_u8]));
    let mut child = tool.command("dump -").spawn().unwrap();
    let (start, end_mark) = file.split_at(file.len() - 16);
    child.stdin.as_mut().unwrap().write_all(start).unwrap();
    assert_eq!(BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(), "7");
    child.stdin.take().unwrap().write_all(end_mark).unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let tool = Tool::of::<Player>();
    for (arguments, input) in
        [("dump -", described(&players())), ("pack --type type.json - -o -", b"[]".into())]
    {
        let mut child = tool.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(&input).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[cfg(unix)]
#[test]
fn what_is_made_of_private_data_is_private() {
    use std::os::unix::fs::PermissionsExt;

    let tool = Tool::of::<Player>();
    tool.save("log", described(&players()));
    std::fs::set_permissions(tool.path("log"), PermissionsExt::from_mode(0o600)).unwrap();
    tool.bytes("dump log -o out", "");
    assert_eq!(tool.path("out").metadata().unwrap().permissions().mode() & 0o077, 0);
}

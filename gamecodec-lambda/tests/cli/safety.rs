//! The tool on files that matter to their owner.

use crate::Folder;

const SHOP: &[u8] = b"<shop><item id='1'>Tea</item><item id='2'/></shop>";

fn shop() -> Folder {
    let folder = Folder::with(&[("shop.xml", SHOP), ("copy.xml", SHOP), ("empty", b"")]);
    for _ in 0..2 {
        assert!(folder.pipe("compress shop.xml --input xml -o shop.gcl", b"").status.success());
    }
    folder
}

#[test]
fn bare_elements_replace_a_file_only_by_force() {
    let folder = shop();
    folder.refuses("decompress shop.gcl -o shop.xml", "--force");
    folder.refuses("compress shop.xml --input xml -o copy.xml", "--force");
    folder.refuses("transform shop.gcl --replace item thing -o shop.xml", "--force");
    for out in ["new", "empty", "shop.xml --force"] {
        folder.run(&format!("decompress shop.gcl -o {out}"));
        assert_eq!(folder.read(out.trim_end_matches(" --force")), b"<shop><item/><item/></shop>\n");
    }
}

#[test]
fn a_path_is_counted_or_refused() {
    let folder = shop();
    assert_eq!(folder.run("query shop.gcl --count shop/item"), "1\n");
    assert_eq!(folder.run("query shop.gcl --count-ends shop/item"), "2\n");
    folder.refuses("query shop.gcl --count item[@id]", "a predicate");
}

#[test]
fn a_file_that_is_no_program_is_called_that() {
    let other = gamecodec::file::to_vec(&7_u8).unwrap();
    let files: [(&str, &[u8]); 6] = [
        ("words", b"red cat sat\n"),
        ("repeats", b"the cat and the hat\n"),
        ("brackets", b"the cat (the hat) cat\n"),
        ("xml", SHOP),
        ("png", b"\x89PNG\r\n\x1a\n"),
        ("other", &other),
    ];
    let folder = Folder::with(&files);
    for (name, _) in files {
        folder.refuses(&format!("query {name} --count cat"), "not a program");
    }
    assert_eq!(folder.pipe("query - --count cat", b"red cat sat").stdout, b"1\n");
}

#[test]
fn an_input_too_large_for_the_memory_is_refused() {
    let folder = Folder::with(&[("big", "(a) ".repeat(25_000).as_bytes())]);
    let refusal = "it needs 7 MB of memory or more, and the limit is 1 MB";
    folder.refuses("compress big -o p --max-memory 1", refusal);
    folder.refuses("show big --max-memory 1", refusal);
    folder.refuses("compress big --input words -o p --max-memory 1", refusal);
    folder.run("compress big -o p --max-memory 7");
}

#[cfg(target_os = "linux")]
#[test]
fn the_limit_is_what_the_process_can_get() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.0.path().join("big")).unwrap().set_len(100_000_000).unwrap();
    for input in ["big", "- < big"] {
        let line = format!("ulimit -v 4000000; exec \"$0\" compress {input} -o p");
        let mut shell = std::process::Command::new("sh");
        let output =
            shell.args(["-c", &line, env!("CARGO_BIN_EXE_gamecodec-lambda")]).current_dir(&folder.0).output();
        let output = output.unwrap();
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains("--max-memory")
        );
    }
}

#[cfg(unix)]
#[test]
fn an_output_is_no_more_readable_than_its_input() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with(&[("secret", b"abab"), ("shared", b"abab"), ("old", b"old")]);
    let mode = |name: &str| fs::metadata(folder.0.path().join(name)).unwrap().permissions().mode() & 0o777;
    for (name, mode) in [("secret", 0o400), ("shared", 0o644), ("old", 0o664)] {
        fs::set_permissions(folder.0.path().join(name), Permissions::from_mode(mode)).unwrap();
    }
    folder.run("compress shared -o old");
    assert_eq!(mode("old"), 0o664);
    for line in
        ["compress secret -o p", "transform p --replace a b -o q", "recompress q -o r", "decompress r -o old"]
    {
        folder.run(line);
        assert_eq!(mode(line.rsplit(' ').next().unwrap()), 0o600, "{line}");
    }
}

//! Comparing, recompressing, and the versions of the file.

use crate::{FIBONACCI, Folder};

#[test]
fn version_2_is_asked_for_and_read_by_every_command() {
    let text = include_bytes!("../golden/version-2.txt");
    let folder = Folder::with(&[("in", text)]);
    folder.run("compress in -o one");
    folder.run("compress in -o two --file-version 2");
    assert!(folder.read("two").len() < folder.read("one").len());
    assert_eq!(folder.run("show two"), folder.run("show one"));
    assert_eq!(folder.run("decompress two -o -").as_bytes(), text);
    for (version, name) in [(1, "old"), (2, "new")] {
        folder.run(&format!("transform two --replace the a -o {name} --file-version {version}"));
        folder.run(&format!("recompress {name} -o converted --file-version {}", 3 - version));
        assert_eq!(folder.read("converted").len() < folder.read(name).len(), version == 1);
        assert_eq!(folder.run("query converted --equals old"), "true\n");
    }
    assert_eq!(folder.run("query two --equals new"), "false\n");
}

#[test]
fn a_program_is_reversed_and_compared() {
    let rules = b"q _ x -> r x (_ e)\nr _ x (done) -> r x (_ done)\nr e (done) -> done";
    let folder = Folder::with(&[("f.lam", FIBONACCI.as_bytes()), ("reverse", rules)]);
    folder.run("transform f.lam --transducer reverse -o once");
    folder.run("transform once --transducer reverse -o twice");
    assert_eq!(folder.run("query f.lam --equals once"), "false\n");
    assert_eq!(folder.run("query f.lam --equals twice"), "true\n");
}

#[test]
fn bytes_are_not_compared_with_words() {
    let folder = Folder::with(&[("in", b"red cat")]);
    folder.run("compress in -o bytes");
    folder.run("compress in -o words --input words");
    folder.refuses("query bytes --equals words", "the same --input");
    folder.refuses("query words --equals bytes", "the same --input");
}

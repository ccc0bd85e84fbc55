//! Bytes, words, S-expressions and XML.

use gamecodec_lambda::program::{ErrorKind, Format, Program, Symbol, Tree};

use crate::{assert_syntax_error, compress, data};

#[test]
fn any_bytes_come_back_through_text_and_file() {
    for bytes in [vec![], b"e".to_vec(), b"\xFF\xFEa\0\r\n".to_vec(), (0..=255).cycle().take(1000).collect()]
    {
        let program = compress(&bytes, Format::Bytes);
        for file in [gamecodec::file::to_vec(&program).unwrap(), program.to_string().into_bytes()] {
            assert_eq!(Program::from_file_bytes(&file).unwrap().to_data().unwrap(), bytes);
        }
    }
}

#[test]
fn words_come_back_and_match_whole() {
    let text = " the cat's  cathedral,\r\n\r\nthe cat sat; café e\n";
    let program = compress(text, Format::Words);
    assert_eq!(data(&program), text);
    assert_eq!(program.count("the cat").unwrap(), 2_u8.into());
    assert_eq!(program.first("cat").unwrap(), Some(2_u8.into()));
    assert!(!program.contains("caf").unwrap());
    assert_eq!(data(&program.replace("cat", "old dog").unwrap()), text.replace("the cat", "the old dog"));
}

#[test]
fn trees_are_written_on_one_line() {
    let program = compress("\u{FEFF}(+ (f)\r\n\r\n (f 1.5 \"a b\") (f #x))\r\n", Format::Tree);
    assert_eq!(data(&program), "(+ f (f 1.5 \"a b\") (f #x))\n");
    assert!(program.contains("+ f \"a b\"").unwrap());
    assert_eq!(data(&program.replace("f", "g").unwrap()), "(+ g (g 1.5 \"a b\") (g #x))\n");
    assert_eq!(
        data(&compress("(c (a (b e)) (a e))", Format::Tree).replace("a b", "").unwrap()),
        "(c e (a e))\n"
    );
}

#[test]
fn a_wide_node_is_kept() {
    let text = format!("(list{})\n", " (p a (q b))".repeat(500));
    let program = compress(&text, Format::Tree);
    assert_eq!((data(&program), program.count("list p").unwrap()), (text, 1_u8.into()));
    assert!(program.term().size() < 1100);
}

#[test]
fn ranks_must_add_up() {
    assert_eq!(Tree::from_preorder([]).unwrap_err().kind(), ErrorKind::NotATree);
    assert_eq!(
        Tree::from_preorder([Symbol::new("a", 2), Symbol::end()]).unwrap_err().kind(),
        ErrorKind::NotATree
    );
    assert_eq!(Tree::from_preorder([Symbol::end(), Symbol::end()]).unwrap_err().kind(), ErrorKind::NotATree);
}

#[test]
fn xml_keeps_its_elements_and_paths_go_down() {
    let text = r#"<?xml version="1.0"?><!DOCTYPE r [<!ENTITY n "name">]><!-- <no/> -->
        <r a="1">&n;<x:p><e/><b>&lt;</b></x:p><![CDATA[<no/>]]><b></b><x:p><b/></x:p></r>"#;
    let program = compress(text, Format::Xml);
    assert_eq!(data(&program), "<r><x:p><e/><b/></x:p><b/><x:p><b/></x:p></r>\n");
    let counts = ["b", "e", "x:p/b", "r b", "e/b"].map(|path| program.count(path).unwrap().to_string());
    assert_eq!(counts, ["3", "1", "2", "1", "0"]);
    assert_eq!(program.first("b").unwrap(), Some(3_u8.into()));
    assert_eq!(data(&program.replace("e", "i").unwrap()), data(&program).replace("<e", "<i"));
    assert_eq!(program.replace("r/b", "i").unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn xml_may_declare_its_encoding() {
    let latin = b"<?xml version='1.0' encoding='ISO-8859-1'?><caf\xE9/>";
    assert_eq!(data(&compress(latin, Format::Xml)), "<café/>\n");
    let wide: Vec<u8> = "\u{FEFF}<?xml version='1.0' encoding='UTF-16'?>\r\n<café/>"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    assert_eq!(data(&compress(wide, Format::Xml)), "<café/>\n");
}

#[test]
fn errors_give_line_and_column() {
    for (format, text, position, words) in [
        (Format::Tree, "", (1, 1), "expected a symbol"),
        (Format::Tree, "(a\n (b e)", (1, 1), "not closed"),
        (Format::Tree, "(a e)\n(a e)", (2, 1), "one tree"),
        (Format::Tree, "((a) e)", (1, 2), "expected a symbol"),
        (Format::Xml, "", (1, 1), "root element"),
        (Format::Xml, "<a>\n  <b></a>", (2, 6), "</b>"),
        (Format::Xml, "<a>\r\n<b/>", (1, 1), "not closed"),
        (Format::Xml, "<a/>\n<a/>", (2, 1), "second root"),
        (Format::Xml, "<a/>\n and", (2, 2), "outside"),
        (Format::Xml, "<a>1 < 2</a>", (1, 6), "name"),
        (Format::Xml, "<!DOCTYPE a [<!ENTITY x '<b/>'>]>\n<a>&x;</a>", (2, 4), "entity"),
    ] {
        assert_syntax_error(format.read(text.as_bytes()).unwrap_err(), position, words);
    }
}

//! Entities, encodings and comments, as real files have them.

use gamecodec_lambda::program::{Format, Symbol, Tree};

use crate::{assert_syntax_error, compress, data};

#[test]
fn an_entity_that_may_hold_elements_is_refused() {
    for (doctype, words) in [
        ("SYSTEM 'book.dtd'", "`x` is declared in a DTD that is not read"),
        ("[<!ENTITY % p SYSTEM 'p.ent'> %p;]", "`x` is declared in a DTD that is not read"),
        ("[<!ENTITY % p '<!ENTITY x \"<b/>\">'> %p;]", "`x` is declared in a DTD that is not read"),
        ("[<!ENTITY x '&#60;b/>'>]", "`x` holds elements"),
        ("[<!ENTITY x '100% &#x3C;b/>'>]", "`x` holds elements"),
        ("[<!ENTITY x 'see &#38;y;'><!ENTITY y '<b/>'>]", "`y` holds elements"),
        ("[<!ENTITY x '<b/>'><!ENTITY x 'text'>]", "`x` holds elements"),
        ("[<!ENTITY x PUBLIC 'id' 'x.xml'>]", "`x` is another file"),
    ] {
        let text = format!("<!DOCTYPE d {doctype}>\n<d>&x;</d>");
        assert_syntax_error(Format::Xml.read(text.as_bytes()).unwrap_err(), (2, 4), words);
    }
}

#[test]
fn an_entity_of_text_is_read() {
    for doctype in [
        "[<!ENTITY logo SYSTEM 'logo.gif' NDATA gif><!NOTATION gif SYSTEM 'gif'><!ENTITY nu 'Acme'>]",
        "[<!ENTITY unused '<b/>'><!ENTITY nu '&#38;#60; &lt; &nu;'>]",
        "[<!-- <!ENTITY nu '<b/>'> --><!ENTITY nu '<![CDATA[1]]>'>]",
        "PUBLIC '-//W3C//DTD XHTML 1.0 Strict//EN' 'xhtml1-strict.dtd'",
    ] {
        let text = format!("<!DOCTYPE d {doctype}><d>&nu;&amp;&#60;</d>");
        assert_eq!(data(&compress(text, Format::Xml)), "<d/>\n");
    }
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    let declared = |text: &[u8]| [b"<?xml version='1.0' encoding='IBM855'?>", text].concat();
    assert_eq!(data(&compress(declared(b"<a/>"), Format::Xml)), "<a/>\n");
    for (file, name) in [
        (declared(b"<a>\xA0</a>"), "IBM855"),
        (b"\x4C\x6F\xA7\x94".into(), "EBCDIC"),
        (b"<\0\0\0".into(), "UTF-32"),
    ] {
        assert_syntax_error(Format::Xml.read(&file).unwrap_err(), (1, 1), name);
    }
}

#[test]
fn comments_in_a_tree_are_not_data() {
    for text in
        ["(a ; note\n b)", ";; (title\r\n(a b) ; end", "(a b) ;end", "(a #| one\ntwo |# b)", "(a\r;\"\rb);"]
    {
        assert_eq!(data(&compress(text, Format::Tree)), "(a b)\n");
    }
    assert_syntax_error("(a b; note\n)".parse::<Tree>().unwrap_err(), (1, 5), "quote the name");
    assert_syntax_error("(a\n#| b)".parse::<Tree>().unwrap_err(), (2, 1), "not closed");
    assert_eq!(data(&compress("(a #| é #| y |# z |# b)", Format::Tree)), "(a b)\n");
    assert_syntax_error("(a\n#| #| |# b)".parse::<Tree>().unwrap_err(), (2, 1), "not closed");
    assert_syntax_error("(a\n#;(x y) b)".parse::<Tree>().unwrap_err(), (2, 2), "`#;` is not supported");
}

#[test]
fn a_printed_tree_keeps_its_semicolons() {
    for names in [[";", "x"], ["a;b", ";c"], ["#|", "|#"]] {
        let tree =
            Tree::from_preorder([Symbol::new("f", 2), Symbol::new(names[0], 0), Symbol::new(names[1], 0)]);
        let tree = tree.unwrap();
        assert_eq!(format!("{tree}\n").parse::<Tree>().unwrap(), tree);
    }
}

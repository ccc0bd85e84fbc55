//! Term sizes beside the paper's, and code lengths beside those of xz and zstd.

use std::io::{Seek, Write};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use gamecodec_lambda::program::{Compressor, Format, Program, Term, Tree};

use crate::{header, paper, timed, verdict};

const MOST_SECONDS: f64 = 60.0;

/// The bytes of the raw LZMA2 stream, and of a zstd frame without its magic number and checksum.
fn peers(data: &[u8]) -> Result<(usize, usize)> {
    let run = |program: &str, arguments: &[&str]| -> Result<usize> {
        let mut input = tempfile::tempfile()?;
        input.write_all(data).and_then(|()| input.rewind())?;
        let output = Command::new(program).args(arguments).stdin(input).output();
        let output = output.with_context(|| format!("cannot run {program}"))?;
        ensure!(output.status.success(), "{program} failed");
        Ok(output.stdout.len())
    };
    Ok((run("xz", &["--format=raw", "--lzma2=preset=9"])?, run("zstd", &["-19", "--no-check"])? - 4))
}

/// Compresses, and checks the result through its code.
fn compress(tree: &Tree, compressor: Compressor) -> Result<(usize, usize, f64)> {
    let (term, seconds) = timed(|| compressor.compress(tree));
    let code = gamecodec::to_vec(&term)?;
    let decoded: Term = gamecodec::from_slice(&code)?;
    ensure!(Program::new(decoded, Format::Tree).to_tree()? == *tree, "{compressor:?} lost the tree");
    Ok((term.size(), code.len(), seconds))
}

pub fn table1() -> Result<bool> {
    let columns = "input | original | RE | HORE | HO | seconds | our bytes | xz | zstd | targets";
    header("Table 1: term sizes, ours (and the paper's)", columns);
    let mut is_all_met = true;
    for row in paper::table1() {
        let tree = row.format.read(&row.data)?;
        let (re, ..) = compress(&tree, Compressor::RePair)?;
        let (hore, ..) = compress(&tree, Compressor::HigherOrderRePair)?;
        let ((ho, bytes, seconds), (xz, zstd)) = (compress(&tree, Compressor::SEARCH)?, peers(&row.data)?);
        let is_met = ho <= row.target() && seconds < MOST_SECONDS && (!row.is_exact || bytes < xz.min(zstd));
        let printed = row.ho.map_or("–".to_owned(), |size| size.to_string());
        print!("| {} | {} | {re} ({}) | {hore} ({}) ", row.name, row.original, row.re, row.hore);
        println!("| {ho} ({printed}) | {seconds:.1} | {bytes} | {xz} | {zstd} | {} |", verdict(is_met));
        is_all_met &= is_met;
    }
    Ok(is_all_met)
}

pub fn other_words() -> Result<bool> {
    header("Other self-similar words", "input | original | RE | HORE | HO | seconds | our bytes | xz | zstd");
    for (name, word) in paper::other_words() {
        let tree = Format::Bytes.read(word.as_bytes())?;
        let (re, ..) = compress(&tree, Compressor::RePair)?;
        let (hore, ..) = compress(&tree, Compressor::HigherOrderRePair)?;
        let ((ho, bytes, seconds), (xz, zstd)) =
            (compress(&tree, Compressor::SEARCH)?, peers(word.as_bytes())?);
        let original = 2 * word.len() + 1;
        println!("| {name} | {original} | {re} | {hore} | {ho} | {seconds:.1} | {bytes} | {xz} | {zstd} |");
    }
    Ok(true)
}

pub fn xml() -> Result<bool> {
    let path =
        std::env::var("GAMECODEC_XML").unwrap_or("/usr/share/mime/packages/freedesktop.org.xml".into());
    let tree = Format::Xml.read(&std::fs::read(&path).with_context(|| format!("cannot read {path}"))?)?;
    let tags = Program::new(tree.to_term(), Format::Xml).to_data()?;
    // The peers also get the form that suits them best: each name once, then a byte for each tag.
    let symbols = tree.to_term().symbols().to_vec();
    let mut packed: Vec<u8> = symbols.iter().flat_map(|symbol| [symbol.name(), b" "].concat()).collect();
    packed.extend(
        tree.preorder().filter_map(|node| symbols.iter().position(|symbol| symbol == node)).map(|n| n as u8),
    );
    let (on_tags, on_packed) = (peers(&tags)?, peers(&packed)?);
    let best = on_tags.0.min(on_tags.1).min(on_packed.0).min(on_packed.1);

    let title = format!("The {} elements of {path}", tree.preorder().len() / 2);
    header(&title, "coder | term size | seconds | bytes | target");
    println!("| none, as tags | {} | | {} | |", tree.to_term().size(), tags.len());
    for (form, (xz, zstd)) in [("the tags", on_tags), ("one byte a tag", on_packed)] {
        println!("| xz on {form} | | | {xz} | |\n| zstd on {form} | | | {zstd} | |");
    }
    let mut is_all_met = true;
    for (name, compressor) in [("fast", Compressor::Fast), ("search", Compressor::SEARCH)] {
        let (size, bytes, seconds) = compress(&tree, compressor)?;
        println!("| {name} | {size} | {seconds:.2} | {bytes} | {} |", verdict(bytes < best));
        is_all_met &= bytes < best;
    }
    Ok(is_all_met)
}

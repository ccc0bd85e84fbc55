//! Plays every row of every file in `tests/vectors`, or in the folder that `GAMECODEC_VECTORS` names.
//!
//! Each paper has a module that knows its names. A row that no module knows is a failure.

mod call;
mod every_bit;
mod karayel;
mod lists;
mod row;
mod tarau;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::row::{CodeRow, FunctionRow, Unknown};

/// Each checks a row of codewords, or fails with [`Unknown`] if the game is not its paper's.
const CODES: &[fn(&CodeRow) -> Result<()>] = &[every_bit::check, karayel::check, lists::check, tarau::check];

/// The same for the results that are not codewords.
const FUNCTIONS: &[fn(&FunctionRow) -> Result<()>] = &[lists::check_function, tarau::check_function];

const CODE_HEADER: &str = "game\tvalue\tbits\torigin";
const FUNCTION_HEADER: &str = "function\targument\tresult\torigin";

fn check_by_any<R>(papers: &[fn(&R) -> Result<()>], row: &R) -> Result<()> {
    let is_known = |outcome: &Result<()>| !outcome.as_ref().is_err_and(|error| error.is::<Unknown>());
    papers.iter().map(|check| check(row)).find(is_known).unwrap_or_else(|| Err(Unknown.into()))
}

fn check_row(header: &str, line: &str) -> Result<()> {
    let [name, input, output, origin] = line.split('\t').collect::<Vec<_>>()[..] else {
        bail!("the row does not have four columns");
    };
    ensure!(matches!(origin, "printed" | "computed"), "the origin is neither `printed` nor `computed`");
    match header {
        CODE_HEADER => check_by_any(CODES, &CodeRow::parse(name, input, output)?),
        FUNCTION_HEADER => check_by_any(FUNCTIONS, &FunctionRow::parse(name, input, output)?),
        _ => bail!("the file's header is not known"),
    }
}

/// How many rows a file has, and a line for each that fails.
fn check_file(path: &Path) -> Result<(usize, Vec<String>)> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let header = text.lines().next().unwrap_or_default();
    let rows: Vec<_> = (1..).zip(text.lines()).skip(1).filter(|(_, line)| !line.is_empty()).collect();
    ensure!([CODE_HEADER, FUNCTION_HEADER].contains(&header), "{} has an unknown header", path.display());
    let failures = rows.iter().filter_map(|(number, line)| {
        let outcome = catch_unwind(AssertUnwindSafe(|| check_row(header, line)));
        let error = outcome.unwrap_or_else(|_| Err(anyhow!("the check panicked"))).err()?;
        Some(format!("{}:{number}: {line:.100}\n    {error:#}", path.display()))
    });
    Ok((rows.len(), failures.collect()))
}

#[test]
fn every_row_of_every_file_holds() -> Result<()> {
    let own = || Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors");
    let folder = env::var_os("GAMECODEC_VECTORS").map_or_else(own, PathBuf::from);
    let entries = fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "tsv"));
    paths.sort();

    let (mut total, mut failures) = (0, Vec::new());
    for path in &paths {
        let (rows, failed) = check_file(path)?;
        println!("{}: {} of {rows} rows hold", path.display(), rows - failed.len());
        total += rows;
        failures.extend(failed);
    }
    ensure!(total > 0, "{} has no rows", folder.display());
    assert!(failures.is_empty(), "{} of {total} rows fail:\n{}", failures.len(), failures.join("\n"));
    Ok(())
}

#[test]
fn a_row_that_is_wrong_or_not_understood_fails() {
    assert!(check_row(CODE_HEADER, "N_e\t1\t010\tcomputed").is_ok());
    let bad_codes = [
        "N_e\t1\t011\tcomputed",
        "N_e\t1\tnone\tcomputed",
        "N_e\t\"one\"\tnone\tcomputed",
        "N_e\t1\t010",
        "N_e(2)\t1\t010\tcomputed",
        "L_e(mystery)\t[]\t1\tcomputed",
        "mystery\t1\t010\tcomputed",
    ];
    for line in bad_codes {
        assert!(check_row(CODE_HEADER, line).is_err(), "{line}");
    }
    assert!(check_row(FUNCTION_HEADER, "hd\t8\t3\tcomputed").is_ok());
    for line in ["hd\t8\t2\tcomputed", "mystery\t8\t3\tcomputed"] {
        assert!(check_row(FUNCTION_HEADER, line).is_err(), "{line}");
    }
}

//! Data that an earlier release wrote. `BLESS=1` adds what is missing, and nothing overwrites what is there.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

fn locate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)
}

#[track_caller]
fn assert_blessing(what: &str) {
    assert!(std::env::var_os("BLESS").is_some(), "{what} has no golden data: `BLESS=1` adds it");
}

/// The file at `path` under `tests/`. `write` is called only to add one that is missing.
#[track_caller]
pub fn golden(path: &str, write: impl FnOnce() -> Vec<u8>) -> Vec<u8> {
    let file = locate(path);
    if !file.exists() {
        assert_blessing(path);
        let bytes = write();
        File::create_new(&file).unwrap().write_all(&bytes).unwrap();
    }
    fs::read(file).unwrap()
}

/// Asserts that the file at `path` under `tests/` holds `bytes`.
#[track_caller]
pub fn assert_golden(path: &str, bytes: &[u8]) {
    let stored = golden(path, || bytes.to_vec());
    let shared = stored.iter().zip(bytes).take_while(|(old, new)| old == new).count();
    assert!(
        stored == bytes,
        "{path} differs from byte {shared}: {} bytes, for {}",
        bytes.len(),
        stored.len()
    );
}

/// Bytes in hexadecimal.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A file of many small goldens, each a line with a name, a tab and hexadecimal bytes.
pub struct Table {
    file: PathBuf,
    unused: BTreeMap<String, Vec<u8>>,
    used: Vec<String>,
    changed: Vec<String>,
}

impl Table {
    /// Runs `check` on the table at `path` under `tests/`, and fails if a row differs or is not checked.
    #[track_caller]
    pub fn check(path: &str, check: impl FnOnce(&mut Self)) {
        let row = |line: &str| {
            let (name, hex) = line.split_once('\t').unwrap();
            let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
            (name.to_owned(), (0..hex.len()).step_by(2).map(byte).collect())
        };
        let unused = String::from_utf8(golden(path, Vec::new)).unwrap().lines().map(row).collect();
        let mut table = Self { file: locate(path), unused, used: Vec::new(), changed: Vec::new() };
        check(&mut table);
        assert!(table.changed.is_empty(), "{path} differs:\n{}", table.changed.join("\n"));
        assert!(table.unused.is_empty(), "nothing checks these rows of {path}: {:?}", table.unused.keys());
    }

    /// The row called `name`. `new` is used only to add one that is missing.
    #[track_caller]
    pub fn row(&mut self, name: &str, new: &[u8]) -> Vec<u8> {
        assert!(!self.used.iter().any(|used| used == name), "two rows are called `{name}`");
        self.used.push(name.to_owned());
        if let Some(stored) = self.unused.remove(name) {
            return stored;
        }
        assert_blessing(name);
        writeln!(File::options().append(true).open(&self.file).unwrap(), "{name}\t{}", hex(new)).unwrap();
        new.to_vec()
    }

    /// Requires that the row called `name` holds `bytes`, and returns what it holds.
    #[track_caller]
    pub fn assert_row(&mut self, name: &str, bytes: &[u8]) -> Vec<u8> {
        let stored = self.row(name, bytes);
        if stored != bytes {
            self.changed.push(format!("{name}: {}, for {}", hex(bytes), hex(&stored)));
        }
        stored
    }
}

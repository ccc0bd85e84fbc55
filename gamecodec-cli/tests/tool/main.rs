//! Runs the tool on what derived types wrote, and decodes with them what it wrote.

mod csv;
mod dump;
mod inspect;
mod output;
mod pack;
mod parts;
mod salvage;
mod typescript;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use gamecodec::file::{Format, Reader};
use gamecodec::{Description, GameCodec};
use serde::Serialize;

#[derive(GameCodec, Serialize, Debug, Clone, PartialEq)]
struct Player {
    name: String,
    #[game(range = 0..=100)]
    health: u8,
    role: Role,
    home: Option<Point>,
    tags: Vec<String>,
}

#[derive(GameCodec, Serialize, Debug, Clone, PartialEq)]
enum Role {
    Guest,
    Admin { level: u8 },
}

#[derive(GameCodec, Serialize, Debug, Clone, PartialEq)]
struct Point {
    x: i16,
    y: f32,
}

/// What JSON and CSV are apt to lose.
#[derive(GameCodec, Debug, Clone)]
struct Awkward {
    wide: (u64, i64, u128, i128),
    floats: [f64; 6],
    bytes: Vec<u8>,
    by_pair: BTreeMap<(u8, bool), String>,
    by_number: BTreeMap<i64, char>,
    nested: Option<Option<()>>,
    text: Option<String>,
    took: std::time::Duration,
    from: std::net::IpAddr,
}

#[derive(GameCodec, Debug, Clone, PartialEq)]
struct Chain {
    next: Option<Box<Chain>>,
}

fn awkward() -> Vec<Awkward> {
    let first = Awkward {
        wide: (u64::MAX, i64::MIN, u128::MAX, i128::MIN),
        floats: [
            f64::NAN,
            f64::from_bits(0xFFF0_0000_0000_0001),
            f64::INFINITY,
            f64::NEG_INFINITY,
            -0.0,
            5e-324,
        ],
        bytes: vec![0, 0xFF],
        by_pair: [((1, true), "\u{1F600}\0".into())].into(),
        by_number: [(-1, '"')].into(),
        nested: Some(None),
        text: Some(String::new()),
        took: std::time::Duration::new(3, 1),
        from: [10, 0, 0, 7].into(),
    };
    let second = Awkward { nested: None, text: None, ..first.clone() };
    let third = Awkward { nested: Some(Some(())), text: Some("'=a\r\nb, \"c\"\r".into()), ..first.clone() };
    vec![first, second, third]
}

fn players() -> Vec<Player> {
    let (home, role) = (Some(Point { x: -3, y: 0.5 }), Role::Admin { level: 2 });
    vec![
        Player { name: "Zoë".into(), health: 80, role, home, tags: vec!["a".into(), "]}\\".into()] },
        Player { name: "Bo".into(), health: 0, role: Role::Guest, home: None, tags: vec![] },
    ]
}

fn json_lines<T: Serialize>(records: &[T]) -> String {
    records.iter().map(|record| serde_json::to_string(record).unwrap() + "\n").collect()
}

/// A block for each record.
fn file_of<T: GameCodec>(format: Format<T>, records: &[T]) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    for record in records {
        writer.write(record).unwrap();
        writer.flush().unwrap();
    }
    writer.finish().unwrap()
}

fn described<T: GameCodec>(records: &[T]) -> Vec<u8> {
    file_of(Format::new().described(), records)
}

fn records_of<T: GameCodec>(file: &[u8]) -> Vec<T> {
    Reader::new(file).unwrap().collect::<Result<_, _>>().unwrap()
}

/// A folder in which the tool runs. It has a description in `type.json`.
struct Tool(tempfile::TempDir);

impl Tool {
    fn of<T: GameCodec>() -> Self {
        let tool = Self(tempfile::tempdir().unwrap());
        tool.save("type.json", Description::of::<T>().unwrap().to_json());
        tool
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn load(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gamecodec"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Output {
        let (mut child, input) = (self.command(arguments).spawn().unwrap(), input.as_ref());
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // The tool need not read it all.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        })
    }

    #[track_caller]
    fn bytes(&self, arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
        let output = self.run(arguments, input);
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    #[track_caller]
    fn text(&self, arguments: &str, input: impl AsRef<[u8]>) -> String {
        String::from_utf8(self.bytes(arguments, input)).unwrap()
    }

    /// Returns what it wrote all the same.
    #[track_caller]
    fn fails(&self, arguments: &str, input: impl AsRef<[u8]>, expected: &str) -> Vec<u8> {
        let output = self.run(arguments, input);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(expected),
            "{}: {message}",
            output.status
        );
        output.stdout
    }
}

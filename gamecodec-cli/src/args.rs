//! The command line.

use std::num::ParseIntError;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};
use gamecodec::Limits;

const FILES: &str = "DESCRIPTION is the JSON of `Description::to_json`, or a gamecodec file that stores one.
A file named - is standard input or output. The exit code is 1 for a failure and 2 for a wrong command line.";

/// The stack for so many levels is reserved at the start.
const MOST_DEPTH: u64 = 100_000;

/// Reads and writes gamecodec files and messages, with no Rust type
#[derive(Parser)]
#[command(name = "gamecodec", version, after_help = FILES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a file or a bare message as JSON Lines or CSV
    Dump(Dump),
    /// Write JSON or CSV as a file of records, a file of one value or a bare message
    Pack(Pack),
    /// Show a file's type, counts and sizes; of an indexed file it reads only the header and the index
    Info {
        /// A gamecodec file
        file: PathBuf,
    },
    /// Verify every checksum, and decode every value if there is a description
    Check(Source),
    /// Copy the sound blocks of a damaged file of records to a new file, and say what is lost, counting from 0
    Salvage(Salvage),
    /// Show where the bits of a message or a record go
    Explain {
        #[command(flatten)]
        source: Source,
        /// Which of a file's records, counting from 1
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
        record: u64,
        /// Do not cut long lists, strings and codes short
        #[arg(long)]
        full: bool,
    },
    /// Write the description that a file stores
    Describe {
        /// A gamecodec file
        file: PathBuf,
        /// The last one, where records of a later version of the type were appended
        #[arg(long)]
        last: bool,
        #[command(flatten)]
        out: Out,
    },
    /// Write TypeScript types for a description's values
    Typescript {
        /// A description, or a file that stores one
        description: PathBuf,
        /// Type what `JSON.parse` makes of `dump`'s lines, and not the values of the JavaScript package
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        out: Out,
    },
}

#[derive(Args)]
pub struct Dump {
    #[command(flatten)]
    pub source: Source,
    /// What to write [default: csv if OUT ends in .csv, or else json]
    #[arg(long, value_enum)]
    pub format: Option<TextFormat>,
    /// Write only these fields, in this order; a tuple's are 0, 1 and so on. For one that only appended records have,
    /// give --type what `describe --last` writes
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub fields: Vec<String>,
    /// Start after so many records; it seeks, unless the input is a pipe
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub skip: u64,
    /// Write at most so many records
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,
    /// At the file's end, wait for more records, as `tail -f` does
    #[arg(short, long)]
    pub follow: bool,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
#[command(mut_arg("path", |out| out.required(true).help("The file to write, or - for standard output")))]
pub struct Salvage {
    /// A gamecodec file of records, which is only read
    pub file: PathBuf,
    /// The type of a record, for a file whose header is lost
    #[arg(long = "type", value_name = "DESCRIPTION")]
    pub description: Option<PathBuf>,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct Source {
    /// A gamecodec file, or with --type a bare message
    pub file: PathBuf,
    /// Read it by this description, and not by its own
    #[arg(long = "type", value_name = "DESCRIPTION")]
    pub description: Option<PathBuf>,
    /// It is a bare message, even if it starts as a file does
    #[arg(long, requires = "description")]
    pub message: bool,
    /// It is a bare message from `adaptive::to_vec`; a file needs no such option
    #[arg(long)]
    pub adaptive: bool,
    /// It is a bare message coded with this trained model
    #[arg(long, requires = "description", conflicts_with = "adaptive")]
    pub model: Option<PathBuf>,
}

#[derive(Args)]
#[command(mut_arg("path", |out| out.required(true).help("The file to write, or - for standard output")))]
pub struct Pack {
    /// JSON, as one array or a record a line, or CSV
    pub input: PathBuf,
    /// The type of a record
    #[arg(long = "type", value_name = "DESCRIPTION")]
    pub description: PathBuf,
    /// What the input is [default: csv if it ends in .csv or .tsv, or else json]
    #[arg(long, value_enum)]
    pub format: Option<TextFormat>,
    /// The JSON is one array of records, even if it could be a record itself
    #[arg(long)]
    pub array: bool,
    /// Write a file of one value, for `file::load`
    #[arg(long, group = "one")]
    pub value: bool,
    /// Write a bare message, for `from_slice`
    #[arg(long, group = "one")]
    pub message: bool,
    /// Compress: it is much smaller and much slower
    #[arg(long)]
    pub adaptive: bool,
    /// Write a bare message coded with this trained model
    #[arg(long, conflicts_with_all = ["adaptive", "value"])]
    pub model: Option<PathBuf>,
    /// Compress by column: it is much smaller, nearly as fast, and indexed
    #[arg(long, conflicts_with_all = ["adaptive", "message", "model", "no_description"])]
    pub columns: bool,
    /// How hard to compress columns, from 1 to 19
    #[arg(long, requires = "columns", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=19))]
    pub level: u8,
    /// End the file with an index, by which a reader goes straight to any record
    #[arg(long, conflicts_with_all = ["one", "model"])]
    pub indexed: bool,
    /// Leave the description out of the file, so that version 0.1.0 of the library reads it
    #[arg(long)]
    pub no_description: bool,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args, Default)]
pub struct Out {
    /// The file to write [default: standard output]
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub path: Option<PathBuf>,
    /// Replace OUT if it exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TextFormat {
    /// JSON Lines
    #[value(alias = "jsonl")]
    Json,
    /// CSV for a spreadsheet: ' stands before text that it would take for a formula, a number or a date
    Csv,
    /// CSV for a program, with text as it is and no byte-order mark
    RawCsv,
}

impl TextFormat {
    /// The format of a file whose name ends in one of `csv_extensions`, or does not.
    pub fn of(path: Option<&Path>, csv_extensions: &[&str]) -> Self {
        let extension = path.and_then(Path::extension).unwrap_or_default();
        if csv_extensions.iter().any(|csv| extension.eq_ignore_ascii_case(csv)) {
            Self::Csv
        } else {
            Self::Json
        }
    }
}

#[derive(Args, Clone, Copy)]
pub struct LimitArgs {
    /// Let one value take so many megabytes, beside 256 bytes for each of its own; `none` is no limit
    /// [default: 268, or 16 in a bare message or an adaptive file]
    #[arg(long, global = true, value_name = "MB", value_parser = limit, display_order = 100)]
    max_memory: Option<u64>,
    /// Let pointers and collections nest so deep; `none` is 100,000
    #[arg(long, global = true, value_name = "N", value_parser = limit, display_order = 101)]
    #[arg(default_value_t = Limits::new().depth().into())]
    max_depth: u64,
}

impl LimitArgs {
    /// Those of a bare message or an adaptive file.
    pub fn get(self) -> Limits {
        self.over(Limits::new())
    }

    /// Those of a file, or `None` to leave it the library's.
    pub fn of_file(self, is_adaptive: bool) -> Option<Limits> {
        let is_set = self.max_memory.is_some() || self.get() != Limits::new();
        is_set.then(|| if is_adaptive { self.get() } else { self.over(Limits::new().with_memory(256 << 20)) })
    }

    fn over(self, limits: Limits) -> Limits {
        let memory = self.max_memory.map_or(limits.memory(), |megabytes| megabytes.saturating_mul(1_000_000));
        limits.with_memory(memory).with_depth(self.max_depth.min(MOST_DEPTH) as u32)
    }
}

fn limit(text: &str) -> Result<u64, ParseIntError> {
    if text == "none" { Ok(u64::MAX) } else { text.replace('_', "").parse() }
}

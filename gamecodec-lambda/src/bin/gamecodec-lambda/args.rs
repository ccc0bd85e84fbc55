//! The command line.

use std::ffi::OsString;
use std::num::ParseIntError;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gamecodec_lambda::program::{Compressor, FileVersion, Format, Limits};

const FILES: &str =
    "PROGRAM is a compressed file, or the text of a term. An OUT that ends in .lam gets text too.
A file named - is standard input or output.";

/// Compresses data to a λ-term, and queries or transforms it without decompressing
#[derive(Parser)]
#[command(version, after_help = FILES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Refuse an input that needs more megabytes of memory; `none` is no limit [default: what the process can get]
    #[arg(long, global = true, value_name = "MB", value_parser = limit, display_order = 101)]
    pub max_memory: Option<u64>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compress data to a program
    Compress {
        /// The data, or - for standard input
        #[arg(value_name = "INPUT")]
        data: PathBuf,
        #[command(flatten)]
        out: Out,
        /// What the data is
        #[arg(long, value_enum, default_value_t, value_name = "KIND")]
        input: Input,
        /// How hard to try
        #[arg(long, value_enum, default_value_t)]
        effort: Effort,
        #[command(flatten)]
        file: File,
    },
    /// Compress a program further without expanding it, or change its file's version
    Recompress {
        /// A compressed file or .lam text, or - for standard input
        program: PathBuf,
        #[command(flatten)]
        out: Out,
        /// How hard to try
        #[arg(long, value_enum, default_value_t)]
        effort: Effort,
        #[command(flatten)]
        file: File,
    },
    /// Write the data that a program denotes
    Decompress {
        #[command(flatten)]
        program: Source,
        #[command(flatten)]
        out: Out,
        /// Refuse a tree of more nodes (letters, words or tags) than this; `none` is no limit
        #[arg(long, value_name = "N", value_parser = limit, default_value_t = Limits::new().output())]
        max_output: u64,
    },
    /// Print a program
    Show {
        /// A compressed file or .lam text, or - for standard input
        program: PathBuf,
        /// Print only the size of its term
        #[arg(long)]
        size: bool,
    },
    /// Answer a question about the data
    ///
    /// W is written as the data is. For a tree or XML it is a downward path: names with spaces between them.
    /// In XML it may be a/b, with * for any element and a leading / for the root.
    Query {
        #[command(flatten)]
        program: Source,
        #[command(flatten)]
        question: Question,
    },
    /// Make the program of changed data
    Transform {
        #[command(flatten)]
        program: Source,
        #[command(flatten)]
        change: Change,
        #[command(flatten)]
        out: Out,
        /// How to apply the change
        #[arg(long, value_enum, default_value_t)]
        method: Method,
        #[command(flatten)]
        file: File,
    },
}

#[derive(Args)]
pub struct Source {
    /// A compressed file or .lam text, or - for standard input
    pub program: PathBuf,
    /// Give up after about this many steps; `none` is no limit
    #[arg(long, value_name = "N", value_parser = limit, default_value_t = Limits::new().steps(), display_order = 100)]
    pub max_steps: u64,
}

#[derive(Args)]
pub struct Out {
    /// The file to write, or - for standard output
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub path: PathBuf,
    /// Let the bare elements of XML replace a file
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct File {
    /// The version of the compressed file. Every command reads both
    #[arg(long = "file-version", value_enum, default_value_t, value_name = "N")]
    pub version: Version,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Question {
    /// Whether W occurs: true or false
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub contains: Option<OsString>,
    /// Where W first occurs, counting from 0, or none
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub first: Option<OsString>,
    /// At how many places W starts, overlaps included: a/b counts each a that has a b
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub count: Option<OsString>,
    /// At how many places W ends: a/b counts each b in an a
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub count_ends: Option<OsString>,
    /// Whether the automaton accepts: true or false. A rule is a line such as `q pair x y -> q x & r y | r x`
    #[arg(long, value_name = "FILE")]
    pub automaton: Option<PathBuf>,
    /// Whether the other program has the same tree: false, or true with a chance of error below 2^-80
    #[arg(long, value_name = "PROGRAM")]
    pub equals: Option<PathBuf>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Change {
    /// Replace each A by B, in one pass from the start
    #[arg(long, num_args = 2, value_names = ["A", "B"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    pub replace: Vec<OsString>,
    /// Apply a transducer. A rule is a line such as `q pair x y -> pair (q y) (r x)`
    #[arg(long, value_name = "FILE")]
    pub transducer: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Input {
    /// Any file; it is restored exactly
    #[default]
    Bytes,
    /// Text, with a symbol for each word; it is restored in UTF-8
    Words,
    /// An S-expression: (symbol child ...)
    Tree,
    /// XML; only the element structure is kept, without text, attributes or comments
    Xml,
}

impl From<Input> for Format {
    fn from(input: Input) -> Self {
        match input {
            Input::Bytes => Self::Bytes,
            Input::Words => Self::Words,
            Input::Tree => Self::Tree,
            Input::Xml => Self::Xml,
        }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Effort {
    /// Re-Pair, in about linear time
    #[default]
    Fast,
    /// Then a search for higher-order patterns, for up to some tens of seconds
    Search,
}

impl From<Effort> for Compressor {
    fn from(effort: Effort) -> Self {
        match effort {
            Effort::Fast => Self::Fast,
            Effort::Search => Self::SEARCH,
        }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Method {
    /// Type-directed: the result is cheap to query
    #[default]
    Types,
    /// Fusion: the result is barely larger, but dearer to query; the rules must be deterministic
    Fusion,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Version {
    /// Quick, and read by every release
    #[default]
    #[value(name = "1")]
    V1,
    /// Smaller than xz on ordinary text, and slower to write and to open
    #[value(name = "2")]
    V2,
}

impl From<File> for FileVersion {
    fn from(file: File) -> Self {
        match file.version {
            Version::V1 => Self::V1,
            Version::V2 => Self::V2,
        }
    }
}

fn limit(text: &str) -> Result<u64, ParseIntError> {
    if text == "none" { Ok(u64::MAX) } else { text.replace('_', "").parse() }
}

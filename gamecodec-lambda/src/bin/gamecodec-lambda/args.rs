//! The command line.

use std::ffi::OsString;
use std::num::ParseIntError;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gamecodec_lambda::program::{Compressor, Format, Limits};

const FILES: &str =
    "PROGRAM is a compressed file, or the text of a term. An OUT that ends in .lam gets text too.
A file named - is standard input or output.";

/// Compresses data to a λ-term, and queries or transforms it without decompressing
#[derive(Parser)]
#[command(version, after_help = FILES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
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
    /// How often W occurs, overlaps included
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub count: Option<OsString>,
    /// Whether the automaton accepts: true or false. A rule is a line such as `q pair x y -> q x & r y | r x`
    #[arg(long, value_name = "FILE")]
    pub automaton: Option<PathBuf>,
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

fn limit(text: &str) -> Result<u64, ParseIntError> {
    if text == "none" { Ok(u64::MAX) } else { text.replace('_', "").parse() }
}

//! The command line that every benchmark binary accepts: `[DATA_DIR] [--quick]`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use lexopt::{Arg, Parser};

use crate::real::RealSets;
use crate::timer::Timer;

const COMMON_HELP: &str = "  \
  DATA_DIR            the folder of real data files (docs/benchmarks.md); without it they are skipped
  --quick             take few samples, for a rough figure
  -h, --help          print this help";

/// The options common to all binaries.
#[derive(Debug, Default)]
pub struct Args {
    /// The folder that holds the real data files.
    pub data_dir: Option<PathBuf>,
    /// Whether to take few samples.
    pub quick: bool,
}

impl Args {
    /// Reads the process's arguments. `--help` prints `about` and the common options, then exits.
    pub fn parse(about: &str) -> Result<Self> {
        Self::parse_with(about, |_, _| Ok(false))
    }

    /// As [`Args::parse`], but offers each other long option to `extra`, which says whether it knew it.
    pub fn parse_with(about: &str, mut extra: impl FnMut(&str, &mut Parser) -> Result<bool>) -> Result<Self> {
        let mut args = Self::default();
        let mut parser = Parser::from_env();
        while let Some(arg) = parser.next()? {
            match arg {
                Arg::Short('h') | Arg::Long("help") => {
                    println!("{about}\n{COMMON_HELP}");
                    std::process::exit(0);
                }
                Arg::Long("quick") => args.quick = true,
                Arg::Long(name) => {
                    let name = name.to_owned();
                    if !extra(&name, &mut parser)? {
                        bail!("unknown option --{name}; --help lists the options");
                    }
                }
                Arg::Value(dir) if args.data_dir.is_none() => args.data_dir = Some(dir.into()),
                _ => bail!("{}; --help lists the options", arg.unexpected()),
            }
        }
        Ok(args)
    }

    /// The timer that these options ask for.
    pub fn timer(&self) -> Timer {
        if self.quick { Timer::quick() } else { Timer::thorough() }
    }

    /// Loads the real sets, or prints a notice and returns `None` when no folder was given.
    pub fn real_sets(&self) -> Result<Option<RealSets>> {
        if self.data_dir.is_none() {
            eprintln!(
                "note: no data folder was given, so the real sets are skipped (see docs/benchmarks.md)"
            );
        }
        self.data_dir.as_deref().map(RealSets::load).transpose()
    }
}

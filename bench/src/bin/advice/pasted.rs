//! A program whose types have the advice pasted in, as a user would paste it.
//!
//! It is written and compiled when the benchmark runs, since the advice holds words from the data.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use gamecodec::explain::Advice;

const PRELUDE: &str = r#"
fn measure<T: gamecodec::GameCodec + PartialEq>(records: impl Iterator<Item = T>) {
    let (mut bits, mut bytes) = (0, 0);
    for record in records {
        let code = gamecodec::to_vec(&record).unwrap();
        assert!(gamecodec::from_slice::<T>(&code).unwrap() == record);
        bits += gamecodec::bit_len(&record).unwrap();
        bytes += code.len();
    }
    println!("{bits} {bytes}");
}
"#;

/// What all the records of a set take, each as a message of its own.
pub struct Size {
    pub bits: u64,
    pub bytes: u64,
}

pub struct Program {
    folder: PathBuf,
    /// The body of `main`.
    body: String,
    sets: usize,
    sizes: usize,
}

impl Program {
    /// An empty program, in a folder beside this one's executable.
    pub fn new() -> Result<Self> {
        let folder = std::env::current_exe()?.with_file_name("advice-pasted");
        fs::create_dir_all(folder.join("src"))
            .with_context(|| format!("cannot make {}", folder.display()))?;
        Ok(Self { folder, body: String::new(), sets: 0, sizes: 0 })
    }

    /// Measures the first public struct in `source` under each of `variants`. `records` is the code of a list of it.
    pub fn add(&mut self, source: &str, records: &[u8], variants: &[Vec<&Advice>]) -> Result<()> {
        let lines =
            source.lines().skip_while(|line| !line.starts_with("pub struct")).take_while(|&line| line != "}");
        let fields: Vec<(&str, &str)> =
            lines.filter_map(|line| line.strip_prefix("    pub ")?.split_once(": ")).collect();
        let names = fields.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
        let definition = |name: &str, advice: &[&Advice]| {
            let field = |(name, ty): &(&str, &str)| {
                let own = advice.iter().filter(|advice| advice.attributes().any(|(field, _)| field == *name));
                format!("{}{name}: {ty}\n", own.map(|advice| format!("{advice}\n")).collect::<String>())
            };
            let fields: String = fields.iter().map(field).collect();
            format!("#[derive(gamecodec::GameCodec, PartialEq)]\nstruct {name} {{\n{fields}}}\n")
        };
        let file = format!("{}.bin", self.sets);
        fs::write(self.folder.join(&file), records)?;
        self.body +=
            &format!("{{\n{}let bytes = std::fs::read({file:?}).unwrap();\n", definition("Plain", &[]));
        for advice in variants {
            self.body += &format!(
                "{{\n{}let records: Vec<Plain> = gamecodec::from_slice(&bytes).unwrap();\n\
                 measure(records.into_iter().map(|Plain {{ {names} }}| Advised {{ {names} }}));\n}}\n",
                definition("Advised", advice)
            );
        }
        self.body += "}\n";
        (self.sets, self.sizes) = (self.sets + 1, self.sizes + variants.len());
        Ok(())
    }

    /// Compiles and runs it. Returns the size under each variant, in the order in which they were added.
    pub fn run(self) -> Result<Vec<Size>> {
        let library = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("gamecodec");
        let manifest = format!(
            "[package]\nname = \"advice-pasted\"\nedition = \"2024\"\n\n[dependencies]\ngamecodec.path = {library:?}\n\n\
             [profile.dev]\ndebug = false\n\n[workspace]\n"
        );
        fs::write(self.folder.join("Cargo.toml"), manifest)?;
        fs::write(self.folder.join("src/main.rs"), format!("{PRELUDE}\nfn main() {{\n{}}}\n", self.body))?;
        let output = Command::new(env!("CARGO"))
            .args(["run", "--quiet", "--offline", "--target-dir", "target"])
            .current_dir(&self.folder)
            .stderr(Stdio::inherit())
            .output()
            .context("cannot run cargo")?;
        ensure!(output.status.success(), "the program in {} failed", self.folder.display());

        let size = |line: &str| {
            let (bits, bytes) = line.split_once(' ')?;
            Some(Size { bits: bits.parse().ok()?, bytes: bytes.parse().ok()? })
        };
        let sizes: Vec<Size> = String::from_utf8(output.stdout)?.lines().filter_map(size).collect();
        ensure!(sizes.len() == self.sizes, "the program gave {} of {} sizes", sizes.len(), self.sizes);
        Ok(sizes)
    }
}

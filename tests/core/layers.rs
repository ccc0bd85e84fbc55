//! The layers of `docs/architecture.md`, checked against the source.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).to_owned()
}

/// The code of each Rust file under `folder`, without its comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            found.push((path, code.collect::<Vec<_>>().join("\n")));
        }
    }
    found
}

/// The modules in the first column of the table of layers, from the top.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("Layers")).unwrap();
    let cells = section.lines().filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

/// Each file of the runtime but `lib.rs`, as its path from `src`, its top module and its code.
fn runtime() -> Vec<(PathBuf, String, String)> {
    let src = root().join("gamecodec/src");
    let files = sources(&src).into_iter().map(|(path, code)| {
        let path = path.strip_prefix(&src).unwrap().to_owned();
        let module = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs").to_owned();
        (path, module, code)
    });
    files.filter(|(_, module, _)| module != "lib").collect()
}

/// The first name of each path from the crate's root. A `pub use` only keeps a public path, and a unit test may
/// use anything.
fn imports(code: &str, depth: usize) -> Vec<String> {
    let code = code.split("\nmod tests {").next().unwrap();
    let code: Vec<_> = code.lines().filter(|line| !line.starts_with("pub use ")).collect();
    let code = code.join("\n").replace(&"super::".repeat(depth), "crate::");
    let name = |rest: &str| rest.chars().take_while(|&char| char.is_alphanumeric() || char == '_').collect();
    code.split("crate::").skip(1).map(name).collect()
}

#[test]
fn imports_point_only_to_earlier_layers() {
    let (layers, mut faults) = (layers(), Vec::new());
    let rank = |module: &str| layers.iter().position(|layer| layer == module);
    for (path, module, code) in runtime().into_iter().filter(|(path, ..)| !path.ends_with("tests.rs")) {
        let own = rank(&module).unwrap_or_else(|| panic!("`{module}` is not in the table of layers"));
        let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
        // An exported macro can name only public paths.
        for import in imports(code.split("#[macro_export]").next().unwrap(), depth) {
            if rank(&import).is_none_or(|rank| rank > own) {
                faults.push(format!("{} uses `crate::{import}`", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "name the module of an earlier layer: {faults:#?}");
}

#[test]
fn only_the_operations_ask_which_player_they_face() {
    for (path, module, code) in runtime() {
        // A delta's players say their own role.
        let asks = code.contains("IS_WIRE") || code.contains(".role()") && module != "delta";
        assert!(module == "player" || !asks, "{} should call an operation of `player`", path.display());
    }
}

#[test]
fn only_the_derive_uses_the_private_module() {
    for folder in ["gamecodec-lambda/src", "bench/src", "examples"] {
        for (path, code) in sources(&root().join(folder)) {
            assert!(!code.contains("__private"), "{} uses `__private`", path.display());
        }
    }
}

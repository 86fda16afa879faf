//! Holds the source to what `docs/architecture.md` says of it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

type Uses = BTreeMap<String, BTreeSet<String>>;

/// The rows of the code map: each crate's folder, and the crates that it uses, without `hirc-`.
fn documented() -> Uses {
    let page = fs::read_to_string("docs/architecture.md").unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("Code map")).unwrap();
    let row = |line: &str| {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        let uses = cells[3].split(", ").filter(|name| !name.is_empty()).map(String::from);
        (cells[1].trim_matches('`').to_string(), uses.collect())
    };
    section.lines().filter(|line| line.starts_with("| `")).map(row).collect()
}

/// The same from the manifests. What only tests use is left out.
fn declared() -> Uses {
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version=1"];
    let metadata = Command::new(env!("CARGO")).args(arguments).output().unwrap().stdout;
    let metadata: Value = serde_json::from_slice(&metadata).unwrap();
    let root = Path::new(metadata["workspace_root"].as_str().unwrap());
    let row = |package: &Value| {
        let library = Path::new(package["targets"][0]["src_path"].as_str().unwrap());
        let folder = library.strip_prefix(root).unwrap().ancestors().nth(2).unwrap();
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        let names =
            dependencies.filter(|it| it["kind"].is_null()).map(|it| it["name"].as_str().unwrap());
        let own = names.filter_map(|name| name.strip_prefix("hirc-")).map(String::from);
        (folder.to_str().unwrap().replace('\\', "/"), own.collect())
    };
    let is_product = |package: &&Value| package["targets"][0]["kind"][0] != "test";
    metadata["packages"].as_array().unwrap().iter().filter(is_product).map(row).collect()
}

#[test]
fn each_crate_uses_the_crates_that_the_page_lists() {
    assert_eq!(declared(), documented());
}

fn rust_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            rust_files(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
}

#[test]
fn only_the_command_and_the_native_host_touch_the_world() {
    const WORLD: [&str; 12] = [
        "std::fs",
        "std::thread",
        "std::process",
        "std::env",
        "Instant",
        "SystemTime",
        "stdin()",
        "stdout()",
        "stderr()",
        "println!",
        ".canonicalize()",
        "native::",
    ];
    const ALLOWED: [&str; 3] = ["tools/cli", "runtime/host/src/native", "runtime/sim/src/blocking"];
    let mut files = Vec::new();
    documented().keys().for_each(|folder| rust_files(&Path::new(folder).join("src"), &mut files));
    files.retain(|file| !ALLOWED.iter().any(|folder| file.starts_with(folder)));
    assert!(files.len() > 100);
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let code = text.lines().take_while(|&line| line != "#[cfg(test)]");
        for line in code.filter(|line| !line.trim_start().starts_with("//")) {
            assert!(!WORLD.iter().any(|word| line.contains(word)), "{}: {line}", file.display());
        }
    }
}

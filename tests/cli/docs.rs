//! Checks that the files and passes which the docs name exist.

use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 8] =
    ["compiler/", "runtime/", "tools/", "tests/", "scripts/", "docs/", "examples/", ".ci/"];

fn pages() -> Vec<PathBuf> {
    let entries = ["docs", "docs/courses"].into_iter().flat_map(|f| fs::read_dir(f).unwrap());
    let paths = entries
        .map(|entry| entry.unwrap().path())
        .chain(["README.md", "CONTRIBUTING.md"].map(PathBuf::from));
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

#[test]
fn every_path_and_link_leads_somewhere() {
    let mut missing = vec![];
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"/._-*".contains(c));
        let paths = words
            .filter(|word| FOLDERS.iter().any(|folder| word.starts_with(folder)))
            .filter(|word| !word.contains(|c: char| c == '*' || c.is_ascii_uppercase()))
            .map(|word| PathBuf::from(word.trim_end_matches('.')));
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        let links = links.filter(|link| !link.contains("://"));
        let links = links.map(|link| page.parent().unwrap_or(Path::new("")).join(link));
        missing.extend(paths.chain(links).filter(|path| !path.exists()).map(|p| (page.clone(), p)));
    }
    assert_eq!(missing, []);
}

#[test]
fn every_pass_is_described() {
    let page = fs::read_to_string("docs/optimiser.md").unwrap();
    for pass in &hirc_opt::passes()[1..] {
        assert!(page.contains(&format!("| `{pass}` |")), "{pass}");
    }
}

//! Runs the `console` blocks of the manual's pages in a shell, and compares what they show.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use hirc::Engine;

use crate::common::installed;
use crate::{Folder, Ran};

/// Each command of a page, with the lines shown after it.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands.last_mut().unwrap().1.push(line),
            }
        }
    }
    commands
}

/// `...` stands for any lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// A command with no output shown must succeed.
fn follow(page: &str) {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(
        Path::new("examples").canonicalize().unwrap(),
        folder.path("examples"),
    )
    .unwrap();
    let hirc = Path::new(env!("CARGO_BIN_EXE_hirc")).parent().unwrap();
    let path = format!("{}:{}", hirc.display(), env::var("PATH").unwrap());
    let page = fs::read_to_string(page).unwrap();
    assert!(!commands(&page).is_empty());
    for (command, shown) in commands(&page) {
        if command.contains("spim") && !installed(Engine::Spim) {
            continue;
        }
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder.path(""));
        shell.env("PATH", &path).env("NO_COLOR", "1");
        let Ran { status, output, .. } = Ran::of(shell, "");
        let printed: Vec<_> = output.lines().collect();
        let right = if shown.is_empty() { status == 0 } else { matches(&shown, &printed) };
        assert!(right, "$ {command}\n{output}");
    }
}

#[test]
fn the_guide() {
    follow("docs/guide.md");
    follow("docs/explore.md");
}

#[test]
fn the_course_languages() {
    for page in ["README", "tinyc", "simple", "infix", "nuiyap"] {
        follow(&format!("docs/courses/{page}.md"));
    }
}

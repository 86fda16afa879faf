//! Runs the `console` blocks of the manual's pages in a shell, and compares what they show.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use hirc::{Build, Engine, Settings};
use hirc_mips::{Interval, Piece};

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
fn grading_a_class() {
    follow("docs/grading.md");
}

#[test]
fn the_course_languages() {
    for page in ["README", "tinyc", "simple", "infix", "nuiyap"] {
        follow(&format!("docs/courses/{page}.md"));
    }
}

#[test]
fn the_tour() {
    follow("docs/tour.md");
}

/// No command prints the allocator's chart as text, so the tour's is drawn here.
#[test]
fn the_chart_of_the_tour() {
    let mut settings = Settings::default();
    settings.back_end.charts = true;
    let build = Build::load(&["examples/squares.c".into()], settings, &mut io::sink()).unwrap();
    let listing = build.listing(&mut io::sink()).unwrap().unwrap();
    let sum = listing.functions.iter().find(|function| function.name == "sum").unwrap();
    let chart = sum.chart.as_ref().unwrap();
    let intervals: Vec<_> = chart.intervals.iter().filter(|it| !it.pieces.is_empty()).collect();
    let row = |text: &str, cell: &dyn Fn(&Interval) -> String| {
        let cells: String = intervals.iter().map(|it| format!("{:^9}", cell(it))).collect();
        format!("{text:36}{cells}").trim_end().to_string() + "\n"
    };
    let mut drawn = row("", &|it| it.name.clone());
    drawn += &row("", &|it| it.pieces[0].register.unwrap().to_string());
    for (step, at) in chart.steps.iter().zip(0..) {
        let covers =
            |piece: &Piece| piece.positions.start <= 2 * at + 1 && 2 * at < piece.positions.end;
        let label = step.label.as_ref().map_or(String::new(), |label| format!("{label}:"));
        let bar = |it: &Interval| if it.pieces.iter().any(covers) { "|" } else { "" }.into();
        drawn += &row(&format!("{label:4}{}", step.text), &bar);
    }
    assert!(fs::read_to_string("docs/tour.md").unwrap().contains(&drawn), "\n{drawn}");
}

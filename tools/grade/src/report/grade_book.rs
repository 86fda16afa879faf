//! A grade book for a spreadsheet: a row for each student, and a column for each case.

use csv::Writer;

use super::one_line;
use crate::{Mark, Run, Score, Student};

const VERSION: &str = "1";
/// A spreadsheet takes a cell that starts with one of these for a formula. Some take the wide forms too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub fn csv(runs: &[Run]) -> String {
    let mut cases: Vec<&Option<String>> = Vec::new();
    for run in runs {
        if !cases.contains(&&run.case) {
            cases.push(&run.case);
        }
    }

    let mut book = Writer::from_writer(Vec::new());
    let mut write =
        |row: Vec<String>| book.write_record(row).expect("every row has the same length");

    // The word keeps a case that is called `points` or `id` apart from those columns.
    let headings =
        cases.iter().map(|case| cell(format!("case {}", case.as_deref().unwrap_or("")).trim_end()));
    let first = ["student", "id", "points", "possible"].map(String::from);
    write(
        first
            .into_iter()
            .chain(headings)
            .chain(["note", "submission", "version"].map(String::from))
            .collect(),
    );
    for score in Score::each(runs) {
        let (program, number) = (score.program.to_string_lossy(), |points: Option<f64>| {
            points.map(|points| points.to_string()).unwrap_or_default()
        });
        let unnamed = [Student { name: program.to_string(), id: None }];
        for student in if score.students.is_empty() { &unnamed } else { score.students } {
            let mut row = vec![cell(&student.name), cell(student.id.as_deref().unwrap_or(""))];
            row.extend([score.earned(), Some(score.possible())].map(number));
            let mark = |case| score.marks.iter().find(|mark| mark.first().case == case);
            row.extend(cases.iter().map(|&case| number(mark(case.clone()).and_then(Mark::earned))));
            row.extend([note(&score), cell(&program), VERSION.into()]);
            write(row);
        }
    }
    let text = String::from_utf8_lossy(&book.into_inner().unwrap_or_default()).into_owned();
    // Without a byte-order mark, Excel reads the file in the computer's old code page.
    if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
}

/// The different reasons for which points are missing.
fn note(score: &Score) -> String {
    let lost = score.marks.iter().filter_map(|mark| match mark.earned() {
        None => Some("not graded"),
        Some(_) => mark.failure().map(|run| run.verdict.words().0),
    });
    let mut reasons: Vec<_> = lost.collect();
    reasons.sort_unstable();
    reasons.dedup();
    reasons.join(", ")
}

/// Text that stays text: an apostrophe goes before what would start a formula. Where the decimal
/// mark is a comma, a spreadsheet starts a new cell at each semicolon.
fn cell(text: &str) -> String {
    let guard = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        format!("{}{part}", if start.starts_with(FORMULA_STARTS) { "'" } else { "" })
    };
    one_line(text).split_inclusive(';').map(guard).collect()
}

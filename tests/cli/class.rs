//! `hirc test` on a class: telling submissions apart, and the grade book.

use serde_json::{Value, json};

use crate::Folder;

pub const SEVEN: &str = "int main() { cout << 7; }";
const CALLER: &str = "#include \"seven.h\"\nint main() { cout << seven(); }";
const HEADER: &str = "int seven(void);";
const CALLEE: &str = "int seven(void) { return 7; }";

/// A folder with these files, and one case that expects 7.
pub fn course(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[files, &[("cases/only.out", "7")]].concat())
}

/// The rows of the grade book, as `student id points note`.
pub fn book(folder: &Folder, arguments: &str) -> Vec<String> {
    let ran = folder.hirc(&format!("test {arguments} --csv -"));
    assert!(ran.output.contains("student,id,points"), "{ran:?}");
    let row = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        let shown = [cells[0], cells[1], cells[2], cells[cells.len() - 3]];
        shown.into_iter().filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ")
    };
    ran.output.lines().skip(1).map(row).collect()
}

#[test]
fn a_folder_is_one_submission() {
    let uses_macro = ".include \"macros.asm\"\nmain: show(7)\njr $ra";
    let folder = course(&[
        ("work/parts/main.c", CALLER),
        ("work/parts/seven.h", HEADER),
        ("work/parts/src/seven.c", CALLEE),
        ("work/parts/empty.c", ""),
        ("work/parts/IMG_20260101_120000_1.jpg", ""),
        ("work/parts/__MACOSX/main.c", "junk"),
        ("work/included/main.c", "#include \"seven.c\"\nint main() { cout << seven(); }"),
        ("work/included/seven.c", CALLEE),
        ("work/macros/work.asm", uses_macro),
        ("work/macros/macros.asm", ".macro show(%n)\nli $a0, %n\nli $v0, 1\nsyscall\n.end_macro"),
        ("work/zipped/all.zip", ""),
        ("work/loose.c", SEVEN),
        ("work/index.html", ""),
    ]);
    let expected = ["included 1", "loose 1", "macros 1", "parts 1", "zipped 0 no program"];
    assert_eq!(book(&folder, "work --cases cases"), expected);
    assert_eq!(book(&folder, "work/parts --each path --cases cases"), ["parts 1"]);
}

#[test]
fn a_folder_of_whole_programs_is_a_section_unless_the_course_says_otherwise() {
    let folder = course(&[("work/am/a.c", SEVEN), ("work/am/b/b.c", SEVEN), ("work/c.c", SEVEN)]);
    assert_eq!(book(&folder, "work --cases cases"), ["am/a 1", "am/b 1", "c 1"]);
    assert_eq!(book(&folder, "work --cases cases --each folder"), ["am 0 does not compile", "c 1"]);
    assert_eq!(book(&folder, "work --cases cases --each folder --files A*.c"), ["am 1", "c 1"]);
    folder.hirc("test work --each folder").ends(2, "add --cases");
}

#[test]
fn a_roster_may_have_been_saved_by_an_editor() {
    let roster = "\u{FEFF}submission_1:\r  :submitters:\r  - :name: Kim\r    :sid: '5'\r";
    let folder =
        course(&[("work/submission_metadata.yml", roster), ("work/submission_1/a.c", SEVEN)]);
    assert_eq!(book(&folder, "work --cases cases"), ["Kim 5 1"]);
}

#[test]
fn the_harness_replaces_the_starter_code_that_comes_back() {
    let folder = course(&[
        ("given/main.c", CALLER),
        ("given/seven.h", HEADER),
        ("work/right/main.c", "int main() {}"),
        ("work/right/seven.c", CALLEE),
        ("work/sly/main.c", SEVEN),
        ("work/sly/seven.c", "int seven(void) { return 0; }"),
    ]);
    assert_eq!(
        book(&folder, "work --cases cases --with given/main.c"),
        ["right 1", "sly 0 wrong output"]
    );
}

#[test]
fn exports_are_read_as_they_come() {
    let roster = "---\nsubmission_11:\n  :submitters:\n  - :name: 'O''Pair'\n    :sid: '5'\n  - :name: Пара\n    \
        :sid: \n  :results:\n    output: |-\n      - :name: no one\n";
    let folder = course(&[
        ("canvas/two_LATE_101_9001_main.c", CALLER),
        ("canvas/two_LATE_101_9002_seven-2.h", HEADER),
        ("canvas/two_LATE_101_9003_seven.c", CALLEE),
        ("canvas/two_102_9004_main.c", CALLER),
        ("plain/cs_101_2026_a.c", SEVEN),
        ("plain/cs_101_2026_b.c", SEVEN),
        ("moodle/Đặng A_7_assignsubmission_file_/a.c", SEVEN),
        ("moodle/Đặng A_7_assignsubmission_onlinetext_/onlinetext.html", ""),
        ("moodle/Flat_8_assignsubmission_file_main.c", CALLER),
        ("moodle/Flat_8_assignsubmission_file_seven.h", CALLEE),
        ("scope/export/submission_metadata.yml", roster),
        ("scope/export/submission_11/a.c", SEVEN),
        ("scope/export/submission_12/a.c", SEVEN),
    ]);
    assert_eq!(book(&folder, "canvas --cases cases"), ["two 102 0 does not compile", "two 101 1"]);
    assert_eq!(book(&folder, "plain --cases cases"), ["cs_101_2026_a 1", "cs_101_2026_b 1"]);
    assert_eq!(book(&folder, "moodle --cases cases"), ["Flat 8 1", "Đặng A 7 1"]);
    assert_eq!(book(&folder, "scope --cases cases"), ["O'Pair 5 1", "Пара 1", "submission_12 1"]);
}

#[test]
fn a_name_never_becomes_a_formula() {
    let names = ["work/=1+1.c", "work/ @a.c", "work/a;-2.c", "work/＝1.c"];
    let folder = course(&names.map(|name| (name, SEVEN)));
    assert_eq!(book(&folder, "work --cases cases"), ["' @a 1", "'=1+1 1", "a;'-2 1", "'＝1 1"]);
}

#[test]
fn gradescope_gets_a_test_for_each_case() {
    let folder = course(&[
        ("work/a.c", SEVEN),
        ("work/b.c", SEVEN),
        ("cases/only.toml", "points = 2.5"),
        ("cases/secret.out", "<b>"),
        ("cases/secret.toml", "visibility = 'hidden'"),
    ]);
    folder.hirc("test work --cases cases --gradescope r.json").ends(2, "one submission");
    folder.hirc("test work --cases cases --csv nowhere/r.csv").ends(1, "no such folder");
    let ran = folder.hirc("test work/a.c --cases cases -O 0,1 --gradescope -");
    let results: Value = serde_json::from_str(&ran.ends(1, " 2.5 of 3.5  work")).unwrap();
    assert_eq!((&results["score"], &results["test_output_format"]), (&json!(2.5), &json!("text")));
    let fields = |test: &Value| {
        json!(["name", "score", "max_score", "status", "visibility"].map(|key| &test[key]))
    };
    assert_eq!(fields(&results["tests"][0]), json!(["only", 2.5, 2.5, "passed", "visible"]));
    assert_eq!(fields(&results["tests"][1]), json!(["secret", 0.0, 1.0, "failed", "hidden"]));
}

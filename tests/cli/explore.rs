//! `hirc explore` and `--emit dot`.

use std::process::Command;

use crate::common::skip;
use crate::{FACT_C, FACT_HIR, Folder, Ran};

const SAMPLE: &str = include_str!("../explore/sample.c");
const INPUT: &str = include_str!("../explore/sample.in");
const CHECK: &str = include_str!("../explore/check.js");

/// The JSON in a page.
fn data(page: &str) -> serde_json::Value {
    let (_, rest) = page.split_once("application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn the_page_works_in_a_browser() {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let Some(chromium) = names.iter().find_map(|name| which::which(name).ok()) else {
        return skip("Chromium");
    };
    let folder = Folder::with(&[("sample.c", SAMPLE), ("sample.in", INPUT)]);
    folder.hirc("explore sample.c --input sample.in").ok();
    folder.write(
        "test.html",
        format!("{}<script type=module>{CHECK}</script>", folder.read("sample.html")),
    );

    let mut browser = Command::new(chromium);
    browser.args(["--headless", "--no-sandbox", "--disable-gpu", "--window-size=1280,720"]);
    browser.args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    browser.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    browser.args(["--enable-logging=stderr", "--dump-dom"]).arg(folder.path("test.html"));
    let Ran { output, error, .. } = Ran::of(browser, "");
    let title = output.lines().find(|line| line.starts_with("<title>")).unwrap_or_default();
    let console: Vec<_> = error.lines().filter(|line| line.contains(":CONSOLE")).collect();
    assert!(title.starts_with("<title>passed") && console.is_empty(), "{title}\n{console:#?}");
}

#[test]
fn a_run_is_counted_as_hirc_run_counts_it() {
    let folder = Folder::with(&[("fact.c", FACT_C), ("five", "5\r\n")]);
    let page = folder.hirc("explore fact.c --input five -o -").ok();
    assert_eq!(folder.hirc("explore fact.c --input five -o -").ok(), page);
    for (level, shown) in data(&page)["levels"].as_array().unwrap().iter().enumerate() {
        let count = format!("instructions: {}\n", shown["run"]["instructions"]);
        let ran = folder.hirc_with_input(&format!("run fact.c -O{level} --stats"), "5\n");
        assert_eq!(ran.ends(0, &count), shown["run"]["output"]);
    }
}

#[test]
fn any_source_has_a_page() {
    let folder = Folder::with(&[
        ("fact.hir", FACT_HIR),
        ("endless.infix", "while 1 do"),
        ("main.c", "int twice(int);\nint main() { return twice(1); }"),
        ("twice.c", "int twice(int n) { return 2 * n; }"),
    ]);
    let page = |arguments| data(&folder.hirc(&format!("explore {arguments} -o -")).ok());
    assert!(page("fact.hir")["levels"][1]["run"].is_null());
    assert_eq!(page("twice.c")["levels"][2]["allocations"][0]["name"], "twice");
    assert_eq!(page("main.c twice.c")["source"][3], serde_json::json!(["// twice.c", 0]));
    let endless = page("endless.infix --run --max-steps 100");
    assert!(endless["levels"][0]["run"]["ending"].as_str().unwrap().starts_with("stopped"));
}

#[test]
fn refusals() {
    let folder = Folder::with(&[("f.c", "void f() {}"), ("a.s", "main: nop"), ("f.html", "1")]);
    folder.hirc("explore a.s").ends(2, "`hirc explore` cannot take assembly");
    folder.hirc("explore f.c --run").ends(1, "f.c has no `main`");
    folder.hirc("explore f.c --input none").ends(1, "cannot read none");
    folder.hirc("explore f.c --input f.html").ends(1, "f.html is an input");
    assert_eq!(folder.read("f.html"), "1");
}

#[test]
fn dot_has_each_edge_and_keeps_text_as_text() {
    let source = r#"int main() { int n; scanf("%d", &n); while (n--) printf("\"&lt;\\"); }"#;
    let dot = Folder::with(&[("a.c", source)]).hirc("a.c -w -O0 --emit dot").ok();
    assert!(dot.starts_with("digraph program {") && dot.contains("label=\"main\""), "{dot}");
    assert!(dot.contains("[label=\"yes\"]") && dot.contains("[label=\"no\"]"), "{dot}");
    assert_eq!(dot.matches("style=dashed").count(), 1, "{dot}");
    assert!(dot.contains(r#"\"\\\"&amp;lt;\\\\\""#), "{dot}");
}

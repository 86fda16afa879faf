//! Writes the page of `hirc explore`: the files in `views/`, around the stages as JSON.

use crate::Stages;

const HTML: &str = include_str!("../views/page.html");
const STYLE: &str = concat!(include_str!("../views/views.css"), include_str!("../views/page.css"));

/// Each comes after the modules that it imports.
const MODULES: [&str; 10] = [
    include_str!("../views/data.js"),
    include_str!("../views/dom.js"),
    include_str!("../views/view.js"),
    include_str!("../views/code.js"),
    include_str!("../views/passes.js"),
    include_str!("../views/layout.js"),
    include_str!("../views/graph.js"),
    include_str!("../views/intervals.js"),
    include_str!("../views/compare.js"),
    include_str!("../views/main.js"),
];

/// Fills the template's slots in one pass, so that nothing put in can be taken for a slot.
pub fn page(stages: &Stages) -> String {
    let data = serde_json::to_string(stages).expect("the stages are plain data");
    // Without `<`, no text of the user's can end its element or open a comment.
    let data = data.replace('<', "\\u003c");
    // One script holds all the modules, which therefore need not import each other.
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    let fillings = [STYLE, &data, &script, ""];
    HTML.split("/*SLOT*/").zip(fillings).flat_map(<[&str; 2]>::from).collect()
}

//! Writes the page of `hirc explore`: the files in `page/`, around the program's stages as JSON.
//!
//! `page/data.js` describes that JSON.

mod graph;
mod level;
mod rows;
mod run;

use hirc_hir::{InstKind, Program};
use hirc_opt::Level;
use hirc_source::Loc;
use serde_json::{Value, json};

pub use graph::dot;
use level::Graphs;
use rows::{Rows, own_functions};
pub use run::Trial;

use crate::{Build, Error, Result};

const HTML: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");

/// Each comes after the modules that it imports.
const MODULES: [&str; 9] = [
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/view.js"),
    include_str!("page/code.js"),
    include_str!("page/layout.js"),
    include_str!("page/graph.js"),
    include_str!("page/intervals.js"),
    include_str!("page/compare.js"),
    include_str!("page/main.js"),
];

const LEVELS: [Level; 3] = [Level::O0, Level::O1, Level::O2];

/// The most instructions of HIR. A larger page would take a browser too long.
const MAX_INSTRUCTIONS: usize = 100_000;

/// The page, with the build given back. It opens at the build's level.
pub fn page(mut build: Build, trial: Option<&Trial>) -> Result<(String, Build)> {
    let program = build.need_hir("`hirc explore`")?;
    if hir_size(program) > MAX_INSTRUCTIONS {
        let limit = format!("a page is limited to {MAX_INSTRUCTIONS} instructions of HIR");
        return Err(Error::input(format!("{} is too large: {limit}", build.name())));
    }
    let rows = Rows::new(program, &build.sources);
    let hir = hir_lines(program, &rows);
    let first = LEVELS.iter().position(|&level| level == build.settings.back_end.opt.level);
    let (mut graphs, mut levels) = (Graphs::default(), Vec::new());
    for level in LEVELS {
        build.settings.back_end.opt.level = level;
        let described;
        (described, build) = level::describe(build, &rows, &mut graphs, trial)?;
        levels.push(described);
    }
    let mut data = json!({ "title": build.name(), "level": first });
    data["source"] = rows.source();
    data["hir"] = hir.into();
    data["graphs"] = graphs.into_list().into();
    data["levels"] = levels.into();
    Ok((assemble(&data), build))
}

fn hir_size(program: &Program) -> usize {
    own_functions(program).map(|function| function.body.len()).sum()
}

fn hir_lines(program: &Program, rows: &Rows) -> Vec<Value> {
    let mut lines = Vec::new();
    for function in own_functions(program) {
        lines.push(rows.line(&format!("func {}", function.name), function.loc));
        lines.extend(function.body.iter().map(|inst| {
            let text = program.display_inst(function, &inst.kind);
            match inst.kind {
                InstKind::Label(_) => rows.line(&text.to_string(), Loc::default()),
                _ => rows.line(&format!("    {text}"), inst.loc),
            }
        }));
        lines.push(rows.line(&format!("efunc {}", function.name), function.end));
        lines.push(rows.line("", Loc::default()));
    }
    lines
}

/// Fills the template's slots in one pass, so that nothing put in can be taken for a slot.
fn assemble(data: &Value) -> String {
    // Without `<`, no text of the user's can end its element or open a comment.
    let data = data.to_string().replace('<', "\\u003c");
    // One script holds all the modules, which therefore need not import each other.
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    let fillings = [STYLE, &data, &script, ""];
    HTML.split("/*SLOT*/").zip(fillings).flat_map(<[&str; 2]>::from).collect()
}

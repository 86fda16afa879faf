//! The stages of a compilation as [typed data](Stages), and the [`page`] that shows them.
//!
//! The views are the JavaScript modules in `views/`, which need no build step.

mod data;
mod graph;
mod level;
mod page;
mod rows;
mod run;

use std::sync::Arc;

use hirc_build::{Build, Result};
use hirc_hir::{InstKind, Program};
use hirc_opt::Level;
use hirc_source::{Diagnostic, Loc};

pub use data::*;
pub use graph::dot;
pub use page::page;
use rows::{Rows, hir_size, own_functions};
pub use run::Trial;

/// The most instructions of HIR. A larger page would take a browser too long.
const MAX_INSTRUCTIONS: usize = 100_000;

/// Compiles at each of `levels`. With a `trial`, each result is also run.
pub fn stages(build: &Arc<Build>, levels: &[Level], trial: Option<Trial>) -> Result<Stages> {
    let program = build.need_hir("`hirc explore`")?;
    if hir_size(program) > MAX_INSTRUCTIONS {
        let limit = format!("a page is limited to {MAX_INSTRUCTIONS} instructions of HIR");
        return Err(Diagnostic::error(format!("{} is too large: {limit}", build.name())).into());
    }
    let (rows, mut graphs) = (Rows::new(program, &build.sources), level::Graphs::default());
    let describe = |&level| level::describe(build, level, &rows, &mut graphs, trial);
    Ok(Stages {
        title: build.name().into(),
        level: levels.iter().position(|&own| own == build.settings.back_end.opt.level).unwrap_or(0),
        hir: hir_lines(program, &rows),
        levels: levels.iter().map(describe).collect::<Result<_>>()?,
        graphs: graphs.list,
        files: rows.starts(&build.sources),
        source: rows.lines,
    })
}

fn hir_lines(program: &Program, rows: &Rows) -> Vec<Line> {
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

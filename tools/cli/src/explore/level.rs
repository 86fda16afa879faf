//! Describes one optimisation level: the SSA form after each pass, the MIPS, and the linear scan.

use std::collections::HashMap;
use std::io;

use hirc_hir::Program;
use hirc_mips::{Chart, Interval, Listing, Piece};
use hirc_opt::ssa::Module;
use hirc_opt::{Dump, Options};
use hirc_source::Loc;
use serde_json::{Value, json};

use super::graph::{Graph, graphs};
use super::rows::Rows;
use super::{Trial, hir_size};
use crate::{Build, Linked, Result};

/// A program with more instructions of HIR is shown only before and after all the passes.
const MAX_FOR_EVERY_PASS: usize = 5_000;

/// The graphs of all passes and levels. Most passes leave most functions alone, so each graph is
/// kept once.
#[derive(Default)]
pub struct Graphs {
    list: Vec<Value>,
    positions: HashMap<String, usize>,
}

impl Graphs {
    fn add(&mut self, graph: Graph, rows: &Rows) -> usize {
        let blocks = graph.blocks.iter().map(|block| {
            let lines = block.lines.iter().map(|line| rows.line(&line.text, line.loc));
            json!({ "lines": Value::from_iter(lines), "edges": block.edges })
        });
        let blocks = Value::from_iter(blocks);
        let graph = json!({ "name": graph.name, "row": rows.row(graph.loc), "blocks": blocks });
        *self.positions.entry(graph.to_string()).or_insert_with(|| {
            self.list.push(graph);
            self.list.len() - 1
        })
    }

    pub fn into_list(self) -> Vec<Value> {
        self.list
    }
}

/// Compiles at the build's level, and gives the build back.
pub fn describe(
    mut build: Build,
    rows: &Rows,
    known: &mut Graphs,
    trial: Option<&Trial>,
) -> Result<(Value, Build)> {
    build.settings.back_end.charts = true;
    build.settings.back_end.opt.dump = Dump::None;
    build.need_hir("`hirc explore`")?;
    let name = format!("-{:?}", build.settings.back_end.opt.level);
    let mut level = json!({ "name": name, "run": null });
    let mut add = |level: &mut Value, build: &Build, listing: Option<&Listing>| {
        let Some((hir, listing)) = build.hir.as_ref().zip(listing) else { return 0 };
        level["passes"] = passes(hir, &listing.options, rows, known);
        add_listing(level, listing, rows)
    };
    let Some(trial) = trial else {
        add(&mut level, &build, build.listing(&mut io::sink())?.as_ref());
        return Ok((level, build));
    };
    let linked = Linked::new(build, &mut io::sink())?;
    let shown = add(&mut level, &linked.build, linked.listing.as_ref());
    level["run"] = trial.describe(&linked, rows, shown);
    Ok((level, linked.build))
}

/// The first form, each that differs from the one before in the user's functions, and the last.
fn passes(program: &Program, options: &Options, rows: &Rows, known: &mut Graphs) -> Value {
    let first = Dump::After(hirc_opt::passes()[0].to_string());
    let dump = if hir_size(program) > MAX_FOR_EVERY_PASS { first } else { Dump::All };
    let optimised = hirc_opt::optimise(program, &Options { dump, ..options.clone() });
    let mut add = |module: &Module| graphs(module).map(|graph| known.add(graph, rows)).collect();
    let mut passes: Vec<(_, Vec<_>)> =
        optimised.dumps.iter().map(|dump| (dump.pass, add(&dump.module))).collect();
    passes.dedup_by(|later, earlier| later.1 == earlier.1);
    let last = add(&optimised.module);
    if passes.len() > 1 || passes[0].1 != last {
        passes.push(("all passes", last));
    }
    passes.iter().map(|(name, graphs)| json!({ "name": name, "graphs": graphs })).collect()
}

/// Adds the lines up to the end of the user's functions, and gives their number.
fn add_listing(level: &mut Value, listing: &Listing, rows: &Rows) -> usize {
    let own = || listing.functions.iter().filter(|function| !function.library);
    let count = own().map(|function| function.lines.end).max().unwrap_or(0);
    let shown = || listing.text.lines().zip(listing.lines.iter().copied()).take(count);
    let note = ["", "# The library, the run-time routines and the data are left out."];
    let lines = shown().chain(note.map(|text| (text, Loc::default())));
    level["mips"] = lines.map(|(text, loc)| mips_line(text, loc, rows)).collect();
    level["size"] = shown().filter(|(text, _)| is_instruction(text)).count().into();
    let charts = own().filter_map(|function| Some((&function.name, function.chart.as_ref()?)));
    level["allocations"] = charts.map(|(name, chart)| allocation(name, chart, rows)).collect();
    count
}

fn is_instruction(line: &str) -> bool {
    line.starts_with(' ') && line.trim_start().starts_with(|c: char| c.is_ascii_alphabetic())
}

/// Only an instruction stands for a row. A column has no room for the listing's deep indent.
fn mips_line(text: &str, loc: Loc, rows: &Rows) -> Value {
    let loc = if is_instruction(text) { loc } else { Loc::default() };
    rows.line(text.strip_prefix("    ").unwrap_or(text), loc)
}

fn allocation(name: &str, chart: &Chart, rows: &Rows) -> Value {
    let steps = chart.steps.iter().map(|step| {
        let (row, starts) = (rows.row(step.loc), step.label.is_some());
        json!({ "text": step.text, "row": row, "starts": starts, "call": step.is_call })
    });
    let intervals = chart.intervals.iter().filter(|interval| !interval.pieces.is_empty());
    let intervals = intervals.map(|interval| {
        let pieces = interval.pieces.iter().map(|part| piece(interval, part));
        json!({
            "name": interval.name,
            "variable": interval.variable,
            "pieces": Value::from_iter(pieces),
            "uses": interval.uses,
        })
    });
    let (steps, intervals) = (Value::from_iter(steps), Value::from_iter(intervals));
    json!({ "name": name, "steps": steps, "intervals": intervals })
}

fn piece(interval: &Interval, piece: &Piece) -> Value {
    let (kind, place) = match piece.register {
        Some(register) if register.is_saved() => ("saved", register.to_string()),
        Some(register) => ("temporary", register.to_string()),
        None if interval.constant => ("constant", String::new()),
        None => ("spilled", "stack".to_string()),
    };
    json!({ "from": piece.positions.start, "to": piece.positions.end, "kind": kind, "place": place })
}

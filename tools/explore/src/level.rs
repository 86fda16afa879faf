//! Describes one optimisation level: the SSA form after each pass, the MIPS, and the linear scan.

use std::collections::HashMap;
use std::sync::Arc;

use hirc_build::{Build, Linked, Result};
use hirc_hir::Program;
use hirc_mips::{Chart, LineKind, Listing};
use hirc_opt::{Dump, Level, Options};
use hirc_source::Loc;
use hirc_ssa::Module;

use crate::graph::graphs;
use crate::rows::{Rows, hir_size};
use crate::{Allocation, Compiled, Graph, Interval, Keeping, Line, Pass, Piece, Step, Trial, run};

/// A program with more instructions of HIR is shown only before and after all the passes.
const MAX_FOR_EVERY_PASS: usize = 5_000;

/// The graphs of all passes and levels. Most passes leave most functions alone, so each graph is
/// kept once.
#[derive(Default)]
pub struct Graphs {
    pub list: Vec<Graph>,
    positions: HashMap<Graph, usize>,
}

impl Graphs {
    fn add(&mut self, graph: Graph) -> usize {
        *self.positions.entry(graph).or_insert_with_key(|graph| {
            self.list.push(graph.clone());
            self.list.len() - 1
        })
    }
}

pub fn describe(
    build: &Arc<Build>,
    level: Level,
    rows: &Rows,
    known: &mut Graphs,
    trial: Option<Trial>,
) -> Result<Compiled> {
    let mut options = build.settings.back_end.clone();
    (options.charts, options.opt.level, options.opt.dump) = (true, level, Dump::None);
    let listing = build.compile_with(&options)?.unwrap_or_default();
    let own = || listing.functions.iter().filter(|function| !function.library);
    let shown = own().map(|function| function.lines.end).max().unwrap_or(0);
    let charts = own().filter_map(|function| Some((&function.name, function.chart.as_ref()?)));
    let mut compiled = Compiled {
        name: format!("-{level:?}"),
        passes: passes(build.need_hir("`hirc explore`")?, &listing.options, rows, known),
        mips: mips_lines(&listing, shown, rows),
        size: listing.kinds[..shown].iter().filter(|&&kind| kind == LineKind::Instruction).count(),
        allocations: charts.map(|(name, chart)| allocation(name, chart, rows)).collect(),
        run: None,
    };
    if let Some(trial) = trial {
        let linked = Linked::with_listing(build.clone(), Some(listing))?;
        compiled.run = Some(run::describe(trial, &linked.into(), rows, shown));
    }
    Ok(compiled)
}

/// The first form, each that differs from the one before in the user's functions, and the last.
fn passes(program: &Program, options: &Options, rows: &Rows, known: &mut Graphs) -> Vec<Pass> {
    let first = Dump::After(hirc_opt::passes()[0].to_string());
    let dump = if hir_size(program) > MAX_FOR_EVERY_PASS { first } else { Dump::All };
    let optimised = hirc_opt::optimise(program, &Options { dump, ..options.clone() });
    let mut pass = |name, module: &Module| {
        let graphs = graphs(module, rows).map(|graph| known.add(graph));
        Pass { name, graphs: graphs.collect() }
    };
    let mut passes: Vec<_> =
        optimised.dumps.iter().map(|dump| pass(dump.pass, &dump.module)).collect();
    passes.dedup_by(|later, earlier| later.graphs == earlier.graphs);
    let last = pass("all passes", &optimised.module);
    if passes.len() > 1 || passes[0].graphs != last.graphs {
        passes.push(last);
    }
    passes
}

/// Only an instruction stands for a row. A column has no room for the listing's deep indent.
fn mips_lines(listing: &Listing, shown: usize, rows: &Rows) -> Vec<Line> {
    let lines = listing.text.lines().take(shown).enumerate().map(|(index, text)| {
        let is_instruction = listing.kinds[index] == LineKind::Instruction;
        let loc = if is_instruction { listing.lines[index] } else { Loc::default() };
        rows.line(text.strip_prefix("    ").unwrap_or(text), loc)
    });
    let note = ["", "# The library, the run-time routines and the data are left out."];
    lines.chain(note.map(|text| rows.line(text, Loc::default()))).collect()
}

fn allocation(name: &str, chart: &Chart, rows: &Rows) -> Allocation {
    let steps = chart.steps.iter().map(|step| {
        let (row, starts) = (rows.row(step.loc), step.label.is_some());
        Step { text: step.text.clone(), row, starts, call: step.is_call }
    });
    let intervals = chart.intervals.iter().filter(|interval| !interval.pieces.is_empty());
    let intervals = intervals.map(|interval| Interval {
        name: interval.name.clone(),
        variable: interval.variable.clone(),
        pieces: interval.pieces.iter().map(|part| piece(interval, part)).collect(),
        uses: interval.uses.clone(),
    });
    Allocation { name: name.into(), steps: steps.collect(), intervals: intervals.collect() }
}

fn piece(interval: &hirc_mips::Interval, piece: &hirc_mips::Piece) -> Piece {
    let (kind, place) = match piece.register {
        Some(register) if register.is_saved() => (Keeping::Saved, register.to_string()),
        Some(register) => (Keeping::Temporary, register.to_string()),
        None if interval.constant => (Keeping::Constant, String::new()),
        None => (Keeping::Spilled, "stack".to_string()),
    };
    Piece { from: piece.positions.start, to: piece.positions.end, kind, place }
}

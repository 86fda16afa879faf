//! The control-flow graphs of the SSA form, for the page and for Graphviz.

use std::collections::HashMap;

use hirc_ssa::{Exit, Function, Module, Terminator};

use crate::{Block, Graph, Line, Rows};

/// The graphs of the program's own functions.
pub(crate) fn graphs(module: &Module, rows: &Rows) -> impl Iterator<Item = Graph> {
    module
        .live_functions()
        .filter(|(_, f)| !f.policy.is_hidden)
        .map(|(_, f)| graph(module, f, rows))
}

fn graph(module: &Module, f: &Function, rows: &Rows) -> Graph {
    let texts = module.block_texts(f);
    let positions: HashMap<_, _> = texts.iter().map(|text| text.block).zip(0..).collect();
    let blocks = texts.iter().map(|text| {
        let term = &f[text.block].term;
        let lines = text.lines.iter().map(|line| rows.line(&line.text, line.loc)).collect();
        Block { lines, edges: edges(term, term.successors().map(|to| positions[&to])) }
    });
    Graph { name: f.name.clone(), row: rows.row(f.loc), blocks: blocks.collect() }
}

/// One edge for each successor, however many cases of a table lead to it.
fn edges(term: &Terminator, targets: impl Iterator<Item = usize>) -> Vec<(usize, String)> {
    let mut edges: Vec<(usize, String)> = Vec::new();
    let mut seen = HashMap::new();
    for (case, to) in targets.enumerate() {
        let label = match term.exit {
            Exit::Branch(_) => ["yes", "no"][case].to_string(),
            Exit::Table if case + 1 == term.edges.len() => "else".to_string(),
            Exit::Table => case.to_string(),
            _ => String::new(),
        };
        let position = *seen.entry(to).or_insert(edges.len());
        match edges.get_mut(position) {
            None => edges.push((to, label)),
            Some((_, first)) if !first.ends_with('…') => first.push('…'),
            Some(_) => {}
        }
    }
    edges
}

/// A `digraph` with a cluster for each function.
pub fn dot(module: &Module) -> String {
    let mut lines = vec![
        "digraph program {".to_string(),
        "  node [shape=box, fontname=monospace, fontsize=10];".to_string(),
        "  edge [fontname=monospace, fontsize=10];".to_string(),
    ];
    for (number, graph) in graphs(module, &Rows::default()).enumerate() {
        lines.push(format!("  subgraph cluster_{number} {{"));
        lines.push(format!("    label=\"{}\";", escaped(&graph.name)));
        for (from, block) in graph.blocks.iter().enumerate() {
            let text: String =
                block.lines.iter().map(|Line(text, _)| escaped(text) + "\\l").collect();
            lines.push(format!("    f{number}_b{from} [label=\"{text}\"];"));
            lines.extend(block.edges.iter().map(|(to, label)| {
                let style = if *to <= from { ", style=dashed" } else { "" };
                format!("    f{number}_b{from} -> f{number}_b{to} [label=\"{label}\"{style}];")
            }));
        }
        lines.push("  }".to_string());
    }
    lines.join("\n") + "\n}\n"
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

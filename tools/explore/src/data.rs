//! What the views are given. `views/data.js` has the same types for JavaScript.

use serde::Serialize;

#[derive(Serialize)]
pub struct Stages {
    pub title: String,
    /// The index of the level to show first.
    pub level: usize,
    /// Each row's text and line number. With several files, a row numbered 0 names each.
    pub source: Vec<(String, usize)>,
    /// The name of each file, and the row of its first line, in order.
    pub files: Vec<(String, usize)>,
    pub hir: Vec<Line>,
    /// Those of all passes and levels.
    pub graphs: Vec<Graph>,
    pub levels: Vec<Compiled>,
}

/// An index into [`Stages::source`], or -1 for what stands for no source line.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub struct Row(pub i64);

/// A line of some stage, and the source row that it stands for.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Line(pub String, pub Row);

/// A function in the SSA form.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Graph {
    pub name: String,
    pub row: Row,
    /// In reading order, so that only an edge that closes a loop goes back.
    pub blocks: Vec<Block>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Block {
    /// The label, the instructions and the jump.
    pub lines: Vec<Line>,
    /// Each successor's position, with the case that leads there.
    pub edges: Vec<(usize, String)>,
}

/// What one optimisation level made.
#[derive(Serialize)]
pub struct Compiled {
    pub name: String,
    pub passes: Vec<Pass>,
    pub mips: Vec<Line>,
    /// The instructions of the program's own functions.
    pub size: usize,
    pub allocations: Vec<Allocation>,
    pub run: Option<Run>,
}

#[derive(Serialize)]
pub struct Pass {
    pub name: &'static str,
    /// The functions after it, as indices into [`Stages::graphs`].
    pub graphs: Vec<usize>,
}

/// One function's [`hirc_mips::Chart`].
#[derive(Serialize)]
pub struct Allocation {
    pub name: String,
    pub steps: Vec<Step>,
    pub intervals: Vec<Interval>,
}

#[derive(Serialize)]
pub struct Step {
    pub text: String,
    pub row: Row,
    /// Whether it is the first of a block.
    pub starts: bool,
    pub call: bool,
}

#[derive(Serialize)]
pub struct Interval {
    pub name: String,
    pub variable: Option<String>,
    pub pieces: Vec<Piece>,
    pub uses: Vec<u32>,
}

/// A stretch of positions in which a value stays in one place.
#[derive(Serialize)]
pub struct Piece {
    pub from: u32,
    pub to: u32,
    pub kind: Keeping,
    pub place: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Keeping {
    Temporary,
    Saved,
    Spilled,
    Constant,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub instructions: u64,
    pub cost: u64,
    pub ending: String,
    pub output: String,
    /// How often each line of MIPS ran, and each row.
    pub mips_times: Vec<u64>,
    pub row_times: Vec<u64>,
    /// How many instructions ran for each row.
    pub row_instructions: Vec<u64>,
}

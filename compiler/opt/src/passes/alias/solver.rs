//! Spreads pointers along rules until nothing changes.
//!
//! A *node* stands for a value, and holds the *targets* that it may point to. Memory is divided as the
//! program itself divides it: each pattern of bytes by which an object is accessed is a *cell*. What is
//! stored to a cell flows to the loads of every cell that overlaps it.
//!
//! An object *escapes* when its address goes where the analysis cannot follow. [`Object::UNKNOWN`] then
//! stands for it too.

use cranelift_entity::{PrimaryMap, entity_impl};
use hirc_ssa::FuncId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::span::{Bytes, Span};

/// A node with more targets than this lets them all escape. So each rule is applied only a few times,
/// and the time is linear in the size of the program.
const MAX_TARGETS: usize = 32;
/// More spans of one object than this in a node are widened into one.
const MAX_SPANS: usize = 4;
/// Any further access to an object counts as one to all of it.
const MAX_CELLS: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u32);
entity_impl!(Node);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Object(u32);
entity_impl!(Object);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell(u32);
entity_impl!(Cell);

impl Object {
    /// Whatever has escaped, and memory that is not the program's.
    pub const UNKNOWN: Object = Object(0);
    /// All the string literals, and the words of the command line.
    pub const TEXT: Object = Object(1);
    /// What the code of a builtin works on. Its callers know better, from `calls.rs`.
    pub const RAW: Object = Object(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The program's data, frames and heap.
    Own,
    Library,
    /// Data that is declared constant.
    Constant,
    Function(FuncId),
}

pub struct ObjectData {
    pub kind: Kind,
    pub align: u32,
    pub escaped: bool,
    /// Whether its address is ever shifted down, so that shifting a number up may give it back.
    is_packed: bool,
    /// The nodes that will point into it if it is.
    unpackers: Vec<Node>,
    /// The rules that will apply to it if it escapes, since they have met [`Object::UNKNOWN`].
    on_escape: Vec<Rule>,
    pub cells: Vec<Cell>,
}

pub struct CellData {
    pub bytes: Bytes,
    /// What is stored to it, and what a load of it gives.
    pub stored: Node,
    loaded: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub object: Object,
    pub span: Span,
}

impl Target {
    pub const UNKNOWN: Target = Target::anywhere_in(Object::UNKNOWN);

    pub const fn anywhere_in(object: Object) -> Target {
        Target { object, span: Span::ANY }
    }
}

/// What follows from each target of a node.
#[derive(Clone, Copy)]
pub enum Rule {
    /// The other node points that much further on.
    Copy(Node, Span),
    /// The other node is loaded from there.
    Load(Node, Bytes),
    /// The other node is stored there.
    Store(Node, Bytes),
    Escape,
    /// The address is shifted down or divided.
    Pack,
    /// If the address has been packed, the other node points into the same object.
    Unpack(Node),
    /// The first node is added to the object's address, and the second is the sum. If the first was
    /// computed from that address, it may be the distance to another object, where the sum then points.
    Distance(Object, Node, Node),
    /// The call with this number goes there.
    Call(usize),
}

/// A finding that needs more rules.
pub enum Event {
    /// The call with this number may reach a function, or for `None` an unknown one.
    Reaches(usize, Option<FuncId>),
    Escaped(FuncId),
}

#[derive(Clone, Default)]
struct NodeData {
    targets: Vec<Target>,
    /// Its latest rule, counting from 1. Each rule names the one before.
    rules: u32,
    overflowed: bool,
}

pub struct Solver {
    nodes: PrimaryMap<Node, NodeData>,
    rules: Vec<(Rule, u32)>,
    pub objects: PrimaryMap<Object, ObjectData>,
    pub cells: PrimaryMap<Cell, CellData>,
    cell_of: FxHashMap<(Object, Bytes), Cell>,
    /// A target, and the latest of the rules that are still to be applied to it.
    work: Vec<(Target, u32)>,
    /// A target, and one rule that was added after it.
    late: Vec<(Target, Rule)>,
    events: Vec<Event>,
}

impl Solver {
    pub fn new() -> Solver {
        let (nodes, rules, objects, cells, cell_of, work, late, events) = Default::default();
        let mut this = Solver { nodes, rules, objects, cells, cell_of, work, late, events };
        for kind in [Kind::Library; 3] {
            this.object(kind, 1);
        }
        this.objects[Object::UNKNOWN].escaped = true;
        this.objects[Object::UNKNOWN].is_packed = true;
        this
    }

    /// Adds nodes with consecutive numbers, and returns the first.
    pub fn nodes(&mut self, count: usize) -> Node {
        let first = self.nodes.next_key();
        self.nodes.reserve(count);
        (0..count).for_each(|_| _ = self.nodes.push(NodeData::default()));
        first
    }

    pub fn object(&mut self, kind: Kind, align: u32) -> Object {
        let (escaped, is_packed, unpackers, on_escape, cells) = Default::default();
        self.objects.push(ObjectData {
            kind,
            align,
            escaped,
            is_packed,
            unpackers,
            on_escape,
            cells,
        })
    }

    pub fn targets(&self, node: Node) -> &[Target] {
        &self.nodes[node].targets
    }

    pub fn rule(&mut self, node: Node, rule: Rule) {
        let node = &mut self.nodes[node];
        self.rules.push((rule, node.rules));
        node.rules = self.rules.len() as u32;
        self.late.extend(node.targets.iter().map(|&target| (target, rule)));
    }

    pub fn copy(&mut self, from: Node, to: Node) {
        self.rule(from, Rule::Copy(to, Span::ZERO));
    }

    /// Notes that a node may point to a target.
    pub fn point(&mut self, node: Node, mut target: Target) {
        let data = &mut self.nodes[node];
        if data.overflowed {
            return self.escape(target.object);
        }
        if self.objects[target.object].escaped && data.targets.contains(&Target::UNKNOWN) {
            return;
        }
        let is_same = |other: &Target| other.object == target.object;
        let spans: SmallVec<[Span; MAX_SPANS]> =
            data.targets.iter().filter(|other| is_same(other)).map(|other| other.span).collect();
        if spans.iter().any(|span| span.covers(target.span)) {
            return;
        }
        // Spans are dropped only by widening, or a cycle could go on replacing them.
        if spans.len() == MAX_SPANS || target.span == Span::ANY {
            target.span = spans.into_iter().fold(target.span, Span::widened);
            data.targets.retain(|other| other.object != target.object);
        }
        if data.targets.len() < MAX_TARGETS {
            data.targets.push(target);
            return self.work.push((target, data.rules));
        }
        data.overflowed = true;
        self.work.push((Target::UNKNOWN, data.rules));
        for lost in std::mem::replace(&mut data.targets, vec![Target::UNKNOWN]) {
            self.escape(lost.object);
        }
        self.escape(target.object);
    }

    pub fn escape(&mut self, object: Object) {
        if self.objects[object].escaped {
            return;
        }
        self.objects[object].escaped = true;
        let rules = std::mem::take(&mut self.objects[object].on_escape);
        self.late.extend(rules.into_iter().map(|rule| (Target::anywhere_in(object), rule)));
        // Out of sight, anything may be done to its address.
        self.late.push((Target::anywhere_in(object), Rule::Pack));
        if let Kind::Function(id) = self.objects[object].kind {
            return self.events.push(Event::Escaped(id));
        }
        let whole = self.cell(object, Bytes::WHOLE);
        self.rule(self.cells[whole].loaded, Rule::Escape);
        if self.objects[object].kind != Kind::Constant {
            self.late.push((Target::UNKNOWN, Rule::Copy(self.cells[whole].stored, Span::ZERO)));
        }
    }

    pub fn cell(&mut self, object: Object, mut bytes: Bytes) -> Cell {
        if matches!(object, Object::UNKNOWN | Object::TEXT | Object::RAW) {
            bytes = Bytes::WHOLE;
        }
        if let Some(&cell) = self.cell_of.get(&(object, bytes)) {
            return cell;
        }
        if self.objects[object].cells.len() >= MAX_CELLS && bytes != Bytes::WHOLE {
            return self.cell(object, Bytes::WHOLE);
        }
        let (stored, loaded) = (self.nodes(1), self.nodes(1));
        let cell = self.cells.push(CellData { bytes, stored, loaded });
        self.cell_of.insert((object, bytes), cell);
        self.copy(stored, loaded);
        for index in 0..self.objects[object].cells.len() {
            let other = &self.cells[self.objects[object].cells[index]];
            if other.bytes.overlaps(bytes) {
                let (other_stored, other_loaded) = (other.stored, other.loaded);
                self.copy(stored, other_loaded);
                self.copy(other_stored, loaded);
            }
        }
        self.objects[object].cells.push(cell);
        cell
    }

    /// Works until nothing changes, and then gives the findings one by one.
    pub fn next_event(&mut self) -> Option<Event> {
        loop {
            if let Some((target, rule)) = self.late.pop() {
                self.apply(target, rule);
            } else if let Some((target, mut link)) = self.work.pop() {
                while let Some(index) = link.checked_sub(1) {
                    let (rule, earlier) = self.rules[index as usize];
                    self.apply(target, rule);
                    link = earlier;
                }
            } else {
                return self.events.pop();
            }
        }
    }

    fn apply(&mut self, Target { object, span }: Target, rule: Rule) {
        let ObjectData { kind, escaped, is_packed, .. } = self.objects[object];
        match (rule, kind) {
            (Rule::Copy(to, _), Kind::Function(_)) => self.point(to, Target { object, span }),
            (Rule::Copy(to, by), _) => self.point(to, Target { object, span: span.plus(by) }),
            (Rule::Escape, _) => self.escape(object),
            (Rule::Pack, _) => {
                self.objects[object].is_packed = true;
                for to in std::mem::take(&mut self.objects[object].unpackers) {
                    self.point(to, Target::anywhere_in(object));
                }
            }
            (Rule::Unpack(to), _) if is_packed => self.point(to, Target::anywhere_in(object)),
            (Rule::Unpack(to), _) => self.objects[object].unpackers.push(to),
            (Rule::Distance(base, from, to), _) => {
                if object == base || object == Object::UNKNOWN && self.objects[base].escaped {
                    self.rule(from, Rule::Copy(to, Span::ANY));
                } else if object == Object::UNKNOWN {
                    self.objects[base].on_escape.push(rule);
                }
            }
            (Rule::Call(call), Kind::Function(id)) => {
                self.events.push(Event::Reaches(call, Some(id)));
            }
            (Rule::Call(call), _) => {
                self.events
                    .extend((object == Object::UNKNOWN).then_some(Event::Reaches(call, None)));
            }
            // Code and text hold no pointers.
            (_, Kind::Function(_)) | (Rule::Store(..), Kind::Constant) => {}
            _ if object == Object::TEXT => {}
            (Rule::Load(to, _), Kind::Own | Kind::Library) if escaped => {
                self.point(to, Target::UNKNOWN);
            }
            (Rule::Store(from, _), _) if escaped => self.rule(from, Rule::Escape),
            (Rule::Load(to, bytes), _) => {
                let cell = self.cell(object, bytes.after(span));
                self.copy(self.cells[cell].loaded, to);
            }
            (Rule::Store(from, bytes), _) => {
                let cell = self.cell(object, bytes.after(span));
                self.copy(from, self.cells[cell].stored);
            }
        }
    }
}

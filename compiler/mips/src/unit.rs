//! What the stages know of the whole program while they work on one function.

use std::collections::hash_map::Entry;

use cranelift_entity::SecondaryMap;
use hirc_hir::Service;
use hirc_source::{FileId, Loc, Sources};
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::{Callee, FuncId, Function, Level, Module, Op, Routine};
use rustc_hash::FxHashMap;

use crate::abi::Convention;
use crate::blame;
use crate::code::RegSet;
use crate::listing::LINE_BITS;
use crate::names::Names;
use crate::options::Options;
use crate::output::Output;
use crate::pool::Pool;
use crate::runtime::Runtime;
use crate::target::{Description, Io};

pub(crate) struct Unit<'a> {
    pub module: &'a Module,
    pub sources: &'a Sources,
    pub options: &'a Options,
    pub target: &'static Description,
    pub graph: CallGraph,
    pub output: Output,
    pub runtime: Runtime,
    pub names: Names,
    pub pool: Pool,
    /// Whether a call through a pointer may reach a hidden function.
    pub hidden_escapes: bool,
    /// The registers that a call of each finished function may change.
    pub clobbers: SecondaryMap<FuncId, Option<RegSet>>,
    /// The files that run-time errors may name.
    pub files: Vec<FileId>,
    /// The index of each in that list.
    file_numbers: FxHashMap<FileId, usize>,
    pub reads_command_line: bool,
    /// The library's functions whose callers tell them their line.
    pub blames_caller: SecondaryMap<FuncId, bool>,
    /// Whether numbers are read by system calls 5, 6 and 7.
    pub classic_input: bool,
    /// A `read` of a real number, which nothing but those can do.
    pub real_input: Option<Loc>,
}

impl<'a> Unit<'a> {
    pub fn new(module: &'a Module, sources: &'a Sources, options: &'a Options) -> Unit<'a> {
        let target = options.target.description();
        let (mut files, mut reads_characters, mut real_input) = (vec![], false, None);
        let (mut file_numbers, mut reads_command_line) = (FxHashMap::default(), false);
        let graph = CallGraph::of(module);
        let blames_caller = options.opt.checks.then(|| blame::of_callers(module, &graph));
        let blames_caller = blames_caller.unwrap_or_default();
        let insts = |(id, f): (FuncId, &'a Function)| f.insts().map(move |inst| (id, f, inst));
        for (id, f, value) in module.live_functions().flat_map(insts) {
            let inst = &f[value];
            let may_fail = match inst.op {
                Op::Call(Callee::Routine(Routine::Fail)) => !blames_caller[id],
                _ if let Some(callee) = f.called(value) => {
                    blames_caller[callee] && !f.policy.is_hidden
                }
                Op::Call(Callee::Routine(routine)) => {
                    reads_characters |= routine == Routine::Service(Service::GetChar);
                    reads_command_line |= routine == Routine::Service(Service::Argument);
                    if routine == Routine::ReadInt && inst.ty.is_some_and(|ty| ty.is_float()) {
                        real_input = Some(inst.loc);
                    }
                    matches!(routine, Routine::ReadInt | Routine::NewArray)
                }
                op => matches!(op, Op::Check(..)),
            };
            if may_fail && let Entry::Vacant(number) = file_numbers.entry(inst.loc.file) {
                number.insert(files.len());
                files.push(inst.loc.file);
            }
        }
        let output = Output::of(module, options);
        let runtime = Runtime::new(target, output);
        let mut hidden = module.live_functions().filter(|(_, f)| f.policy.is_hidden);
        Unit {
            module,
            sources,
            options,
            target,
            hidden_escapes: hidden.any(|(id, _)| graph.escapes[id]),
            graph,
            pool: Pool::of(module, &options.opt),
            names: Names::new(module, options, &runtime),
            output,
            runtime,
            clobbers: SecondaryMap::new(),
            files,
            file_numbers,
            reads_command_line,
            blames_caller,
            // In MARS, system call 5 takes input that the buffered reader would then miss.
            classic_input: (options.io == Io::Classic || real_input.is_some())
                && target.spim_calls
                && !reads_characters,
            real_input,
        }
    }

    /// The functions, in groups whose members can be compiled at the same time. At `-O2` callees come
    /// first, so that a caller knows which registers they leave alone.
    pub fn waves(&self) -> Vec<Vec<FuncId>> {
        let mut wave_of = SecondaryMap::<FuncId, Option<usize>>::new();
        let mut waves: Vec<Vec<FuncId>> = vec![];
        for &id in &self.graph.bottom_up {
            let callees =
                self.graph.callees[id].iter().filter(|_| self.options.opt.level == Level::O2);
            let wave =
                callees.filter_map(|&callee| wave_of[callee]).max().map_or(0, |last| last + 1);
            wave_of[id] = Some(wave);
            waves.resize(waves.len().max(wave + 1), vec![]);
            waves[wave].push(id);
        }
        waves
    }

    pub fn level(&self, id: FuncId) -> Level {
        self.module.functions[id].policy.level
    }

    pub fn is_entry(&self, id: FuncId) -> bool {
        self.module.entry == Some(id)
    }

    pub fn convention(&self, id: FuncId) -> Convention {
        match self.module.functions[id].variadic {
            true => Convention::Variadic,
            false if self.options.opt.level == Level::O2 && !self.graph.escapes[id] => {
                Convention::Private
            }
            false => Convention::O32,
        }
    }

    /// A source line as the one word that the run-time routines take. In the first file named, it is just
    /// the line's number.
    pub fn place(&self, loc: Loc) -> i32 {
        let index = self.file_numbers[&loc.file];
        (index << LINE_BITS) as i32 | loc.line.min((1 << LINE_BITS) - 1) as i32
    }
}

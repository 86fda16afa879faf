//! What the stages know of the whole program while they work on one function.

use cranelift_entity::SecondaryMap;
use hirc_hir::Service;
use hirc_opt::Level;
use hirc_opt::analysis::CallGraph;
use hirc_opt::ssa::{Callee, FuncId, Module, Op, Routine};
use hirc_source::{FileId, Loc};

use crate::abi::Convention;
use crate::code::RegSet;
use crate::runtime::Runtime;
use crate::target::Description;
use crate::{Io, Options};

/// The bits of a place that hold the line. The rest hold the file.
const LINE_BITS: u32 = 20;

pub(crate) struct Unit<'a> {
    pub module: &'a Module,
    pub options: &'a Options,
    pub target: &'static Description,
    pub graph: CallGraph,
    pub runtime: Runtime,
    /// The registers that a call of each finished function may change.
    pub clobbers: SecondaryMap<FuncId, Option<RegSet>>,
    /// The files that run-time errors may name.
    pub files: Vec<FileId>,
    /// Whether integers are read by system call 5.
    pub classic_input: bool,
}

impl<'a> Unit<'a> {
    pub fn new(module: &'a Module, options: &'a Options) -> Unit<'a> {
        let target = options.target.description();
        // In MARS, system call 5 takes input that the buffered reader would then miss.
        let get_char = Op::Call(Callee::Routine(Routine::Service(Service::GetChar)));
        let classic_input = options.io == Io::Classic
            && target.spim_calls
            && module.live_functions().all(|(_, f)| f.insts().all(|inst| f[inst].op != get_char));
        Unit {
            module,
            options,
            target,
            graph: CallGraph::of(module),
            runtime: Runtime::new(target),
            clobbers: SecondaryMap::new(),
            files: vec![],
            classic_input,
        }
    }

    pub fn level(&self, id: FuncId) -> Level {
        self.options.opt.level_for(self.module.functions[id].library)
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
    pub fn place(&mut self, loc: Loc) -> i32 {
        let index = self.files.iter().position(|&file| file == loc.file).unwrap_or_else(|| {
            self.files.push(loc.file);
            self.files.len() - 1
        });
        (index << LINE_BITS) as i32 | loc.line.min((1 << LINE_BITS) - 1) as i32
    }
}

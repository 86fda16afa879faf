//! The rules for calls. Arguments flow to parameters and results flow back, alike for all of a function's
//! calls. That would mix up everything that is ever given to `memcpy` or got from `malloc`, so for the
//! builtins each call has rules of its own.

use cranelift_entity::SecondaryMap;
use hirc_hir::Service;
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::{Builtin, Callee, Exit, FuncId, Function, Op, Routine, Value};

use super::rules::{Pointers, Site, Touch, may_point};
use super::solver::{Node, Object, Rule, Target};
use super::span::{Bytes, ENDLESS, Span};

/// What the library's allocator aligns to.
const HEAP_ALIGN: u32 = 8;

impl<'a> Pointers<'a> {
    /// Finds functions such as `xmalloc`, so that each call of one has an object of its own.
    pub(super) fn find_allocators(&mut self) {
        let functions = &self.module.functions;
        let manages_heap = |f: &Function| f.builtin.is_some_and(Builtin::manages_heap);
        if !functions.values().any(manages_heap) {
            return;
        }
        // The library's `calloc` uses a program's own `malloc`, if there is one.
        self.knows_heap = functions.values().filter(|f| manages_heap(f)).all(|f| {
            f.insts().all(|inst| match f[inst].op {
                Op::Call(Callee::Direct { .. }) => {
                    f.called(inst).is_some_and(|callee| functions[callee].policy.is_hidden)
                }
                _ => true,
            })
        });
        for id in CallGraph::of(self.module).bottom_up {
            let f = &functions[id];
            self.allocators[id] = match f.builtin {
                Some(builtin) => self.knows_heap && builtin == Builtin::Allocate,
                None => self.only_allocates(f),
            };
        }
    }

    /// Whether a function returns null or fresh memory, and does no more with that than test or clear it.
    fn only_allocates(&self, f: &Function) -> bool {
        let allocates = |inst: Value| f.called(inst).is_some_and(|callee| self.allocators[callee]);
        if !f.insts().any(allocates) {
            return false;
        }
        let mut fresh: SecondaryMap<Value, bool> = f.value_map();
        f.insts().for_each(|inst| fresh[inst] = allocates(inst));
        let edges = || f.blocks.values().flat_map(|block| &block.term.edges);
        let pairs = || edges().flat_map(|edge| edge.args.iter().zip(&f[edge.to].params));
        pairs().for_each(|(&arg, &param)| fresh[param] |= fresh[arg]);
        let is_fresh = |value: Value| fresh[value] || f.as_int(value) == Some(0);
        let is_harmless = |inst: Value| {
            let clears = f.called(inst).and_then(|id| self.module.functions[id].builtin);
            let clears = clears == Some(Builtin::Memset) && f.as_int(f[inst].args[1]).is_some();
            matches!(f[inst].op, Op::Compare(_))
                || clears && f.uses().all(|value| value != inst)
                || f[inst].args.iter().all(|&arg| !fresh[arg])
        };
        /// The test above is not linear.
        const MAX_VALUES: usize = 200;
        f.values.len() <= MAX_VALUES
            && f.insts().all(is_harmless)
            && pairs().all(|(&arg, &param)| if fresh[param] { is_fresh(arg) } else { !fresh[arg] })
            && f.blocks
                .values()
                .filter(|block| block.term.exit == Exit::Return)
                .all(|block| block.term.args.first().is_some_and(|&value| is_fresh(value)))
    }

    /// Gives a function's parameters what they point to of their own accord.
    pub(super) fn receive(&mut self, id: FuncId, f: &Function) {
        for block in &f.by_value {
            self.fresh(self.node(id, f.params()[block.index as usize]), id, block.align);
        }
        if f.variadic {
            // Where an argument lies among the others is not followed.
            let start = self.solver.nodes(1);
            self.fresh(start, id, 1);
            self.solver.rule(start, Rule::Copy(self.variadic(id), Span::ANY));
        }
        let is_builtin = self.builtin(id).is_some();
        for &param in f.params().iter().filter(|_| is_builtin) {
            self.solver.point(self.node(id, param), Target::anywhere_in(Object::RAW));
        }
    }

    fn builtin(&self, id: FuncId) -> Option<Builtin> {
        let builtin = self.module.functions[id].builtin;
        builtin.filter(|builtin| self.knows_heap || !builtin.manages_heap())
    }

    fn args(&self, (id, inst): Site) -> &'a [Value] {
        let inst = &self.module.functions[id][inst];
        let address = matches!(inst.op, Op::Call(Callee::Indirect { .. }));
        &inst.args[..inst.args.len() - usize::from(address)]
    }

    fn arg(&self, site: Site, index: usize) -> Node {
        self.node(site.0, self.args(site)[index])
    }

    /// The bytes from an address on, as many as an argument says.
    fn counted(&self, site: Site, index: usize) -> Bytes {
        let count = self.module.functions[site.0].as_int(self.args(site)[index]);
        Bytes::at(0, count.map_or(ENDLESS, |count| (count as u32).clamp(1, ENDLESS)))
    }

    fn touch(&mut self, site: Site, index: usize, bytes: Bytes, writes: bool) {
        self.touches.push(Touch { site, address: self.arg(site, index), bytes, writes });
    }

    /// The call reads a block. Returns a node for the pointers in it.
    fn read(&mut self, site: Site, index: usize, bytes: Bytes) -> Node {
        let contents = self.solver.nodes(1);
        self.touch(site, index, bytes, false);
        self.solver.rule(self.arg(site, index), Rule::Load(contents, bytes));
        contents
    }

    fn write(&mut self, site: Site, index: usize, bytes: Bytes, contents: Node) {
        self.touch(site, index, bytes, true);
        self.solver.rule(self.arg(site, index), Rule::Store(contents, bytes));
    }

    /// `to, from, size`
    fn move_block(&mut self, site: Site) {
        let bytes = self.counted(site, 2);
        let contents = self.read(site, 1, bytes);
        self.write(site, 0, bytes, contents);
    }

    /// The allocator takes a block back. No access to the block may move past that.
    fn release(&mut self, site: Site) {
        self.touch(site, 0, Bytes::WHOLE, false);
        self.touch(site, 0, Bytes::WHOLE, true);
    }

    /// Notes that a call may reach a function, or for `None` code out of sight.
    pub(super) fn bind(&mut self, site: Site, callee: Option<FuncId>) {
        let (f, args) = (&self.module.functions[site.0], self.args(site));
        let Op::Call(how) = f[site.1].op else { return };
        if matches!(how, Callee::Indirect { .. }) && !self.bound.insert((site, callee)) {
            return;
        }
        let result = self.node(site.0, site.1);
        let Some(id) = callee else {
            self.calls.push((site, None));
            (0..args.len()).for_each(|i| self.solver.rule(self.arg(site, i), Rule::Escape));
            return self.solver.point(result, Target::UNKNOWN);
        };
        let params = self.module.functions[id].params();
        let builtin = self.builtin(id).filter(|_| args.len() >= params.len());
        if builtin.is_none_or(Builtin::manages_heap) {
            self.calls.push((site, callee));
        }
        if let Some(builtin) = builtin {
            return self.add_builtin(site, builtin);
        }
        let mut copied = self.module.copied_by(how).iter().peekable();
        for (index, &arg) in args.iter().enumerate() {
            let block = copied.next_if(|block| block.index as usize == index);
            let passed = match block {
                Some(block) => self.read(site, index, Bytes::at(0, block.size.max(1))),
                None if may_point(f, arg) => self.arg(site, index),
                None => continue,
            };
            match (params.get(index).map(|&param| self.node(id, param)), block) {
                (Some(param), None) => self.solver.copy(passed, param),
                (param, _) => {
                    let room = param.unwrap_or(self.variadic(id));
                    self.solver.rule(room, Rule::Store(passed, Bytes::WHOLE));
                }
            }
        }
        match self.allocators[id] {
            true => self.fresh(result, site.0, HEAP_ALIGN),
            false => self.solver.copy(self.result(id), result),
        }
    }

    fn add_builtin(&mut self, site: Site, builtin: Builtin) {
        use Builtin::*;
        let result = self.node(site.0, site.1);
        // Text holds no pointers, so nothing flows through the functions of strings.
        match builtin {
            Allocate => {}
            Realloc | Free => self.release(site),
            Memcpy | Memmove => self.move_block(site),
            Memset => self.write(site, 0, self.counted(site, 2), self.arg(site, 1)),
            Memchr => self.touch(site, 0, self.counted(site, 2), false),
            Memcmp | Strncmp => {
                (0..2).for_each(|index| self.touch(site, index, self.counted(site, 2), false));
            }
            Strcmp => (0..2).for_each(|index| self.touch(site, index, Bytes::ONWARDS, false)),
            Strlen | Strchr => self.touch(site, 0, Bytes::ONWARDS, false),
            Strcpy | Strcat | Strncpy => {
                self.touch(site, 0, Bytes::ONWARDS, true);
                (0..2).for_each(|index| self.touch(site, index, Bytes::ONWARDS, false));
            }
        }
        match builtin {
            Allocate | Realloc if self.builtin(site.0).is_some() => {
                self.solver.point(result, Target::anywhere_in(Object::RAW));
            }
            Allocate | Realloc => self.fresh(result, site.0, HEAP_ALIGN),
            _ => {}
        }
        match builtin {
            // A block that `realloc` has moved is taken to be the old one too, with all that is in it.
            Realloc | Memcpy | Memmove | Memset | Strcpy | Strcat | Strncpy => {
                self.solver.copy(self.arg(site, 0), result);
            }
            Memchr | Strchr => self.solver.rule(self.arg(site, 0), Rule::Copy(result, Span::ANY)),
            Allocate | Free | Memcmp | Strlen | Strcmp | Strncmp => {}
        }
    }

    pub(super) fn add_routine(&mut self, site: Site, routine: Routine) {
        let result = self.node(site.0, site.1);
        match routine {
            Routine::Copy => self.move_block(site),
            Routine::Clear => self.touch(site, 0, self.counted(site, 1), true),
            Routine::NewArray => self.fresh(result, site.0, 4),
            Routine::FreeArrays => self.release(site),
            Routine::WideDivide { .. } => {
                (0..4).for_each(|i| {
                    self.solver.rule(self.arg(site, i), Rule::Copy(result, Span::ANY))
                });
            }
            Routine::Service(Service::PutStr | Service::Open) => {
                self.touch(site, 0, Bytes::ONWARDS, false);
            }
            Routine::Service(Service::Write) => {
                let contents = self.read(site, 1, self.counted(site, 2));
                self.solver.copy(contents, self.files);
            }
            Routine::Service(Service::Read) => {
                self.write(site, 1, self.counted(site, 2), self.files)
            }
            // What is called through a guard is not followed.
            Routine::Service(Service::Guard | Service::Unwind) => {
                self.touch(site, 0, Bytes::ONWARDS, true);
                (0..2).for_each(|index| self.solver.rule(self.arg(site, index), Rule::Escape));
                self.solver.point(result, Target::UNKNOWN);
            }
            Routine::Service(Service::Argument) => {
                self.solver.point(result, Target::anywhere_in(Object::TEXT));
            }
            Routine::Service(Service::Sbrk) => {
                self.solver.point(result, Target::anywhere_in(Object::RAW));
            }
            _ => {}
        }
    }
}

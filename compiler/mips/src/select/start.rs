//! What the entry function does before anything else, when the program needs it.

use hirc_ssa::{Anchor, Module, Symbol, Type};

use super::Selector;
use super::values::Constant;
use crate::code::{Inst, Name, Operand, Reg, RegSet};
use crate::names::DATA_END;
use crate::{addresses, limits};

impl Selector<'_> {
    pub(super) fn start_program(&mut self) {
        let module: &Module = self.unit.module;
        let address = |id, offset| Operand::Name(Name::Symbol(Symbol::Data(id)), offset);
        if let Some(&(id, offset)) = module.layout.anchors.get(Anchor::GLOBAL) {
            self.put_constant(Reg::GP, Constant::Word(address(id, offset)));
        }
        if self.unit.target.simulated && limits::needs_reserving(module, self.unit.options) {
            self.put_constant(Reg::A0, Constant::Word(Operand::Name(Name::Runtime(DATA_END), 0)));
            let call = self.runtime_call("__reserve", RegSet::of(Reg::A0));
            self.push(call);
        }
        for late in addresses::inner(self.unit).into_iter().filter(|it| !it.has_label) {
            let value = Operand::Name(Name::Symbol(late.symbol), late.offset);
            let (value, word) = (self.unshared(Constant::Word(value)), late.position as i32);
            self.push(Inst::store(Type::I32, value, address(late.holder, word), self.loc));
        }
        for &(id, offset) in &module.layout.blocks {
            if limits::length_is_stored_late(module, id, offset) {
                let length = self.unshared(Constant::int((module.data[id].size / 4) as i32));
                self.push(Inst::store(Type::I32, length, address(id, -4), self.loc));
            }
        }
    }
}

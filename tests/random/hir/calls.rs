//! Signatures, calls, recursion and returns.

use super::{Kind, Signature, Writer};
use crate::dice::Dice;

pub(super) fn signatures(dice: &Dice, kinds: &[Kind]) -> Vec<Signature> {
    let mut all: Vec<Signature> = vec![];
    for _ in 0..dice.pick(&[0, 1, 2, 3, 5, 7]) {
        let some = |counts| (0..dice.pick(counts)).map(|_| dice.pick(kinds)).collect::<Vec<_>>();
        let may_vary = kinds.contains(&Kind::Pointer) && dice.one_in(8);
        let mut variadic = some(if may_vary { &[1, 3, 6] } else { &[0] });
        variadic.retain(|kind| matches!(kind, Kind::Int | Kind::Long | Kind::Double));
        // A returned pointer could outlive its frame.
        let result =
            Some(dice.pick(kinds)).filter(|&kind| kind != Kind::Pointer && !dice.one_in(5));
        let fresh = Signature { parameters: some(&[0, 1, 1, 2, 3, 5, 9]), variadic, result };
        // Twins can be called through one pointer.
        all.push(all.last().filter(|_| dice.one_in(4)).cloned().unwrap_or(fresh));
    }
    all
}

impl Writer<'_> {
    pub(super) fn receive(&mut self, signature: &Signature) {
        if let Some(ty) = signature.result.and_then(Kind::declared) {
            emit!(self, "returns {ty}");
        }
        if self.program.is_extended() && self.dice.one_in(2) {
            emit!(self, "private");
        }
        for (index, &kind) in signature.parameters.iter().enumerate() {
            let name = self.declare(format!("%{}", index + 1), kind);
            self.variables.push((name, kind));
        }
        if signature.variadic.is_empty() {
            return;
        }
        emit!(self, "variadic {}", signature.parameters.len() + 1);
        let next = self.temp(Kind::Pointer);
        emit!(self, "vastart {next}");
        for &kind in &signature.variadic {
            let (name, size) = (self.local(kind), self.size(kind));
            emit!(self, "add {next}, {next}, {}", size - 1);
            emit!(self, "band {next}, {next}, {}", -size);
            emit!(self, "load {name}, {next}, 0");
            emit!(self, "add {next}, {next}, {size}");
            self.variables.push((name, kind));
        }
    }

    pub(super) fn call(&mut self) {
        let (own, count) = (self.program.costs.len(), self.program.signatures.len());
        if self.budget.spend_recursion() {
            let (callee, skip) = ((own + self.dice.pick(&[0, 0, 1])).min(count - 1), self.label());
            emit!(self, "jlte %0, 0, {skip}");
            let depth = self.apply("sub", "%0", 1);
            self.call_and_use(callee, &depth);
            self.place(&skip);
        } else if let Some(callee) = (0..own).rev().find(|_| self.dice.one_in(2))
            && self.budget.spend_call(self.program.costs[callee])
        {
            self.call_and_use(callee, &self.dice.pick(&[self.depth(), "0".to_owned()]));
        } else {
            self.compute();
        }
    }

    fn call_and_use(&mut self, callee: usize, depth: &str) {
        let signature = &self.program.signatures[callee];
        let mut arguments = vec![depth.to_owned()];
        for &kind in signature.parameters.iter().chain(&signature.variadic) {
            arguments.push(self.value(kind));
        }
        if signature.variadic.is_empty() && self.dice.one_in(20) {
            arguments.push(self.int());
        }
        let operands = self.callee_operands(callee, arguments.len());
        for (index, argument) in arguments.iter().enumerate() {
            emit!(self, "arg {argument}, {index}");
        }
        let result = signature.result.filter(|_| !self.dice.one_in(8));
        let target = result.map(|kind| self.any_variable(kind));
        let (Some(kind), Some(Some(target))) = (result, target) else {
            return emit!(self, "call {operands}");
        };
        emit!(self, "callf {target}, {operands}");

        // A call in tail position, or one whose result is only added or multiplied.
        if self.signature.is_some_and(|own| own.result == result) && self.dice.one_in(2) {
            if kind == Kind::Int && self.dice.one_in(2) {
                emit!(
                    self,
                    "{} {target}, {}, {target}",
                    self.dice.word("add add mult sub"),
                    self.int()
                );
            }
            self.part(|writer| emit!(writer, "retf {}, {target}", writer.name));
        }
    }

    /// Names the function, or a variable that points at it or at its twin.
    fn callee_operands(&mut self, callee: usize, count: usize) -> String {
        if !self.program.is_extended() || !self.dice.one_in(5) {
            return format!("f{callee}, {count}");
        }
        let (pointer, signatures) = (self.temp(Kind::Int), &self.program.signatures);
        emit!(self, "move {pointer}, ^f{callee}");
        if callee > 0 && signatures[callee - 1] == signatures[callee] {
            self.part(|writer| {
                let skip = writer.jump_maybe();
                emit!(writer, "move {pointer}, ^f{}", callee - 1);
                writer.place(&skip);
            });
        }
        let variadic = if signatures[callee].variadic.is_empty() { "" } else { ", variadic" };
        format!("{pointer}, {count}{variadic}")
    }

    pub(super) fn leave(&mut self) {
        match self.signature.map_or(Some(Kind::Int), |signature| signature.result) {
            Some(kind) if !self.program.plan.dares() => {
                let value = self.value(kind);
                emit!(self, "retf {}, {value}", self.name);
            }
            _ => emit!(self, "ret {}", self.name),
        }
    }
}

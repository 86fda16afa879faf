//! Loads and stores. Each one is confined to a page of the program's by a look at the page table.
//!
//! Accesses near one another, such as those to a frame or a structure, share one look through a
//! *window*. The first makes sure that all of them are aligned and in its page.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, Value};
use hirc_sim::accelerate::register::{FP, SP};
use hirc_sim::accelerate::{Inst, Op, PAGE_BITS, PAGE_SIZE};

use super::Emitter;
use super::values::CHECKED;
use crate::execute::State;
use crate::slot::Slot;

/// The most bytes that a window covers. The wider it is, the more often it lies across two pages.
const WIDEST: i64 = 128;
const WIDEST_ON_STACK: i64 = 512;
/// So many windows are open at once.
const MAX_OPEN: usize = 6;
const OFFSET_MASK: u32 = PAGE_SIZE as u32 - 1;

pub struct Window {
    /// The first access is at `root + offset`. With no root, the window is the whole page at `offset`.
    root: Option<Value>,
    offset: u32,
    /// The size of the first access, and so the alignment that is known.
    size: u32,
    /// The bytes that are used, as distances from the first access.
    used: std::ops::Range<i64>,
    /// Whether it may grow.
    is_elastic: bool,
    /// Whether a second access has used it, so that it takes a register.
    is_shared: bool,
    /// The first access's address, for the program and for the host.
    address: Value,
    host: Value,
    /// The branch of the first access's guard, and where that leads.
    guard: ir::Inst,
    exit: ir::Block,
}

/// One of the host's addresses, as a value and a distance from it.
type Place = (Value, i32);

impl Emitter<'_> {
    pub(super) fn access(&mut self, inst: Inst) {
        use Op::*;
        let (mut base, mut offset) = (self.integer(inst.s), inst.imm);
        if matches!(inst.op, Lwxc1 | Ldxc1 | Swxc1 | Sdxc1) {
            let index = self.integer(inst.imm as u8);
            (base, offset) = (self.ins().iadd(base, index), 0);
        }
        if matches!(inst.op, Lwl | Lwr | Swl | Swr) {
            let address = self.offset(base, offset);
            return self.access_part(inst, address);
        }
        let size = inst.op.access_size().expect("it is a load or store");
        let widest = if matches!(inst.s, SP | FP) { WIDEST_ON_STACK } else { WIDEST };
        let (host, distance) = self.locate(base, offset, size, widest);
        let loaded = match inst.op {
            Lb => self.ins().sload8(I32, CHECKED, host, distance),
            Lbu => self.ins().uload8(I32, CHECKED, host, distance),
            Lh => self.ins().sload16(I32, CHECKED, host, distance),
            Lhu => self.ins().uload16(I32, CHECKED, host, distance),
            Lw | Ll => self.ins().load(I32, CHECKED, host, distance),
            Lwc1 | Lwxc1 => {
                let value = self.ins().load(F32, CHECKED, host, distance);
                return self.set(Slot::single(inst.d), value);
            }
            Ldc1 | Ldxc1 => {
                let value = self.ins().load(F64, CHECKED, host, distance);
                return self.set(Slot::double(inst.d), value);
            }
            _ => return self.store(inst, (host, distance)),
        };
        self.set_integer(inst.d, loaded);
    }

    fn store(&mut self, inst: Inst, (host, distance): Place) {
        let value = match inst.op {
            Op::Swc1 | Op::Swxc1 => self.get(Slot::single(inst.t)),
            Op::Sdc1 | Op::Sdxc1 => self.get(Slot::double(inst.t)),
            Op::Sc => self.integer(inst.d),
            _ => self.integer(inst.t),
        };
        match inst.op {
            Op::Sb => self.ins().istore8(CHECKED, value, host, distance),
            Op::Sh => self.ins().istore16(CHECKED, value, host, distance),
            _ => self.ins().store(CHECKED, value, host, distance),
        };
        if inst.op == Op::Sc {
            let success = self.word(1);
            self.set_integer(inst.d, success);
        }
    }

    /// `lwl`, `lwr`, `swl` and `swr`, which move the part of a word on one side of `address`.
    fn access_part(&mut self, inst: Inst, address: Value) {
        let aligned = self.masked(address, !3);
        let (host, distance) = self.locate(aligned, 0, 4, WIDEST);
        let word = self.ins().load(I32, CHECKED, host, distance);
        let byte =
            if matches!(inst.op, Op::Lwl | Op::Swl) { self.ins().bnot(address) } else { address };
        // A shift takes its amount modulo 32.
        let (amount, ones) = (self.ins().ishl_imm(byte, 3), self.word(!0));
        let is_load = matches!(inst.op, Op::Lwl | Op::Lwr);
        let (old, new) =
            if is_load { (self.integer(inst.d), word) } else { (word, self.integer(inst.t)) };
        let [new, mask] = [new, ones].map(|value| match inst.op {
            Op::Lwl | Op::Swr => self.ins().ishl(value, amount),
            _ => self.ins().ushr(value, amount),
        });
        let merged = self.merge(old, new, mask);
        if is_load {
            self.set_integer(inst.d, merged);
        } else {
            self.ins().store(CHECKED, merged, host, distance);
        }
    }

    /// The host's address of the `size` bytes at `base + offset`, guarded to be aligned and to exist.
    fn locate(&mut self, base: Value, offset: u32, size: u32, widest: i64) -> Place {
        let known = self.constant(base).map(|base| base.wrapping_add(offset));
        if let Some(address) = known.filter(|address| address % size == 0) {
            return (self.locate_page(address & !OFFSET_MASK), (address & OFFSET_MASK) as i32);
        }
        let (root, sum) = self.as_sum(base);
        let total = sum.wrapping_add(offset);
        let mut is_elastic = !(self.assumptions.is_wary)(self.index);
        for &number in self.cache.windows.iter().rev() {
            let window = &mut self.windows[number];
            let distance = i64::from(total.wrapping_sub(window.offset) as i32);
            let used =
                window.used.start.min(distance)..window.used.end.max(distance + i64::from(size));
            if window.root != Some(root) || used.end - used.start > widest {
                continue;
            }
            let is_aligned = size <= window.size && distance % i64::from(size) == 0;
            if is_aligned && (window.is_elastic || used == window.used) {
                window.used = used;
                return (self.share(number), distance as i32);
            }
            is_elastic &= window.is_elastic;
        }
        let address = self.offset(base, offset);
        let entry = match size {
            1 => self.ins().ushr_imm(address, i64::from(PAGE_BITS)),
            _ => {
                let turned = self.ins().rotr_imm(address, i64::from(PAGE_BITS));
                self.masked(turned, (size << (32 - PAGE_BITS)) - 1)
            }
        };
        let (state, entry) = (self.state, self.ins().uextend(I64, entry));
        let entry = self.ins().ishl_imm(entry, 3);
        let entry = self.ins().iadd(state, entry);
        let bias = self.ins().load(I64, CHECKED, entry, offset_of!(State, pages) as i32);
        let (guard, exit) = self.guard_present(bias);
        let wide = self.ins().uextend(I64, address);
        let host = self.ins().iadd(bias, wide);
        // Cranelift would fold the sum into each access, and so keep both its parts in registers.
        let (used, zero) = (0..size.into(), self.wide(0));
        let whole = self.ins().isub(host, zero);
        self.open(Window {
            root: Some(root),
            offset: total,
            size,
            used,
            is_elastic,
            is_shared: false,
            address,
            host: whole,
            guard,
            exit,
        });
        (host, 0)
    }

    /// The host's address of the page that starts at `start`.
    fn locate_page(&mut self, start: u32) -> Value {
        let is_page = |&&number: &&usize| {
            self.windows[number].root.is_none() && self.windows[number].offset == start
        };
        if let Some(&number) = self.cache.windows.iter().find(is_page) {
            return self.share(number);
        }
        let bias =
            self.load_state(I64, offset_of!(State, pages) + 8 * (start >> PAGE_BITS) as usize);
        let (guard, exit) = self.guard_present(bias);
        let address = self.wide(start);
        let host = self.ins().iadd(bias, address);
        self.open(Window {
            root: None,
            offset: start,
            size: 0,
            used: 0..0,
            is_elastic: false,
            is_shared: false,
            address,
            host,
            guard,
            exit,
        });
        host
    }

    fn guard_present(&mut self, bias: Value) -> (ir::Inst, ir::Block) {
        let is_missing = self.is_zero(bias);
        (self.guard(is_missing), self.stumble())
    }

    /// Uses a window again, and returns its host's address. There are registers for it and one more.
    fn share(&mut self, number: usize) -> Value {
        let others = self.cache.windows.iter().copied().filter(|&other| other != number);
        let best = others.max_by_key(|&other| self.windows[other].is_shared);
        self.cache.windows = best.into_iter().chain([number]).collect();
        self.windows[number].is_shared = true;
        self.windows[number].host
    }

    fn open(&mut self, window: Window) {
        if self.cache.windows.len() == MAX_OPEN {
            let oldest_unshared =
                self.cache.windows.iter().position(|&it| !self.windows[it].is_shared);
            self.cache.windows.remove(oldest_unshared.unwrap_or(0));
        }
        self.cache.windows.push(self.windows.len());
        self.windows.push(window);
    }

    /// Now that it is known how far each window has grown, guards it against lying across two pages.
    pub(super) fn close_windows(&mut self) {
        for Window { size, used, address, guard, exit, .. } in std::mem::take(&mut self.windows) {
            if used == (0..size.into()) {
                continue;
            }
            let ir::InstructionData::Brif { blocks, .. } = self.cursor.func.dfg.insts[guard] else {
                unreachable!("a guard is a branch")
            };
            let (check, dfg) = (self.new_block(), &mut self.cursor.func.dfg);
            let mut rest = blocks[usize::from(blocks[0].block(&dfg.value_lists) == exit)];
            let after = rest.block(&dfg.value_lists);
            rest.set_block(check, &mut dfg.value_lists);
            self.switch_to(check);
            let first = self.plus(address, used.start as u32);
            let offset = self.ins().ireduce(ir::types::I16, first);
            let offset = self.ins().uextend(I32, offset);
            let last_fitting = PAGE_SIZE as u32 - (used.end - used.start) as u32;
            let is_across = self.compare_with(IntCC::UnsignedGreaterThan, offset, last_fitting);
            self.branch_on(is_across, exit, after, exit);
        }
    }
}

//! The calls in progress. They are tracked as they happen, because hand-written code has no frame
//! layout that could be unwound afterwards.

use crate::isa::register::RA;
use crate::isa::{Inst, Op};

/// Past this depth the outer half of the calls is forgotten, so `jal` used as a plain jump costs bounded memory.
const MAX_FRAMES: usize = 1 << 21;

/// One call in progress.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Frame {
    /// Where it returns to.
    pub return_address: u32,
    /// `$sp` at the call.
    pub sp: u32,
}

#[derive(Clone, Default)]
pub struct Calls {
    pub frames: Vec<Frame>,
    forgotten: usize,
}

impl Calls {
    pub fn depth(&self) -> usize {
        self.forgotten + self.frames.len()
    }

    /// Notes a taken branch or jump, in the usual cases. Returns false, with nothing changed, in the rest.
    #[inline(always)]
    pub fn try_follow(&mut self, op: Op, inst: Inst, target: u32, frame: Frame) -> bool {
        if op.links() {
            if self.frames.len() == self.frames.capacity() {
                return false;
            }
            self.frames.push(frame);
        } else if op == Op::Jr {
            return self.frames.pop_if(|top| top.return_address == target).is_some()
                || inst.s != RA;
        }
        true
    }

    /// Notes any taken branch or jump.
    pub fn follow(&mut self, op: Op, inst: Inst, target: u32, frame: Frame) {
        if self.try_follow(op, inst, target, frame) {
            return;
        }
        if op.links() {
            if self.frames.len() >= MAX_FRAMES {
                self.forgotten += self.frames.drain(..MAX_FRAMES / 2).len();
            }
            self.frames.push(frame);
        } else if self.frames.is_empty() {
            self.forgotten = self.forgotten.saturating_sub(1);
        } else {
            // A return to somewhere else, as `longjmp` makes, ends every call whose stack it has given up.
            while self.frames.pop_if(|top| top.sp <= frame.sp).is_some() {}
        }
    }
}

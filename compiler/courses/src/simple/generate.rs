//! Translates quadruples to object code one at a time, and backpatches the jumps.

use hirc_source::Loc;
use rustc_hash::FxHashMap;

use super::code::Reg::{Ax, Bp, Bx, Flag, Pc, Top};
use super::code::{Format, Inst, Object, Reg, When};
use super::quads::{Addr, Label, MAIN, Place, Procedure, Quad, Quads, Type};
use crate::shared::operator::Operator;

pub fn generate(quads: &Quads) -> Object {
    let loc = quads.procedures.last().map_or(Loc::default(), |main| main.loc);
    let mut generator = Generator { loc, ..Generator::default() };
    generator.jump(When::Always, MAIN);
    quads.procedures.iter().for_each(|procedure| generator.procedure(procedure));
    let Generator { mut insts, addresses, jumps, .. } = generator;
    for (index, when, label) in jumps {
        // A label is missing only after an error, when the code is thrown away.
        insts[index].0 = Inst::Jump(when, addresses.get(&label).copied().unwrap_or(0));
    }
    Object { insts }
}

#[derive(Default)]
struct Generator {
    insts: Vec<(Inst, Loc)>,
    loc: Loc,
    addresses: FxHashMap<Label, i32>,
    /// The jumps that wait for a label's address.
    jumps: Vec<(usize, When, Label)>,
    /// The cell of each variable, and of each temporary so far.
    offsets: FxHashMap<Place, i32>,
    frame_size: i32,
}

pub fn format_of(ty: Type) -> Format {
    if ty == Type::Char { Format::Char } else { Format::Int }
}

/// The jump that is taken when a comparison fails, or `None` for arithmetic.
fn failure(operator: Operator) -> Option<When> {
    match operator {
        Operator::Lt => Some(When::NotLess),
        Operator::Gt => Some(When::NotGreater),
        Operator::Eq => Some(When::NotEqual),
        _ => None,
    }
}

impl Generator {
    fn here(&self) -> i32 {
        self.insts.len() as i32
    }

    fn emit(&mut self, insts: &[Inst]) {
        self.insts.extend(insts.iter().map(|&inst| (inst, self.loc)));
    }

    fn jump(&mut self, when: When, label: Label) {
        self.jumps.push((self.insts.len(), when, label));
        self.emit(&[Inst::Jump(when, 0)]);
    }

    fn load(&mut self, reg: Reg, addr: Addr) {
        self.emit(&[match addr.place {
            Place::Const(value) => Inst::Ldc(reg, value),
            place => Inst::Ld(reg, self.offsets[&place], Bp),
        }]);
    }

    /// A temporary gets its cells here, after the variables and the earlier temporaries.
    fn store(&mut self, addr: Addr) {
        if let Place::Temp(_) = addr.place {
            self.offsets.insert(addr.place, self.frame_size);
            self.frame_size += addr.ty.size();
            self.emit(&[Inst::Lda(Top, addr.ty.size(), Top)]);
        }
        self.emit(&[Inst::St(Ax, self.offsets[&addr.place], Bp)]);
    }

    /// Sets `ax` to `taken` if a jump would be taken, and otherwise to the other truth value.
    fn truth(&mut self, when: When, taken: bool) {
        let (after, taken) = (self.here() + 3, i32::from(taken));
        self.emit(&[Inst::Ldc(Ax, taken), Inst::Jump(when, after), Inst::Ldc(Ax, 1 - taken)]);
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let variables = procedure.variables.iter();
        self.offsets = variables.map(|(id, variable)| (Place::Var(id), variable.offset)).collect();
        (self.frame_size, self.loc) = (procedure.var_size, procedure.loc);
        self.addresses.insert(procedure.label, self.here());
        self.emit(&[Inst::Push(Bp), Inst::Mov(Bp, Top), Inst::Lda(Top, procedure.var_size, Bp)]);

        let mut quads = procedure.quads.iter().peekable();
        while let Some(&(quad, loc)) = quads.next() {
            self.loc = loc;
            // A comparison that only a jump uses stays in `flag`.
            if let Quad::Binary { operator, left, right, result } = quad
                && let Some(when) = failure(operator)
                && let Some(&&(Quad::JumpIfFalse(value, label), _)) = quads.peek()
                && value == result
            {
                quads.next();
                self.compute(Operator::Sub, Flag, left, right);
                self.jump(when, label);
            } else {
                self.quad(quad);
            }
        }
    }

    fn compute(&mut self, operator: Operator, result: Reg, left: Addr, right: Addr) {
        self.load(Ax, left);
        self.load(Bx, right);
        self.emit(&[Inst::Binary(operator, result, Ax, Bx)]);
    }

    fn quad(&mut self, quad: Quad) {
        match quad {
            Quad::Binary { operator, left, right, result } => {
                if let Some(when) = failure(operator) {
                    self.compute(Operator::Sub, Flag, left, right);
                    self.truth(when, false);
                } else {
                    self.compute(operator, Ax, left, right);
                }
                self.store(result);
            }
            Quad::Assign { value, result } => {
                self.load(Ax, value);
                self.store(result);
            }
            Quad::Read(var) if var.ty == Type::Bool => {
                self.emit(&[Inst::In(Flag, Format::Int)]);
                self.truth(When::NotEqual, true);
                self.store(var);
            }
            Quad::Read(var) => {
                self.emit(&[Inst::In(Ax, format_of(var.ty))]);
                self.store(var);
            }
            Quad::Write(value) => {
                self.load(Ax, value);
                self.emit(&[Inst::Out(Ax, format_of(value.ty))]);
            }
            Quad::Label(label) => drop(self.addresses.insert(label, self.here())),
            Quad::Jump(label) => self.jump(When::Always, label),
            Quad::JumpIfFalse(value, label) => {
                self.load(Flag, value);
                self.jump(When::NotGreater, label);
            }
            Quad::Call(label) => {
                self.emit(&[Inst::Ldc(Ax, self.here() + 3), Inst::Push(Ax)]);
                self.jump(When::Always, label);
            }
            Quad::Return => self.emit(&[Inst::Mov(Top, Bp), Inst::Pop(Bp), Inst::Pop(Pc)]),
        }
    }
}

//! Checks TinyC and translates it to Pcode, with the labels that the book's compiler uses.

use hirc_source::{Diagnostic, Span, count};
use rustc_hash::FxHashMap;

use super::assembler::{Assembler, format_pieces};
use super::code::{LabelId, Op, Pcode, Value, VarId};
use super::reader;
use super::tree::{Expr, ExprKind, Function, Name, Stmt, StmtKind};
use crate::shared::Result;
use crate::shared::program::Input;

pub fn translate(input: &mut Input) -> Result<Pcode> {
    let functions = reader::read(input)?;
    let end = functions.last().map_or(Span::new(input.file, 0, 0), |function| function.end);
    let mut translator = Translator {
        out: Assembler::new(input),
        functions: functions.iter().map(|function| (&*function.name.text, function)).collect(),
        ifs: 0,
        whiles: 0,
        loops: Vec::new(),
    };
    functions.iter().try_for_each(|function| translator.function(function))?;
    translator.out.finish(end)
}

struct Translator<'a, 'b> {
    out: Assembler<'a, 'b>,
    functions: FxHashMap<&'b str, &'b Function>,
    /// How many of each statement there have been, which numbers their labels.
    ifs: usize,
    whiles: usize,
    /// The numbers of the loops that are open.
    loops: Vec<usize>,
}

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).at(span)
}

impl Translator<'_, '_> {
    fn function(&mut self, function: &Function) -> Result<()> {
        let Name { text, span } = &function.name;
        if matches!(&**text, "print" | "readint") {
            return Err(error(*span, format!("`{text}` is built in, and cannot be defined")));
        }
        self.out.start_function(text, *span)?;
        function.params.iter().try_for_each(|name| self.out.arg(&name.text, name.span))?;
        self.declarations(&function.body);
        self.statements(&function.body, function);
        self.out.end_function(function.end);
        Ok(())
    }

    /// Puts every `var` at the start of the function, since none may run twice.
    fn declarations(&mut self, body: &[Stmt]) {
        for statement in body {
            match &statement.kind {
                StmtKind::Declare(names) => {
                    let vars = names.iter().map(|name| self.out.variable(&name.text, name.span));
                    let vars = vars.collect();
                    self.out.emit(Op::Var(vars), statement.span);
                }
                StmtKind::If { then, otherwise, .. } => {
                    self.declarations(then);
                    self.declarations(otherwise.as_deref().unwrap_or_default());
                }
                StmtKind::While { body, .. } => self.declarations(body),
                _ => {}
            }
        }
    }

    fn statements(&mut self, body: &[Stmt], function: &Function) {
        for statement in body {
            if let Err(error) = self.statement(statement, function) {
                self.out.report(error);
            }
        }
    }

    fn statement(&mut self, statement: &Stmt, function: &Function) -> Result<()> {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Declare(names) => {
                for name in names {
                    self.out.function.variables.define(&name.text, name.span, ())?;
                }
            }
            StmtKind::Assign(name, value) => {
                self.value(value);
                let var = self.variable(name)?;
                self.out.emit(Op::Pop(Some(var)), span);
            }
            StmtKind::Expr(expr) => self.effect(expr)?,
            StmtKind::If { cond, then, otherwise } => {
                self.if_statement(cond, then, otherwise.as_deref().unwrap_or_default(), function)?;
            }
            StmtKind::While { cond, body } => self.while_statement(cond, body, function)?,
            StmtKind::Break => self.leave_iteration("break", "endWhile", span)?,
            StmtKind::Continue => self.leave_iteration("continue", "begWhile", span)?,
            StmtKind::Return(None) => self.out.emit(Op::Ret(None), span),
            StmtKind::Return(Some(value)) if function.returns_value => {
                self.value(value);
                self.out.emit(Op::Ret(Some(Value::Top)), span);
            }
            StmtKind::Return(Some(value)) => {
                return Err(error(value.span, "a `void` function cannot return a value"));
            }
        }
        Ok(())
    }

    fn place(&mut self, kind: &str, number: usize, span: Span) -> Result<()> {
        self.out.label(&format!("_{kind}_{number}"), span)
    }

    fn jump(&mut self, op: fn(LabelId) -> Op, kind: &str, number: usize, span: Span) {
        let label = self.out.function.labels.mention(&format!("_{kind}_{number}"), span);
        self.out.emit(op(label), span);
    }

    fn if_statement(
        &mut self,
        cond: &Expr,
        then: &[Stmt],
        otherwise: &[Stmt],
        function: &Function,
    ) -> Result<()> {
        self.ifs += 1;
        let (number, span) = (self.ifs, cond.span);
        self.place("begIf", number, span)?;
        self.value(cond);
        self.jump(Op::Jz, "elIf", number, span);
        self.statements(then, function);
        self.jump(Op::Jmp, "endIf", number, span);
        self.place("elIf", number, span)?;
        self.statements(otherwise, function);
        self.place("endIf", number, span)
    }

    fn while_statement(&mut self, cond: &Expr, body: &[Stmt], function: &Function) -> Result<()> {
        self.whiles += 1;
        let (number, span) = (self.whiles, cond.span);
        self.place("begWhile", number, span)?;
        self.value(cond);
        self.jump(Op::Jz, "endWhile", number, span);
        self.loops.push(number);
        self.statements(body, function);
        self.loops.pop();
        self.jump(Op::Jmp, "begWhile", number, span);
        self.place("endWhile", number, span)
    }

    fn leave_iteration(&mut self, keyword: &str, kind: &str, span: Span) -> Result<()> {
        let outside = || error(span, format!("`{keyword}` is outside a loop"));
        self.jump(Op::Jmp, kind, *self.loops.last().ok_or_else(outside)?, span);
        Ok(())
    }

    fn variable(&mut self, Name { text, span }: &Name) -> Result<VarId> {
        let variables = &self.out.function.variables;
        variables.find(text).filter(|&var| variables.get(var).is_some()).ok_or_else(|| {
            error(*span, format!("`{text}` is not declared")).suggest(text, variables.defined())
        })
    }

    /// Translates an expression whose value is not wanted.
    fn effect(&mut self, expr: &Expr) -> Result<()> {
        match &expr.kind {
            ExprKind::Call(name, args) if name.text == "print" => return self.print(name, args),
            ExprKind::Call(name, args) => self.call(name, args)?,
            _ => self.value(expr),
        }
        self.out.emit(Op::Pop(None), expr.span);
        Ok(())
    }

    fn value(&mut self, expr: &Expr) {
        if let Err(error) = self.expression(expr) {
            self.out.report(error);
        }
    }

    fn expression(&mut self, expr: &Expr) -> Result<()> {
        let op = match &expr.kind {
            ExprKind::Int(number) => Op::Push(Value::Number(*number)),
            ExprKind::Var(name) => Op::Push(Value::Var(self.variable(name)?)),
            ExprKind::Call(name, args) => {
                return self.refuse_void(name).and_then(|()| self.call(name, args));
            }
            ExprKind::String(_) => {
                return Err(error(expr.span, "only `print` and `readint` take a string"));
            }
            ExprKind::Neg(operand) => {
                self.value(operand);
                Op::Neg
            }
            ExprKind::Not(operand) => {
                self.value(operand);
                Op::Not
            }
            ExprKind::Binary(op, left, right) => {
                self.value(left);
                self.value(right);
                Op::Binary(*op)
            }
        };
        self.out.emit(op, expr.span);
        Ok(())
    }

    fn refuse_void(&self, Name { text, span }: &Name) -> Result<()> {
        if text == "print" || self.functions.get(&**text).is_some_and(|f| !f.returns_value) {
            return Err(error(*span, format!("`{text}` returns no value")));
        }
        Ok(())
    }

    fn call(&mut self, Name { text, span }: &Name, args: &[Expr]) -> Result<()> {
        if text == "readint" {
            let [Expr { kind: ExprKind::String(prompt), .. }] = args else {
                return Err(error(*span, "`readint` takes one string, its prompt"));
            };
            self.out.emit(Op::ReadInt(prompt.clone()), *span);
            return Ok(());
        }
        let Some(callee) = self.functions.get(&**text) else {
            let known = self.functions.keys().copied().chain(["print", "readint"]);
            return Err(error(*span, format!("unknown function `{text}`")).suggest(text, known));
        };
        if callee.params.len() != args.len() {
            let message = wrong_count(&format!("`{text}`"), callee.params.len(), args.len());
            return Err(error(*span, message).note(callee.name.span, "defined here"));
        }
        args.iter().for_each(|arg| self.value(arg));
        let callee = self.out.callees.mention(text, *span);
        self.out.emit(Op::Call(callee), *span);
        Ok(())
    }

    fn print(&mut self, name: &Name, args: &[Expr]) -> Result<()> {
        let [Expr { kind: ExprKind::String(format), span }, values @ ..] = args else {
            return Err(error(name.span, "`print` takes a string first"));
        };
        let pieces = format_pieces(format, *span)?;
        if pieces.len() - 1 != values.len() {
            return Err(error(*span, wrong_count("this format", pieces.len() - 1, values.len())));
        }
        values.iter().for_each(|value| self.value(value));
        self.out.emit(Op::Print(pieces), name.span);
        Ok(())
    }
}

fn wrong_count(subject: &str, wanted: usize, given: usize) -> String {
    format!("{subject} takes {}, not {given}", count(wanted, "argument"))
}

//! Translates a NUIYAP function: its frame, statements and expressions.

use hirc_source::{Diagnostic, Span, count};
use rustc_hash::FxHashMap;

use super::assembler::Assembler;
use super::code::Op;
use super::source::{Global, OPERATORS, Translator, label_of, unknown_form};
use super::tree::{Node, Value};
use crate::shared::operator::Operator;
use crate::shared::{Result, meaning};

/// A function of the course, which is added to a program that uses it without defining it.
pub struct Routine {
    pub name: &'static str,
    /// Whether it has a parameter, which its code finds on the stack.
    takes_value: bool,
    code: &'static [Op],
}

pub const LIBRARY: &[Routine] = &[
    Routine { name: "in", takes_value: false, code: &[Op::In, Op::SetRv] },
    Routine { name: "out", takes_value: true, code: &[Op::Out] },
    Routine { name: "getFP", takes_value: false, code: &[Op::GetFp, Op::SetRv] },
    Routine { name: "halt", takes_value: true, code: &[Op::Halt] },
];

/// The offset from FP of the first parameter, above the old FP and the return address.
const FIRST_PARAM: i32 = 2;

pub fn supply(translator: &mut Translator, routine: &Routine, span: Span) -> Result<()> {
    let out = &mut translator.out;
    out.span = span;
    prologue(out, routine.name, 0)?;
    if routine.takes_value {
        frame_address(out, FIRST_PARAM);
        out.ops(&[Op::Load]);
    }
    out.ops(routine.code);
    epilogue(out, routine.takes_value.into());
    Ok(())
}

pub fn translate(
    translator: &mut Translator,
    name: &Node,
    params: &[Node],
    body: &[Node],
    whole: Span,
) -> Result<()> {
    let (locals, code) = match body.split_first() {
        Some((first, code)) if first.form().0 == "var" && !is_assignment(first) => {
            (first.form().1, code)
        }
        _ => (&[][..], body),
    };
    let epilogue_label = format!("return_{}", name.symbol());
    let mut function = Function { program: translator, epilogue_label, scopes: vec![], used: 0 };
    function.scopes.push(Scope::default());
    (FIRST_PARAM..).zip(params).try_for_each(|(offset, param)| function.bind(param, offset))?;
    function.allocate(locals)?;
    let frame_size = function.frame_size(code, function.used)?;

    function.program.out.span = name.span;
    prologue(&mut function.program.out, name.symbol(), frame_size)?;
    function.statements(code)?;
    let out = &mut function.program.out;
    out.span = Span { start: whole.end - 1, ..whole };
    out.label_line(&function.epilogue_label)?;
    epilogue(out, params.len() as i32);
    Ok(())
}

fn prologue(out: &mut Assembler, name: &str, frame_size: i32) -> Result<()> {
    out.blank_line();
    out.label_line(&label_of(name))?;
    out.ops(&[Op::GetFp, Op::GetSp, Op::SetFp]);
    out.end_line();
    if frame_size > 0 {
        out.number(frame_size);
        out.ops(&[Op::PushN]);
        out.end_line();
    }
    Ok(())
}

fn epilogue(out: &mut Assembler, params: i32) {
    out.end_line();
    out.ops(&[Op::GetFp, Op::SetSp, Op::SetFp]);
    out.end_line();
    if params > 0 {
        out.number(params);
    }
    out.ops(&[if params > 0 { Op::RetN } else { Op::Jmp }]);
}

fn frame_address(out: &mut Assembler, offset: i32) {
    out.ops(&[Op::GetFp]);
    out.number(offset.abs());
    out.ops(&[Op::Binary(if offset > 0 { Operator::Add } else { Operator::Sub })]);
}

/// A negative word would be an instruction, so a negative number is computed.
fn push_number(out: &mut Assembler, value: i32) {
    match value.checked_abs() {
        Some(_) if value >= 0 => out.number(value),
        Some(magnitude) => {
            out.number(magnitude);
            out.ops(&[Op::Neg]);
        }
        None => {
            out.number(i32::MAX);
            out.ops(&[Op::BitNot]);
        }
    }
}

fn is_assignment(node: &Node) -> bool {
    matches!(node.infix(), Some((_, "=", _)))
}

/// The declarations and the code of a `block` or `let`.
fn scoped(node: &Node) -> Option<(&[Node], &[Node])> {
    let ("block" | "let", [vars @ Node { value: Value::List(items), .. }, code @ ..]) = node.form()
    else {
        return None;
    };
    Some((if vars.form().0 == "var" { vars.form().1 } else { items }, code))
}

/// Each name's offset from FP, and where it is declared.
type Scope = FxHashMap<String, (i32, Span)>;

pub struct Function<'t, 'a, 'b> {
    pub program: &'t mut Translator<'a, 'b>,
    epilogue_label: String,
    scopes: Vec<Scope>,
    /// The words of the frame that the open scopes take.
    used: i32,
}

impl Function<'_, '_, '_> {
    /// Emits instructions that stand for a node.
    pub fn emit(&mut self, node: &Node, ops: &[Op]) {
        self.program.out.span = node.span;
        self.program.out.ops(ops);
    }

    /// Emits a jump and ends the line.
    pub fn jump(&mut self, node: &Node, label: &str, op: Op) {
        self.program.out.span = node.span;
        self.program.out.mention(label);
        self.program.out.ops(&[op]);
        self.program.out.end_line();
    }

    /// A prefix for labels that no other statement has.
    pub fn label_prefix(&mut self, keyword: &str) -> String {
        self.program.statements += 1;
        format!("{keyword}{}", self.program.statements)
    }

    fn bind(&mut self, name: &Node, offset: i32) -> Result<()> {
        let scope = self.scopes.last_mut().expect("the parameters' scope stays open");
        match scope.insert(name.name()?.to_string(), (offset, name.span)) {
            Some((_, first)) => {
                let error = name.error(format!("`{}` is declared twice", name.symbol()));
                Err(error.note(first, "first declared here"))
            }
            None => Ok(()),
        }
    }

    fn allocate(&mut self, declarations: &[Node]) -> Result<()> {
        declarations.iter().try_for_each(|declaration| {
            let name;
            (name, self.used) = self.program.sized(declaration, self.used)?;
            self.bind(name, -self.used)
        })
    }

    /// The most words that are ever in use. Blocks live in their function's frame, so that `return`
    /// and `asm` find FP where the prologue put it.
    fn frame_size(&self, nodes: &[Node], used: i32) -> Result<i32> {
        nodes.iter().try_fold(used, |most, node| {
            let (declarations, code) = scoped(node).unwrap_or((&[], node.items()));
            let add = |used, pair| self.program.sized(pair, used).map(|(_, end)| end);
            let inner = declarations.iter().try_fold(used, add)?;
            Ok(most.max(self.frame_size(code, inner)?))
        })
    }

    /// Translates the statements of a `block` or `let`, and then the value of a `let`.
    fn block(&mut self, declarations: &[Node], code: &[Node], value: Option<&Node>) -> Result<()> {
        let used = self.used;
        self.scopes.push(Scope::default());
        self.allocate(declarations)?;
        self.statements(code)?;
        value.map_or(Ok(()), |value| self.expression(value))?;
        self.scopes.pop();
        self.used = used;
        Ok(())
    }

    fn statements(&mut self, code: &[Node]) -> Result<()> {
        code.iter().try_for_each(|statement| {
            self.program.out.end_line();
            self.statement(statement)?;
            self.program.out.end_line();
            Ok(())
        })
    }

    fn statement(&mut self, node: &Node) -> Result<()> {
        if let Some((target, "=", value)) = node.infix() {
            return self.operation(node, &[target, value], &[Op::Save]);
        }
        match (node.form(), scoped(node)) {
            (("call", [callee, args @ ..]), _) => {
                self.call(node, callee, args)?;
                self.emit(node, &[Op::Drop]);
            }
            (("return", [value]), _) => {
                self.operation(node, &[value], &[Op::SetRv])?;
                self.jump(node, &self.epilogue_label.clone(), Op::Jmp);
            }
            (("if", [condition, code @ ..]), _) => self.if_statement(node, condition, code)?,
            (("while", [condition, code @ ..]), _) => {
                self.while_statement(node, condition, code)?
            }
            (("asm", tokens), _) => self.assembly(tokens)?,
            (("block", _), Some((declarations, code))) => self.block(declarations, code, None)?,
            (("call", _), _) => return Err(node.malformed("(call function argument...)")),
            (("return", _), _) => return Err(node.malformed("(return value)")),
            (("if", _), _) => return Err(node.malformed("(if condition code... else code...)")),
            (("while", _), _) => return Err(node.malformed("(while condition code...)")),
            (("block", _), _) => return Err(node.malformed("(block ((name size)...) code...)")),
            (("var", _), _) => {
                return Err(node.error("`var` must come first in a function").help("use `block`"));
            }
            ((head, _), _) => {
                let known =
                    ["(address \"=\" value)", "call", "return", "if", "while", "asm", "block"];
                return Err(unknown_form(node, "statement", head, &known));
            }
        }
        Ok(())
    }

    fn if_statement(&mut self, node: &Node, condition: &Node, code: &[Node]) -> Result<()> {
        let prefix = self.label_prefix("if");
        let (otherwise, exit) = (format!("{prefix}_false"), format!("{prefix}_exit"));
        let split = code.iter().position(|item| item.symbol() == "else");
        self.guard(condition, &prefix, if split.is_some() { &otherwise } else { &exit })?;
        self.statements(&code[..split.unwrap_or(code.len())])?;
        if let Some(split) = split {
            self.jump(node, &exit, Op::Jmp);
            self.program.out.label_line(&otherwise)?;
            self.statements(&code[split + 1..])?;
        }
        self.program.out.label_line(&exit)
    }

    fn while_statement(&mut self, node: &Node, condition: &Node, code: &[Node]) -> Result<()> {
        let prefix = self.label_prefix("while");
        let (again, exit) = (format!("{prefix}_loop"), format!("{prefix}_exit"));
        self.program.out.label_line(&again)?;
        self.guard(condition, &prefix, &exit)?;
        self.statements(code)?;
        self.jump(node, &again, Op::Jmp);
        self.program.out.label_line(&exit)
    }

    fn assembly(&mut self, tokens: &[Node]) -> Result<()> {
        let out = &mut self.program.out;
        out.end_line();
        for token in tokens {
            out.span = token.span;
            match &token.value {
                Value::Number(value) => out.number(*value),
                Value::Symbol(text) => out.symbol(text)?,
                Value::List(_) => return Err(token.error("`asm` cannot hold brackets")),
            }
        }
        out.end_line();
        Ok(())
    }

    /// Translates operands from left to right, and then the instructions that take them.
    pub fn operation(&mut self, node: &Node, operands: &[&Node], ops: &[Op]) -> Result<()> {
        operands.iter().try_for_each(|operand| self.expression(operand))?;
        self.emit(node, ops);
        Ok(())
    }

    fn local(&self, name: &str) -> Option<i32> {
        self.scopes.iter().rev().find_map(|scope| scope.get(name)).map(|&(offset, _)| offset)
    }

    fn expression(&mut self, node: &Node) -> Result<()> {
        self.program.out.span = node.span;
        match &node.value {
            Value::Number(value) => push_number(&mut self.program.out, *value),
            Value::Symbol(name) => match (self.local(name), self.program.named_constant(name)) {
                (Some(offset), _) => frame_address(&mut self.program.out, offset),
                (None, Some(value)) => push_number(&mut self.program.out, value),
                (None, None) => self.program.address(node.name()?, node.span),
            },
            Value::List(_) => return self.compound(node),
        }
        Ok(())
    }

    fn compound(&mut self, node: &Node) -> Result<()> {
        if let Some((left, sign, right)) = node.infix() {
            if let Some(operator) = meaning(OPERATORS, sign) {
                return self.operation(node, &[left, right], &[Op::Binary(operator)]);
            } else if sign == "=" {
                return self.operation(node, &[left, right], &[Op::Swap, Op::Over, Op::Save]);
            } else if sign == "~" {
                let error = node.error("`\"~\"` takes one operand, as its instruction BITNOT does");
                return Err(error.help("write `(\"~\" value)`"));
            }
        }
        match node.form() {
            ("L", [address]) => self.operation(node, &[address], &[Op::Load]),
            ("-", [value]) => self.operation(node, &[value], &[Op::Neg]),
            ("~", [value]) => self.operation(node, &[value], &[Op::BitNot]),
            ("call", [callee, args @ ..]) => self.call(node, callee, args),
            ("asm", tokens) => self.assembly(tokens),
            ("let", _) => match scoped(node) {
                Some((declarations, [code @ .., value])) => {
                    self.block(declarations, code, Some(value))
                }
                _ => Err(node.malformed("(let ((name size)...) code... value)")),
            },
            (head, _) => {
                let known = ["(a \"+\" b)", "(\"-\" a)", "(L address)", "call", "asm", "let"];
                Err(unknown_form(node, "expression", head, &known))
            }
        }
    }

    fn call(&mut self, node: &Node, callee: &Node, args: &[Node]) -> Result<()> {
        self.check_argument_count(node, callee.symbol(), args.len());
        let operands: Vec<_> = args.iter().rev().chain([callee]).collect();
        self.operation(node, &operands, &[Op::Call, Op::GetRv])
    }

    /// Only a warning, since `asm` can make up the difference.
    fn check_argument_count(&mut self, node: &Node, name: &str, given: usize) {
        let routine = LIBRARY.iter().find(|routine| routine.name == name);
        let wanted = match (self.program.globals.lookup(name), routine) {
            (Some(&Global::Function { params }), _) => params,
            (None, Some(routine)) => routine.takes_value.into(),
            _ => return,
        };
        if wanted != given && self.local(name).is_none() {
            let message = format!("`{name}` takes {}, not {given}", count(wanted, "argument"));
            let warning = Diagnostic::warning(message).at(node.span);
            let warning = warning.help("a function pops as many words as it has parameters");
            self.program.out.input.diagnostics.push(warning);
        }
    }
}

//! Translates a NUIYAP program: its start-up code, constants, structures and global variables.

use cranelift_entity::entity_impl;
use hirc_source::{Diagnostic, Severity, Span};

use super::assembler::{Assembler, PROGRAM_SIZE};
use super::code::{Image, Op};
use super::function::{self, LIBRARY};
use super::tree::{self, Node, Value};
use crate::shared::names::Names;
use crate::shared::operator::Operator;
use crate::shared::program::Input;
use crate::shared::{Result, meaning};

/// The first five may be used in constant expressions.
pub const OPERATORS: &[(&str, Operator)] = &[
    ("+", Operator::Add),
    ("-", Operator::Sub),
    ("*", Operator::Mul),
    ("/", Operator::Div),
    ("%", Operator::Rem),
    ("&", Operator::BitAnd),
    ("|", Operator::BitOr),
];

/// The variables of the start-up code.
const START_UP: [&str; 2] = ["MEMORY_SIZE", PROGRAM_SIZE];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GlobalId(u32);
entity_impl!(GlobalId);

#[derive(Clone, Copy)]
pub enum Global {
    Constant(i32),
    Variable,
    Function { params: usize },
}

pub struct Translator<'a, 'b> {
    pub out: Assembler<'a, 'b>,
    pub globals: Names<GlobalId, Global>,
    /// How many statements have had labels made for them.
    pub statements: usize,
}

pub fn translate(input: &mut Input) -> Result<Image> {
    let definitions = tree::read(input)?;
    let out = Assembler::new(input)?;
    let mut translator = Translator { out, globals: Names::new("name"), statements: 0 };
    definitions.iter().try_for_each(|definition| translator.declare(definition))?;
    translator.start_up()?;
    for definition in &definitions {
        match definition.form() {
            ("var", [name, rest @ ..]) => translator.variable(name, rest)?,
            ("function", [name, params, body @ ..]) => {
                function::translate(&mut translator, name, params.items(), body, definition.span)?;
            }
            _ => {}
        }
    }
    translator.link()?;
    translator.out.finish()
}

/// The label of a global variable or function.
pub fn label_of(name: &str) -> String {
    format!("_{name}")
}

impl Translator<'_, '_> {
    fn define(&mut self, name: &Node, global: Global) -> Result<()> {
        let text = name.name()?;
        if START_UP.contains(&text) {
            return Err(name.error(format!("`{text}` is defined by the start-up code")));
        }
        self.globals.define(text, name.span, global).map(drop)
    }

    /// Enters a definition's names, so that code may come before what it uses.
    fn declare(&mut self, definition: &Node) -> Result<()> {
        match definition.form() {
            ("const", [name, value]) => self.define(name, Global::Constant(self.constant(value)?)),
            ("const", [name, sign, value]) if sign.symbol() == "=" => {
                self.define(name, Global::Constant(self.constant(value)?))
            }
            ("const", _) => Err(definition.malformed("(const name \"=\" value)")),
            ("struct", [name, fields @ ..]) => self.structure(name, fields),
            ("struct", _) => Err(definition.malformed("(struct name (field size)...)")),
            ("var", [name, _, ..]) => self.define(name, Global::Variable),
            ("var", _) => Err(definition.malformed("(var name size \"=\" value...)")),
            ("function", [name, params, ..]) => {
                self.define(name, Global::Function { params: params.list("parameters")?.len() })
            }
            ("function", _) => Err(definition.malformed("(function name (parameter...) code...)")),
            (head, _) => {
                let known = ["const", "struct", "var", "function"];
                Err(unknown_form(definition, "definition", head, &known))
            }
        }
    }

    fn structure(&mut self, name: &Node, fields: &[Node]) -> Result<()> {
        let mut offset = 0;
        for field in fields {
            let (field_name, end) = self.sized(field, offset)?;
            if field_name.symbol().trim() != "-" {
                self.define(field_name, Global::Constant(offset))?;
            }
            offset = end;
        }
        self.define(name, Global::Constant(offset))
    }

    /// Reads `(name size)`, and gives the name with the size plus `offset`.
    pub fn sized<'n>(&self, pair: &'n Node, offset: i32) -> Result<(&'n Node, i32)> {
        let [name, size] = pair.items() else { return Err(pair.malformed("(name size)")) };
        let end = offset.checked_add(self.size(size)?);
        Ok((name, end.ok_or_else(|| size.error("the total size does not fit 32 bits"))?))
    }

    fn size(&self, node: &Node) -> Result<i32> {
        let size = self.constant(node)?;
        if size < 0 { Err(node.error(format!("a size cannot be {size}"))) } else { Ok(size) }
    }

    /// The course takes `int` and `ptr` to be defined as 1.
    pub fn named_constant(&self, name: &str) -> Option<i32> {
        match self.globals.lookup(name) {
            Some(&Global::Constant(value)) => Some(value),
            None if matches!(name, "int" | "ptr") => Some(1),
            _ => None,
        }
    }

    fn constant(&self, node: &Node) -> Result<i32> {
        if let Some((left, sign, right)) = node.infix()
            && let Some(operator) = meaning(&OPERATORS[..5], sign)
        {
            let value = operator.apply(self.constant(left)?, self.constant(right)?);
            return value.map_err(|message| node.error(message));
        }
        match (&node.value, node.form()) {
            (Value::Number(value), _) => Ok(*value),
            (Value::Symbol(name), _) => self.named_constant(name).ok_or_else(|| {
                let error = node.error(format!("`{}` is not a constant", name.escape_debug()));
                let help = "use a constant, a structure or a field that is defined above";
                error.help(help).suggest(name, self.globals.defined())
            }),
            (_, ("-", [operand])) => Ok(self.constant(operand)?.wrapping_neg()),
            _ => Err(node.error("expected a constant expression")),
        }
    }

    /// Emits the address of a global variable or function.
    pub fn address(&mut self, name: &str, span: Span) {
        self.globals.mention(name, span);
        self.out.span = span;
        self.out.mention(&label_of(name));
    }

    fn start_up(&mut self) -> Result<()> {
        let main = self.globals.mention("main", self.out.span);
        self.out.span = self.globals.span(main);
        if let Some(Global::Constant(_) | Global::Variable | Global::Function { params: 1.. }) =
            self.globals.get(main)
        {
            let message = "`main` must be a function without parameters";
            return Err(Diagnostic::error(message).at(self.out.span));
        }
        let [memory_size, program_size] = START_UP.map(label_of);
        let out = &mut self.out;
        out.ops(&[Op::GetSp]);
        out.mention(&memory_size);
        out.ops(&[Op::Swap, Op::Save]);
        out.end_line();
        out.mention(&label_of("main"));
        out.ops(&[Op::Call]);
        out.end_line();
        out.ops(&[Op::GetRv, Op::Halt]);
        out.end_line();
        out.define(&memory_size)?;
        out.number(0);
        out.end_line();
        out.define(&program_size)?;
        out.mention(PROGRAM_SIZE);
        Ok(())
    }

    /// (var name size), (var name size "=" value...) or (var name "=" value...)
    fn variable(&mut self, name: &Node, rest: &[Node]) -> Result<()> {
        let (size, values) = match rest {
            [sign, values @ ..] if sign.symbol() == "=" => (values.len(), values),
            [size, sign, values @ ..] if sign.symbol() == "=" => {
                (self.size(size)? as usize, values)
            }
            [size] => (self.size(size)? as usize, &[][..]),
            _ => return Err(name.error("expected a size after the name, and then `\"=\"`")),
        };
        if let Some(extra) = values.get(size) {
            return Err(extra.error(format!("too many values for a size of {size}")));
        }
        self.out.span = name.span;
        self.out.reserve(size)?;
        self.out.blank_line();
        self.out.label_line(&label_of(name.symbol()))?;
        for value in values {
            match value.value {
                Value::Symbol(_) if self.named_constant(value.symbol()).is_none() => {
                    self.address(value.name()?, value.span);
                }
                _ => self.out.number(self.constant(value)?),
            }
        }
        (values.len()..size).for_each(|_| self.out.number(0));
        Ok(())
    }

    /// Supplies the library functions that were used, and reports the names that are still missing.
    fn link(&mut self) -> Result<()> {
        for id in self.globals.ids() {
            let (name, span) = (self.globals.text(id).to_string(), self.globals.span(id));
            let label = label_of(&name);
            if self.globals.get(id).is_some() {
                continue;
            }
            if let Some(routine) = LIBRARY.iter().find(|routine| routine.name == name) {
                function::supply(self, routine, span)?;
            }
            // An `asm` may have defined it, too. If not, it is reported as a name, not as a label.
            if self.out.labels.define(&label, span, 0).is_err() {
                self.globals.define(&name, span, Global::Variable)?;
            }
        }
        let known: Vec<_> = LIBRARY.iter().map(|routine| routine.name).chain(START_UP).collect();
        for mut error in self.globals.undefined(&known) {
            if error.span.is_some_and(|span| span.start == span.end) {
                error.message = "the program has no function `main`".to_string();
            }
            if self.out.input.options.listing_only {
                error.severity = Severity::Warning;
            }
            self.out.input.diagnostics.push(error);
        }
        Ok(())
    }
}

/// The error for a list that is none of the `known` forms.
pub fn unknown_form(node: &Node, what: &str, head: &str, known: &[&str]) -> Diagnostic {
    let article = if what.starts_with('e') { "an" } else { "a" };
    let found = match node.items().first() {
        Some(first) if first.name().is_ok() => format!(", found `({head} ...)`"),
        _ => String::new(),
    };
    let error = node.error(format!("expected {article} {what}{found}"));
    error.help(format!("its forms are: {}", known.join(", "))).suggest(head, known.iter().copied())
}

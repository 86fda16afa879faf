//! Reads Pcode, one instruction a line.

use super::assembler::{Assembler, format_pieces};
use super::code::{LabelId, OPERATORS, Op, Pcode, Value, VarId};
use crate::shared::Result;
use crate::shared::lexer::{Kind, Quotes, Syntax, Token};
use crate::shared::program::Input;
use crate::shared::quoted::unquote;
use crate::shared::tokens::{Tokens, unknown_instruction};

const SYNTAX: Syntax =
    Syntax { line_comments: &[";", "%"], quotes: Quotes::Text, ..Syntax::LISTING };

const OTHER_MNEMONICS: [&str; 13] = [
    "var", "arg", "push", "pop", "neg", "not", "print", "readint", "jmp", "jz", "ret", "exit",
    "ENDFUNC",
];

pub fn read(input: &mut Input) -> Result<Pcode> {
    let tokens = Tokens::new(input, &SYNTAX)?;
    let mut reader = Reader { tokens, out: Assembler::new(input), heading: None };
    while reader.tokens.start_line() {
        reader.line()?;
    }
    reader.refuse_open_function()?;
    reader.out.finish(reader.tokens.peek().span)
}

struct Reader<'a, 'b> {
    tokens: Tokens<'a>,
    out: Assembler<'a, 'b>,
    /// The name of the open function.
    heading: Option<Token<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn refuse_open_function(&self) -> Result<()> {
        match self.heading {
            Some(name) => Err(name.error(format!("function `{}` has no `ENDFUNC`", name.text))),
            None => Ok(()),
        }
    }

    /// Reads a heading, a label, or an instruction with the end of its line.
    fn line(&mut self) -> Result<()> {
        let mut first = self.tokens.take();
        if first.text == "FUNC" && self.tokens.eat("@") {
            self.refuse_open_function()?;
            let name = self.tokens.name("the function's name", &[])?;
            self.tokens.expect(":")?;
            self.heading = Some(name);
            return self.out.start_function(name.text, name.span);
        }
        if first.kind == Kind::Word && self.tokens.eat(":") {
            return self.out.label(first.text, first.span);
        }
        // `main.var` means `var`.
        if self.tokens.at(".") && matches!(self.tokens.second().text, "var" | "arg") {
            self.tokens.take();
            first = self.tokens.take();
        }
        match first.text {
            "ENDFUNC" => self.end_function(first)?,
            "arg" => self.args(first)?,
            _ => {
                let op = self.instruction(first)?;
                self.out.emit(op, first.span);
            }
        }
        self.tokens.end_line()
    }

    /// "ENDFUNC" [ "@" name ]
    fn end_function(&mut self, keyword: Token) -> Result<()> {
        let name = self.heading.take().ok_or_else(|| keyword.error("`ENDFUNC` has no `FUNC`"))?;
        if self.tokens.eat("@") {
            self.tokens.expect(name.text)?;
        }
        self.out.end_function(keyword.span);
        Ok(())
    }

    fn args(&mut self, keyword: Token) -> Result<()> {
        let function = &self.out.function;
        if self.heading.is_none() || !function.ops.is_empty() || function.arg_count > 0 {
            return Err(keyword.error("`arg` must be the first line of a function"));
        }
        self.names()?.iter().try_for_each(|name| self.out.arg(name.text, name.span))
    }

    /// [ name { "," name } ]
    fn names(&mut self) -> Result<Vec<Token<'a>>> {
        let mut names = Vec::new();
        while if names.is_empty() { !self.tokens.at_line_end() } else { self.tokens.eat(",") } {
            names.push(self.tokens.name("a variable", &[])?);
        }
        Ok(names)
    }

    fn instruction(&mut self, mnemonic: Token) -> Result<Op> {
        if let Some(&(_, operator)) = OPERATORS.iter().find(|(name, _)| *name == mnemonic.text) {
            return Ok(Op::Binary(operator));
        }
        let bare = self.tokens.at_line_end();
        Ok(match mnemonic.text {
            "var" => {
                let names = self.names()?;
                Op::Var(names.iter().map(|name| self.declare(name)).collect::<Result<_>>()?)
            }
            "push" => Op::Push(self.value()?),
            "pop" if bare => Op::Pop(None),
            "pop" => Op::Pop(Some(self.variable("a variable")?)),
            "neg" => Op::Neg,
            "not" => Op::Not,
            "print" => Op::Print(format_pieces(&self.text()?, self.tokens.previous().span)?),
            "readint" => Op::ReadInt(self.text()?),
            "jmp" => Op::Jmp(self.label()?),
            "jz" => Op::Jz(self.label()?),
            "$" => {
                let name = self.tokens.name("a function's name", &[])?;
                Op::Call(self.out.callees.mention(name.text, name.span))
            }
            "ret" if self.heading.is_none() => {
                return Err(mnemonic.error("`ret` is outside a function").help("use `exit`"));
            }
            "ret" if bare => Op::Ret(None),
            "ret" => Op::Ret(Some(self.result()?)),
            "exit" if bare => Op::Exit(Value::Number(0)),
            "exit" => Op::Exit(self.result()?),
            _ => {
                let known = OPERATORS.iter().map(|&(name, _)| name).chain(OTHER_MNEMONICS);
                return Err(unknown_instruction(mnemonic, known));
            }
        })
    }

    /// Two `var` lines may name one variable, as long as only one of them runs.
    fn declare(&mut self, name: &Token) -> Result<VarId> {
        let var = self.out.variable(name.text, name.span);
        let function = &mut self.out.function;
        match function.variables.define(name.text, name.span, ()) {
            Err(error) if function.is_arg(var) => Err(error),
            _ => Ok(var),
        }
    }

    fn variable(&mut self, wanted: &str) -> Result<VarId> {
        let name = self.tokens.name(wanted, &[])?;
        Ok(self.out.variable(name.text, name.span))
    }

    fn value(&mut self) -> Result<Value> {
        match self.tokens.peek().kind {
            Kind::Number(_) => self.tokens.number().map(Value::Number),
            _ => self.variable("a number or a variable").map(Value::Var),
        }
    }

    fn result(&mut self) -> Result<Value> {
        if self.tokens.eat("~") { Ok(Value::Top) } else { self.value() }
    }

    fn label(&mut self) -> Result<LabelId> {
        let name = self.tokens.name("a label", &[])?;
        Ok(self.out.function.labels.mention(name.text, name.span))
    }

    fn text(&mut self) -> Result<Vec<u8>> {
        match self.tokens.take() {
            Token { kind: Kind::Quoted, text, .. } => Ok(unquote(text)),
            token => Err(token.expected("text in quotes")),
        }
    }
}

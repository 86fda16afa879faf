//! Checks SIMPLE and translates it to quadruples in one pass, by recursive descent.

use cranelift_entity::PrimaryMap;
use hirc_source::{Diagnostic, Diagnostics, Loc, Span};
use rustc_hash::FxHashMap;

use super::quads::{Addr, Label, MAIN, Place, Procedure, Quad, Quads, TYPES, Type, Variable};
use crate::shared::lexer::{Kind, Quotes, Syntax, Token};
use crate::shared::operator::Operator;
use crate::shared::program::Input;
use crate::shared::tokens::Tokens;
use crate::shared::{Result, spelling};

const SYNTAX: Syntax = Syntax {
    long_symbols: &["==", "<=", ">=", "!=", "&&", "||"],
    quotes: Quotes::Character,
    ..Syntax::SOURCE
};

const KEYWORDS: &[&str] =
    &["bool", "char", "else", "false", "if", "int", "read", "return", "then", "true", "write"];

const RELATIONS: &[(&str, Operator)] =
    &[("<", Operator::Lt), (">", Operator::Gt), ("==", Operator::Eq)];

/// Operators that one might expect, and that get an error of their own.
const MISSING_OPERATORS: &[&str] = &["-", "/", "%", "<=", ">=", "!=", "&&", "||", "!"];

/// How many errors are reported before the translation gives up.
const MAX_ERRORS: usize = 20;

pub fn translate(input: &mut Input) -> Result<Quads> {
    let tokens = Tokens::new(input, &SYNTAX)?;
    let procedure = new_procedure(tokens.peek(), MAIN);
    let mut translator = Translator {
        tokens,
        diagnostics: input.diagnostics,
        scopes: vec![Scope::default()],
        procedure,
        labels: MAIN.0,
        temps: 0,
        offset: 0,
    };
    translator.program()
}

fn new_procedure(name: Token, label: Label) -> Procedure {
    let (variables, quads) = (PrimaryMap::new(), Vec::new());
    let (name, loc) = (name.text.to_string(), name.loc);
    Procedure { name, loc, label, temp_size: 0, var_size: 0, variables, quads }
}

#[derive(Clone, Copy)]
enum Symbol {
    Variable(Addr),
    Procedure(Label),
}

/// The names of one block, with where each is declared.
type Scope<'a> = FxHashMap<&'a str, (Symbol, Span)>;

/// An expression's result. It has none after an error, so that one mistake gives one error.
type Value = Option<Addr>;

struct Translator<'a, 'b> {
    tokens: Tokens<'a>,
    diagnostics: &'b mut Diagnostics,
    /// The procedures, and then each open block.
    scopes: Vec<Scope<'a>>,
    procedure: Procedure,
    labels: u32,
    temps: u32,
    /// The first cell that no open block uses.
    offset: i32,
}

fn type_name(ty: Type) -> &'static str {
    spelling(TYPES, &ty)
}

impl<'a> Translator<'a, '_> {
    fn emit(&mut self, quad: Option<Quad>, loc: Loc) {
        self.procedure.quads.extend(quad.map(|quad| (quad, loc)));
    }

    fn emit_here(&mut self, quad: Quad) {
        self.emit(Some(quad), self.tokens.previous().loc);
    }

    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    /// Reports an error that the translation can go on from.
    fn report<T>(&mut self, error: Diagnostic) -> Result<Option<T>> {
        if self.diagnostics.error_count() + 1 >= MAX_ERRORS {
            return Err(error);
        }
        self.diagnostics.push(error);
        Ok(None)
    }

    fn declare(&mut self, name: Token<'a>, symbol: Symbol) -> Result<()> {
        let scope = self.scopes.last_mut().expect("the procedures' scope stays open");
        if let Some((_, first)) = scope.insert(name.text, (symbol, name.span)) {
            let error = name.error(format!("`{}` is declared twice", name.text));
            self.report::<()>(error.note(first, "first declared here"))?;
        }
        Ok(())
    }

    /// Takes a name, and finds its nearest declaration.
    fn symbol(&mut self, wanted: &str) -> Result<Option<(Symbol, Span)>> {
        let name = self.tokens.name(wanted, KEYWORDS)?;
        if let Some(&found) = self.scopes.iter().rev().find_map(|scope| scope.get(name.text)) {
            return Ok(Some(found));
        }
        let error = name.error(format!("`{}` is not declared", name.text));
        if matches!(name.text, "while" | "for" | "do") {
            return Err(error.help("SIMPLE has no loops, but a procedure may call itself"));
        }
        let known = self.scopes.iter().flat_map(|scope| scope.keys().copied());
        let error = error.help("a name must be declared before it is used");
        self.report(error.suggest(name.text, known.collect::<Vec<_>>()))
    }

    fn wrong_kind<T>(&mut self, what: &str, declaration: Span) -> Result<Option<T>> {
        let name = self.tokens.previous();
        let error = name.error(format!("`{}` is {what}", name.text));
        self.report(error.note(declaration, "declared here"))
    }

    fn variable(&mut self) -> Result<Value> {
        match self.symbol("a variable")? {
            Some((Symbol::Variable(addr), _)) => Ok(Some(addr)),
            Some((Symbol::Procedure(_), at)) => self.wrong_kind("a procedure, not a variable", at),
            None => Ok(None),
        }
    }

    /// program = name "(" ")" block { name "(" ")" block }
    fn program(&mut self) -> Result<Quads> {
        let mut procedures = Vec::new();
        loop {
            let name = self.tokens.name("a procedure's name", KEYWORDS)?;
            let label = if name.text == "main" { MAIN } else { self.new_label() };
            self.declare(name, Symbol::Procedure(label))?;
            (self.procedure, self.temps) = (new_procedure(name, label), 0);
            self.no_arguments()?;
            self.block()?;
            if !matches!(self.procedure.quads.last(), Some((Quad::Return, _))) {
                self.emit_here(Quad::Return);
            }
            procedures.push(std::mem::replace(&mut self.procedure, new_procedure(name, label)));
            if self.tokens.at_end() {
                let misplaced = || name.error("the last procedure must be `main`");
                return (label == MAIN).then_some(Quads { procedures }).ok_or_else(misplaced);
            }
        }
    }

    fn no_arguments(&mut self) -> Result<()> {
        self.tokens.expect("(")?;
        let closed = self.tokens.expect(")");
        closed.map(drop).map_err(|error| error.help("SIMPLE's procedures have no parameters"))
    }

    /// block = "{" { type name { "," name } ";" } { statement } "}"
    fn block(&mut self) -> Result<()> {
        let open = self.tokens.expect("{")?;
        let outer_offset = self.offset;
        self.scopes.push(Scope::default());
        while let Some(ty) = self.tokens.eat_any(TYPES) {
            self.list(|this| this.declaration(ty))?;
            self.tokens.expect(";")?;
        }
        while !self.tokens.eat("}") {
            if self.tokens.at_end() {
                return Err(open.error("this `{` has no `}`"));
            }
            self.tokens.enter()?;
            self.statement()?;
            self.tokens.leave();
        }
        self.scopes.pop();
        self.offset = outer_offset;
        Ok(())
    }

    /// item { "," item }
    fn list(&mut self, item: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        item(self)?;
        while self.tokens.eat(",") {
            item(self)?;
        }
        Ok(())
    }

    fn declaration(&mut self, ty: Type) -> Result<()> {
        let name = self.tokens.name("a variable's name", KEYWORDS)?;
        let variable = Variable { name: name.text.to_string(), offset: self.offset };
        let place = Place::Var(self.procedure.variables.push(variable));
        self.offset += ty.size();
        self.procedure.var_size = self.procedure.var_size.max(self.offset);
        self.declare(name, Symbol::Variable(Addr { place, ty }))
    }

    /// statement = block | if | ( "return" | read | write | call | assignment ) ";"
    fn statement(&mut self) -> Result<()> {
        let first = self.tokens.peek();
        match first.text {
            "{" => return self.block(),
            "if" => return self.if_statement(),
            "int" | "char" | "bool" => {
                return Err(first.error("declarations must come before a block's statements"));
            }
            "return" => {
                self.tokens.take();
                self.emit_here(Quad::Return);
            }
            "read" => self.transfer(Self::variable, Quad::Read)?,
            "write" => self.transfer(Self::sum, Quad::Write)?,
            _ if !self.tokens.at_name(KEYWORDS) => return Err(first.expected("a statement")),
            _ if self.tokens.second().text == "(" => self.call()?,
            _ => self.assignment()?,
        }
        self.tokens.expect(";").map(drop)
    }

    /// read = "read" "(" name { "," name } ")"; write = "write" "(" sum { "," sum } ")"
    fn transfer(
        &mut self,
        item: fn(&mut Self) -> Result<Value>,
        quad: fn(Addr) -> Quad,
    ) -> Result<()> {
        self.tokens.take();
        self.tokens.expect("(")?;
        self.list(|this| {
            let loc = this.tokens.peek().loc;
            item(this).map(|addr| this.emit(addr.map(quad), loc))
        })?;
        self.tokens.expect(")").map(drop)
    }

    /// call = name "(" ")"
    fn call(&mut self) -> Result<()> {
        let label = match self.symbol("a procedure")? {
            Some((Symbol::Procedure(label), _)) => Some(label),
            Some((Symbol::Variable(_), at)) => {
                self.wrong_kind("a variable, not a procedure", at)?
            }
            None => None,
        };
        self.emit(label.map(Quad::Call), self.tokens.previous().loc);
        self.no_arguments()
    }

    /// assignment = name "=" relation
    fn assignment(&mut self) -> Result<()> {
        let name = self.tokens.peek();
        let result = self.variable()?;
        self.tokens.expect("=")?;
        let start = self.tokens.peek();
        let Some((value, result)) = self.relation()?.zip(result) else { return Ok(()) };
        if value.ty != result.ty {
            let (found, wanted) = (type_name(value.ty), type_name(result.ty));
            let message =
                format!("cannot assign `{found}` to `{}`, which is `{wanted}`", name.text);
            self.report::<()>(Diagnostic::error(message).at(self.tokens.since(start)))?;
        }
        self.emit(Some(Quad::Assign { value, result }), name.loc);
        Ok(())
    }

    /// if = "if" relation "then" statement [ "else" statement ]
    fn if_statement(&mut self) -> Result<()> {
        self.tokens.take();
        let start = self.tokens.peek();
        let condition = self.relation()?;
        if let Some(Addr { ty: ty @ (Type::Int | Type::Char), .. }) = condition {
            let message = format!("a condition must be `bool`, not `{}`", type_name(ty));
            self.report::<()>(Diagnostic::error(message).at(self.tokens.since(start)))?;
        }
        let mut out = self.new_label();
        self.emit(condition.map(|value| Quad::JumpIfFalse(value, out)), start.loc);
        self.tokens.expect("then")?;
        self.tokens.enter()?;
        self.statement()?;
        if self.tokens.eat("else") {
            let otherwise = std::mem::replace(&mut out, self.new_label());
            self.emit_here(Quad::Jump(out));
            self.emit_here(Quad::Label(otherwise));
            self.statement()?;
        }
        self.tokens.leave();
        self.emit_here(Quad::Label(out));
        Ok(())
    }

    /// Checks the operands of the operator `sign`, and computes it into a new temporary.
    fn operate(
        &mut self,
        sign: Token,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Value> {
        let Some((left, right)) = left.zip(right) else { return Ok(None) };
        let arithmetic = matches!(operator, Operator::Add | Operator::Mul);
        if left.ty != right.ty || (arithmetic && left.ty != Type::Int) {
            let wanted = if arithmetic { "two `int` operands" } else { "operands of one type" };
            let (left, right) = (type_name(left.ty), type_name(right.ty));
            let message = format!("`{}` needs {wanted}, not `{left}` and `{right}`", sign.text);
            return self.report(sign.error(message));
        }
        let ty = if arithmetic { Type::Int } else { Type::Bool };
        self.temps += 1;
        self.procedure.temp_size += ty.size();
        let result = Addr { place: Place::Temp(self.temps), ty };
        self.emit(Some(Quad::Binary { operator, left, right, result }), sign.loc);
        Ok(Some(result))
    }

    /// relation = sum [ ( "<" | ">" | "==" ) sum ]
    fn relation(&mut self) -> Result<Value> {
        let left = self.sum()?;
        let sign = self.tokens.peek();
        let Some(operator) = self.tokens.eat_any(RELATIONS) else { return Ok(left) };
        let right = self.sum()?;
        self.operate(sign, operator, left, right)
    }

    /// operand { sign operand }
    fn chain(
        &mut self,
        (sign, operator): (&str, Operator),
        operand: fn(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        let mut left = operand(self)?;
        while self.tokens.at(sign) {
            let (sign, right) = (self.tokens.take(), operand(self)?);
            left = self.operate(sign, operator, left, right)?;
        }
        self.refuse_missing_operator()?;
        Ok(left)
    }

    fn refuse_missing_operator(&self) -> Result<()> {
        let sign = self.tokens.peek();
        if MISSING_OPERATORS.contains(&sign.text) {
            let error = sign.error(format!("SIMPLE has no operator `{}`", sign.text));
            return Err(error.help("its operators are `+`, `*`, `<`, `>` and `==`"));
        }
        Ok(())
    }

    /// sum = term { "+" term }; term = factor { "*" factor }
    fn sum(&mut self) -> Result<Value> {
        self.chain(("+", Operator::Add), |this| this.chain(("*", Operator::Mul), Self::factor))
    }

    /// factor = "(" sum ")" | name | number | letter | "true" | "false"
    fn factor(&mut self) -> Result<Value> {
        self.refuse_missing_operator()?;
        if self.tokens.at_name(KEYWORDS) {
            return self.variable();
        }
        let token = self.tokens.take();
        let (value, ty) = match (token.kind, token.text) {
            (Kind::Number(value), _) => (value, Type::Int),
            (Kind::Quoted, text) => (text.as_bytes()[1].into(), Type::Char),
            (_, "true") => (1, Type::Bool),
            (_, "false") => (0, Type::Bool),
            (_, "(") => return self.bracketed(),
            _ => return Err(token.expected("an expression")),
        };
        Ok(Some(Addr { place: Place::Const(value), ty }))
    }

    fn bracketed(&mut self) -> Result<Value> {
        self.tokens.enter()?;
        let value = self.sum()?;
        self.tokens.leave();
        let next = self.tokens.peek();
        if self.tokens.eat_any(RELATIONS).is_some() {
            return Err(next.error("a comparison cannot be in brackets").help("remove them"));
        }
        self.tokens.expect(")")?;
        Ok(value)
    }
}

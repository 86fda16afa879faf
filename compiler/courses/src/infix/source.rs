//! Translates statements to stack code in one pass, by predictive parsing.

use super::code::{Code, LONG_SYMBOLS, LabelId, Op, PLAIN, VarId};
use crate::shared::lexer::{Kind, Syntax};
use crate::shared::operator::Operator;
use crate::shared::program::Input;
use crate::shared::tokens::Tokens;
use crate::shared::{Result, meaning};

const SYNTAX: Syntax = Syntax { long_symbols: LONG_SYMBOLS, ..Syntax::SOURCE };

const KEYWORDS: &[&str] = &[
    "and", "begin", "div", "do", "downto", "else", "end", "for", "if", "mod", "not", "or",
    "repeat", "then", "to", "until", "while",
];

const RELATIONS: &[&str] = &["=", "<>", "<", "<=", ">", ">="];

pub fn translate(input: &Input) -> Result<Code> {
    let tokens = Tokens::new(input, &SYNTAX)?.ignoring_case();
    let mut translator = Translator { tokens, code: Code::new() };
    translator.statements()?;
    let Translator { mut tokens, mut code } = translator;
    if !tokens.at_end() {
        tokens.expect(";")?;
    }
    code.ops.push((Op::Halt, tokens.peek().loc));
    // Loops move code about, so only now do the labels have their positions.
    for (position, &(op, _)) in code.ops.iter().enumerate() {
        if let Op::Label(label) = op {
            let name = code.labels.text(label).to_string();
            code.labels.define(&name, tokens.peek().span, position)?;
        }
    }
    Ok(code)
}

struct Translator<'a> {
    tokens: Tokens<'a>,
    code: Code,
}

type Rule<'a> = fn(&mut Translator<'a>) -> Result<()>;

impl<'a> Translator<'a> {
    fn emit(&mut self, ops: &[Op]) {
        let loc = self.tokens.previous().loc;
        self.code.ops.extend(ops.iter().map(|&op| (op, loc)));
    }

    fn new_label(&mut self) -> LabelId {
        let name = format!("L{}", self.code.labels.len() + 1);
        self.code.labels.mention(&name, self.tokens.peek().span)
    }

    fn variable(&mut self) -> Result<VarId> {
        let name = self.tokens.name("a variable", KEYWORDS)?;
        Ok(self.code.variables.mention(name.text, name.span))
    }

    fn nested(&mut self, rule: Rule<'a>) -> Result<()> {
        self.tokens.enter()?;
        rule(self)?;
        self.tokens.leave();
        Ok(())
    }

    /// statements = statement { ";" statement }
    fn statements(&mut self) -> Result<()> {
        self.statement()?;
        while self.tokens.eat(";") {
            self.statement()?;
        }
        Ok(())
    }

    /// statement = [ if | while | repeat | for | block | name ":=" expression | expression ]
    fn statement(&mut self) -> Result<()> {
        let rules: [(&str, Rule); 5] = [
            ("if", Self::if_statement),
            ("while", Self::while_statement),
            ("repeat", Self::repeat_statement),
            ("for", Self::for_statement),
            ("begin", Self::block),
        ];
        let follows = [";", "end", "else", "until"];
        if let Some(rule) = self.tokens.eat_any(&rules) {
            self.nested(rule)?;
        } else if self.tokens.second().text == ":=" {
            self.assignment()?;
        } else if !self.tokens.at_end() && !follows.iter().any(|text| self.tokens.at(text)) {
            self.expression()?;
            self.emit(&[Op::Print]);
        }
        Ok(())
    }

    /// The caller has seen the assignment's operator.
    fn assignment(&mut self) -> Result<()> {
        let var = self.variable()?;
        self.emit(&[Op::Lvalue(var)]);
        self.tokens.take();
        self.expression()?;
        self.emit(&[Op::Assign]);
        Ok(())
    }

    /// block = "begin" statements "end"
    fn block(&mut self) -> Result<()> {
        let begin = self.tokens.previous().span;
        self.statements()?;
        if self.tokens.eat("end") {
            return Ok(());
        }
        Err(self.tokens.peek().expected("`;` or `end`").note(begin, "the block begins here"))
    }

    /// if = "if" expression "then" statement [ "else" statement ]
    fn if_statement(&mut self) -> Result<()> {
        self.expression()?;
        let mut out = self.new_label();
        self.emit(&[Op::GoFalse(out)]);
        self.tokens.expect("then")?;
        self.statement()?;
        if self.tokens.eat("else") {
            let otherwise = std::mem::replace(&mut out, self.new_label());
            self.emit(&[Op::Goto(out), Op::Label(otherwise)]);
            self.statement()?;
        }
        self.emit(&[Op::Label(out)]);
        Ok(())
    }

    /// while = "while" expression "do" statement
    fn while_statement(&mut self) -> Result<()> {
        let (test, out) = (self.new_label(), self.new_label());
        self.emit(&[Op::Label(test)]);
        self.expression()?;
        self.emit(&[Op::GoFalse(out)]);
        self.tokens.expect("do")?;
        self.statement()?;
        self.emit(&[Op::Goto(test), Op::Label(out)]);
        Ok(())
    }

    /// repeat = "repeat" statements "until" expression
    fn repeat_statement(&mut self) -> Result<()> {
        let again = self.new_label();
        self.emit(&[Op::Label(again)]);
        self.statements()?;
        if !self.tokens.eat("until") {
            return Err(self.tokens.peek().expected("`;` or `until`"));
        }
        self.expression()?;
        self.emit(&[Op::GoFalse(again)]);
        Ok(())
    }

    /// for = "for" name ":=" expression ( "to" | "downto" ) expression "do" statement
    ///
    /// The limit is computed once, and stays on the stack. The variable is tested before it is
    /// stepped, so the loop also ends when the limit is the greatest integer.
    fn for_statement(&mut self) -> Result<()> {
        if self.tokens.eat("(") {
            return self.c_for_statement();
        }
        let start = self.code.ops.len();
        let var = self.variable()?;
        self.emit(&[Op::Lvalue(var)]);
        self.tokens.expect(":=")?;
        self.expression()?;
        self.emit(&[Op::Assign]);
        let first_assignment = self.code.ops.split_off(start);

        use Operator::{Add, Ge, Gt, Le, Lt, Sub};
        let direction = self.tokens.eat_any(&[("to", [Ge, Gt, Add]), ("downto", [Le, Lt, Sub])]);
        let [enters, repeats, step] = direction
            .ok_or_else(|| self.tokens.peek().expected("`to` or `downto`"))?
            .map(Op::Binary);
        self.expression()?;
        self.code.ops.extend(first_assignment);

        let (body, out) = (self.new_label(), self.new_label());
        self.emit(&[Op::Copy, Op::Rvalue(var), enters, Op::GoFalse(out), Op::Label(body)]);
        self.tokens.expect("do")?;
        self.statement()?;
        self.emit(&[Op::Copy, Op::Rvalue(var), repeats, Op::GoFalse(out)]);
        self.emit(&[Op::Lvalue(var), Op::Rvalue(var), Op::Push(1), step, Op::Assign]);
        self.emit(&[Op::Goto(body), Op::Label(out), Op::Pop]);
        Ok(())
    }

    /// for = "for" "(" action ";" [ expression ] ";" action ")" [ "do" ] statement
    fn c_for_statement(&mut self) -> Result<()> {
        let (test, out) = (self.new_label(), self.new_label());
        self.action(";")?;
        self.emit(&[Op::Label(test)]);
        if !self.tokens.at(";") {
            self.expression()?;
            self.emit(&[Op::GoFalse(out)]);
        }
        self.tokens.expect(";")?;
        let start = self.code.ops.len();
        self.action(")")?;
        let step = self.code.ops.split_off(start);
        self.tokens.eat("do");
        self.statement()?;
        self.code.ops.extend(step);
        self.emit(&[Op::Goto(test), Op::Label(out)]);
        Ok(())
    }

    /// action = [ name ( ":=" | "=" ) expression | expression ]
    ///
    /// As in C, `=` assigns here: a comparison whose result is dropped is never what was meant.
    fn action(&mut self, end: &str) -> Result<()> {
        if matches!(self.tokens.second().text, ":=" | "=") && !self.tokens.at(end) {
            self.assignment()?;
        } else if !self.tokens.at(end) {
            self.expression()?;
            self.emit(&[Op::Pop]);
        }
        self.tokens.expect(end).map(drop)
    }

    /// Translates an operator, if it comes next, with its right operand.
    fn operation(&mut self, operators: &[&str], operand: Rule<'a>) -> Result<bool> {
        let token = self.tokens.peek();
        if !operators.iter().any(|operator| self.tokens.eat(operator)) {
            return Ok(false);
        }
        operand(self)?;
        self.code.ops.extend(meaning(PLAIN, token.text).map(|op| (op, token.loc)));
        Ok(true)
    }

    /// operand { operator operand }
    fn chain(&mut self, operators: &[&str], operand: Rule<'a>) -> Result<()> {
        operand(self)?;
        while self.operation(operators, operand)? {}
        Ok(())
    }

    /// expression = conjunction { "or" conjunction }; conjunction = relation { "and" relation }
    fn expression(&mut self) -> Result<()> {
        self.chain(&["or"], |this| this.chain(&["and"], Self::relation))
    }

    /// relation = "not" relation | sum [ ( "=" | "<>" | "<" | "<=" | ">" | ">=" ) sum ]
    fn relation(&mut self) -> Result<()> {
        if self.operation(&["not"], |this| this.nested(Self::relation))? {
            return Ok(());
        }
        self.sum()?;
        if self.operation(RELATIONS, Self::sum)? && RELATIONS.contains(&self.tokens.peek().text) {
            let error = self.tokens.peek().error("comparisons cannot be chained");
            return Err(error.help("join them with `and`, or add brackets"));
        }
        Ok(())
    }

    /// sum = term { ( "+" | "-" ) term }; term = factor { ( "*" | "/" | "div" | "mod" ) factor }
    fn sum(&mut self) -> Result<()> {
        self.chain(&["+", "-"], |this| this.chain(&["*", "/", "div", "mod"], Self::factor))
    }

    /// factor = number | name | "(" expression ")" | "-" factor
    fn factor(&mut self) -> Result<()> {
        if let Kind::Number(value) = self.tokens.peek().kind {
            self.tokens.take();
            self.emit(&[Op::Push(value)]);
        } else if self.tokens.at_name(KEYWORDS) {
            let var = self.variable()?;
            self.emit(&[Op::Rvalue(var)]);
        } else if self.tokens.eat("(") {
            self.nested(Self::expression)?;
            self.tokens.expect(")")?;
        } else if self.tokens.eat("-") {
            self.emit(&[Op::Push(0)]);
            self.nested(Self::factor)?;
            self.emit(&[Op::Binary(Operator::Sub)]);
        } else {
            return Err(self.tokens.peek().expected("an expression"));
        }
        Ok(())
    }
}

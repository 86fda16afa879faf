//! Reads TinyC with the C parser, and refuses by name any C that TinyC lacks. Names are not resolved.

use hirc_c::syntax::ast::{self, BaseType, BinaryOp, Derivation, Initializer, Item, UnaryOp};
use hirc_c::syntax::{self, Names, Type};
use hirc_source::{Diagnostic, Diagnostics, Span};

use super::tree::{Expr, ExprKind, Function, Name, Stmt, StmtKind};
use crate::shared::operator::Operator;
use crate::shared::program::Input;

/// The most levels of the tree, which the translator walks by recursion.
const DEPTH: u32 = 1_000;

/// The functions. Of several errors, the last is the one that stops the translation.
pub fn read(input: &mut Input) -> crate::shared::Result<Vec<Function>> {
    let mut found = Diagnostics::default();
    let functions = syntax::parse(input.sources, input.file, &mut found, |items, names, errors| {
        let mut reader = Reader { names, errors, depth: 0 };
        items.iter().filter_map(|item| reader.item(item).ok().flatten()).collect()
    });
    let functions = functions.filter(|_| !found.has_errors());
    let mut found: Vec<_> = found.iter().cloned().collect();
    let result = functions.ok_or_else(|| found.pop().expect("a parser that fails says why"));
    found.into_iter().for_each(|diagnostic| input.diagnostics.push(diagnostic));
    result
}

/// The error has been noted, and reading goes on with the next statement.
struct Reported;

type Result<T> = std::result::Result<T, Reported>;

struct Reader<'a, 'r> {
    names: &'r Names<'a>,
    errors: &'r mut Diagnostics,
    depth: u32,
}

impl Reader<'_, '_> {
    fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.errors.push(Diagnostic::error(message).at(span));
        Reported
    }

    fn lacks(&mut self, span: Span, what: &str) -> Reported {
        self.error(span, format!("TinyC has no {what}"))
    }

    fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEPTH {
            return Err(self.error(span, format!("the code nests more than {DEPTH} levels deep")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A prototype is allowed, and means nothing.
    fn item(&mut self, item: &Item) -> Result<Option<Function>> {
        match item {
            Item::Function(function) => self.function(function).map(Some),
            Item::Declaration(declaration) => {
                let is_prototype = |each: &ast::InitDeclarator| {
                    matches!(each.declarator.derivations, [Derivation::Function(_)])
                };
                match declaration.declarators.iter().all(is_prototype) {
                    true => self.is_int(&declaration.specifiers).map(|_| None),
                    false => Err(self.lacks(declaration.specifiers.span, "global variables")),
                }
            }
            Item::Assertion(assertion) => Err(self.lacks(assertion.cond.span, "static assertions")),
        }
    }

    fn function(&mut self, function: &ast::Function) -> Result<Function> {
        let (declarator, returns_value) =
            (&function.declarator, self.is_int(&function.specifiers)?);
        let [Derivation::Function(list @ ast::Params { variadic: false, .. })] =
            declarator.derivations
        else {
            return Err(self.lacks(declarator.span, "pointers or variadic functions"));
        };
        let is_empty = list
            .only_bare_type()
            .is_some_and(|only| matches!(only.base, BaseType::Basic(Type::VOID)));
        let params = if is_empty { &[] } else { list.list }
            .iter()
            .map(|param| self.variable(&param.specifiers, &param.declarator));
        let params = params.collect::<Result<_>>()?;
        let mut body = Vec::new();
        function.body.items.iter().for_each(|item| self.stmt(item, &mut body));
        Ok(Function {
            name: self.declared(declarator)?,
            returns_value,
            params,
            body,
            end: function.body.end,
        })
    }

    /// `int` rather than `void`.
    fn is_int(&mut self, specifiers: &ast::Specifiers) -> Result<bool> {
        let plain = specifiers.storage.is_none() && specifiers.qualifiers == Default::default();
        match specifiers.base {
            BaseType::Basic(ty @ (Type::INT | Type::VOID)) if plain => Ok(ty == Type::INT),
            _ => Err(self.lacks(specifiers.span, "types but plain `int` and `void`")),
        }
    }

    fn variable(
        &mut self,
        specifiers: &ast::Specifiers,
        declarator: &ast::Declarator,
    ) -> Result<Name> {
        match (self.is_int(specifiers)?, declarator.derivations) {
            (true, []) => self.declared(declarator),
            (true, _) => Err(self.lacks(declarator.span, "pointers or arrays")),
            (false, _) => Err(self.lacks(declarator.span, "`void` variables")),
        }
    }

    fn declared(&mut self, declarator: &ast::Declarator) -> Result<Name> {
        let name =
            declarator.name.ok_or_else(|| self.lacks(declarator.span, "unnamed parameters"))?;
        Ok(Name { text: self.names.text(name).to_string(), span: declarator.span })
    }

    /// Appends a statement, or reports why it cannot.
    fn stmt(&mut self, stmt: &ast::Stmt, out: &mut Vec<Stmt>) {
        if let Ok(Some(kind)) = self.nested(stmt.span, |reader| reader.stmt_kind(stmt, out)) {
            out.push(Stmt { kind, span: stmt.span });
        }
    }

    fn body(&mut self, stmt: &ast::Stmt) -> Vec<Stmt> {
        let mut body = Vec::new();
        self.stmt(stmt, &mut body);
        body
    }

    fn stmt_kind(&mut self, stmt: &ast::Stmt, out: &mut Vec<Stmt>) -> Result<Option<StmtKind>> {
        use ast::StmtKind as Syntax;
        Ok(Some(match stmt.kind {
            Syntax::Empty => return Ok(None),
            Syntax::Block(block) => {
                block.items.iter().for_each(|item| self.stmt(item, out));
                return Ok(None);
            }
            Syntax::Function(_) => return Err(self.lacks(stmt.span, "nested functions")),
            Syntax::Declaration(declaration) => {
                return self.declaration(declaration, out).map(|()| None);
            }
            Syntax::Expr(&ast::Expr {
                kind: ast::ExprKind::Assign(None, target, value), ..
            }) => StmtKind::Assign(self.name(target)?, self.expr(value)?),
            Syntax::Expr(expr) => StmtKind::Expr(self.expr(expr)?),
            Syntax::If(cond, then, otherwise) => StmtKind::If {
                cond: self.expr(cond)?,
                then: self.body(then),
                otherwise: otherwise.map(|otherwise| self.body(otherwise)),
            },
            Syntax::While(cond, body) => {
                StmtKind::While { cond: self.expr(cond)?, body: self.body(body) }
            }
            Syntax::Break => StmtKind::Break,
            Syntax::Continue => StmtKind::Continue,
            Syntax::Return(value) => {
                StmtKind::Return(value.map(|value| self.expr(value)).transpose()?)
            }
            Syntax::For(_) | Syntax::RangeFor(_) => return Err(self.lacks(stmt.span, "`for`")),
            Syntax::DoWhile(..) => return Err(self.lacks(stmt.span, "`do`")),
            Syntax::Switch(..) | Syntax::Case(..) => return Err(self.lacks(stmt.span, "`switch`")),
            Syntax::Label(..) | Syntax::Goto(_) => {
                return Err(self.lacks(stmt.span, "`goto` or labels"));
            }
            Syntax::Assertion(_) => return Err(self.lacks(stmt.span, "static assertions")),
        }))
    }

    fn declaration(&mut self, declaration: &ast::Declaration, out: &mut Vec<Stmt>) -> Result<()> {
        let (specifiers, declarators) = (&declaration.specifiers, declaration.declarators);
        self.is_int(specifiers)?;
        let names = declarators.iter().map(|each| self.variable(specifiers, &each.declarator));
        let names = names.collect::<Result<Vec<_>>>()?;
        out.push(Stmt { kind: StmtKind::Declare(names.clone()), span: specifiers.span });
        for (name, each) in names.into_iter().zip(declarators) {
            match each.init {
                None => {}
                Some(Initializer::List(_, span)) => {
                    return Err(self.lacks(span, "initialiser lists"));
                }
                Some(Initializer::Expr(value)) => {
                    out.push(Stmt {
                        span: name.span,
                        kind: StmtKind::Assign(name, self.expr(value)?),
                    });
                }
            }
        }
        Ok(())
    }

    fn name(&mut self, expr: &ast::Expr) -> Result<Name> {
        match expr.kind {
            ast::ExprKind::Name(name) => {
                Ok(Name { text: self.names.text(name).to_string(), span: expr.span })
            }
            _ => Err(self.error(expr.span, "expected a name")),
        }
    }

    fn expr(&mut self, expr: &ast::Expr) -> Result<Expr> {
        Ok(Expr { kind: self.nested(expr.span, |reader| reader.expr_kind(expr))?, span: expr.span })
    }

    fn expr_kind(&mut self, expr: &ast::Expr) -> Result<ExprKind> {
        use ast::ExprKind as Syntax;
        let lacking = match expr.kind {
            Syntax::Int { value, .. } if let Ok(value) = i32::try_from(value) => {
                return Ok(ExprKind::Int(value));
            }
            Syntax::Unary(
                UnaryOp::Neg,
                ast::Expr { kind: Syntax::Int { value: 0x8000_0000, .. }, .. },
            ) => {
                return Ok(ExprKind::Int(i32::MIN));
            }
            Syntax::String(bytes, Type::CHAR) => return Ok(ExprKind::String(bytes.to_vec())),
            Syntax::Name(_) => return self.name(expr).map(ExprKind::Var),
            Syntax::Call(callee, args) => {
                let args = args.iter().map(|arg| self.expr(arg)).collect::<Result<_>>()?;
                return Ok(ExprKind::Call(self.name(callee)?, args));
            }
            Syntax::Unary(UnaryOp::Plus, operand) => return Ok(self.expr(operand)?.kind),
            Syntax::Unary(UnaryOp::Neg, operand) => {
                return Ok(ExprKind::Neg(self.expr(operand)?.into()));
            }
            Syntax::Unary(UnaryOp::Not, operand) => {
                return Ok(ExprKind::Not(self.expr(operand)?.into()));
            }
            Syntax::Binary(op, left, right) => match operator(op) {
                Some(op) => {
                    return Ok(ExprKind::Binary(
                        op,
                        self.expr(left)?.into(),
                        self.expr(right)?.into(),
                    ));
                }
                None => &format!("`{}`", op.spelling()),
            },
            Syntax::Int { .. } => "integers beyond 32 bits",
            Syntax::Float(..) => "floating point",
            Syntax::Character(..) | Syntax::String(..) => "characters",
            Syntax::Unary(UnaryOp::BitNot, _) => "`~`",
            Syntax::Unary(..) | Syntax::Index(..) => "pointers or arrays",
            Syntax::Step { .. } => "`++` or `--`",
            Syntax::Assign(Some(_), ..) => "compound assignment",
            Syntax::Assign(..) => "assignment inside an expression",
            Syntax::Conditional(..) => "`?:`",
            Syntax::Cast(..) => "casts",
            Syntax::Member { .. } => "structures",
            _ => "such expression",
        };
        Err(self.lacks(expr.span, lacking))
    }
}

fn operator(op: BinaryOp) -> Option<Operator> {
    Some(match op {
        BinaryOp::Add => Operator::Add,
        BinaryOp::Sub => Operator::Sub,
        BinaryOp::Mul => Operator::Mul,
        BinaryOp::Div => Operator::Div,
        BinaryOp::Rem => Operator::Rem,
        BinaryOp::Eq => Operator::Eq,
        BinaryOp::Ne => Operator::Ne,
        BinaryOp::Lt => Operator::Lt,
        BinaryOp::Le => Operator::Le,
        BinaryOp::Gt => Operator::Gt,
        BinaryOp::Ge => Operator::Ge,
        BinaryOp::And => Operator::And,
        BinaryOp::Or => Operator::Or,
        _ => return None,
    })
}

//! Chooses among overloads. One wins if no argument suits it less than another, and some suits it more.

use std::cmp::Ordering;

use super::call::{Argument, Candidate};
use crate::check::Checker;
use crate::check::build::Node;
use crate::parse::ast::Initializer;
use crate::types::{Qualifiers, Shape, Type};

/// How far an argument must be converted, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Exact,
    /// `int *` to `const int *`.
    Qualification,
    /// An `enum Name : char` to `char`.
    Underlying,
    /// To `int`, or `float` to `double`.
    Promotion,
    Conversion,
    PointerToBool,
    /// It is passed to `...`.
    Ellipsis,
}

#[derive(Clone, Copy)]
struct Fit {
    rank: Rank,
    /// For a reference, whether it is `const`. Of two references, the one that is not is better.
    is_const: Option<bool>,
}

impl Fit {
    fn by_value(rank: Rank) -> Fit {
        Fit { rank, is_const: None }
    }

    fn compare(self, other: Fit) -> Ordering {
        let references = self.is_const.zip(other.is_const).filter(|_| self.rank == Rank::Exact);
        self.rank.cmp(&other.rank).then(references.map_or(Ordering::Equal, |(a, b)| a.cmp(&b)))
    }
}

pub enum Choice<'a> {
    One(Candidate<'a>),
    None,
    /// Those that fit, of which none is the best.
    Ambiguous(Vec<Candidate<'a>>),
}

impl<'a> Checker<'a, '_> {
    pub(super) fn choose_candidate(
        &mut self,
        candidates: &[Candidate<'a>],
        args: &[Argument<'a>],
    ) -> Choice<'a> {
        let viable: Vec<_> =
            candidates.iter().filter_map(|each| Some((each, self.fits(each, args)?))).collect();
        let beats = |(a, a_fits): &(&Candidate, Vec<Fit>), (b, b_fits): &(&Candidate, Vec<Fit>)| {
            let orders = || a_fits.iter().zip(b_fits).map(|(a, b)| a.compare(*b));
            orders().all(Ordering::is_le)
                && (orders().any(Ordering::is_lt) || (b.is_generic && !a.is_generic))
        };
        let Some(best) =
            viable.iter().reduce(|best, next| if beats(next, best) { next } else { best })
        else {
            return Choice::None;
        };
        let rivals: Vec<_> =
            viable.iter().filter(|other| !beats(best, other)).map(|it| it.0.clone()).collect();
        if rivals.len() == 1 { Choice::One(best.0.clone()) } else { Choice::Ambiguous(rivals) }
    }

    /// How each argument suits its parameter, if the function can take them all.
    fn fits(&mut self, candidate: &Candidate<'a>, args: &[Argument<'a>]) -> Option<Vec<Fit>> {
        let signature = self.types().signature(candidate.ty)?;
        let params = signature.params.unwrap_or_default();
        let has_default = |at| candidate.defaults.get(at).is_some_and(Option::is_some);
        if (args.len() > params.len() && !signature.variadic)
            || !(args.len()..params.len()).all(has_default)
        {
            return None;
        }
        let fit = |(at, &arg): (usize, &Argument<'a>)| match (params.get(at), arg) {
            (None, _) => Some(Fit::by_value(Rank::Ellipsis)),
            // The library has a form of each function on numbers for every type of number.
            (Some(param), Argument::Value(value))
                if candidate.is_generic && param.is_arithmetic() && value.ty.is_arithmetic() =>
            {
                Some(Fit::by_value(Rank::Exact))
            }
            (Some(&param), Argument::Value(value)) => self.fit(value, param),
            (Some(&param), Argument::Braced(list)) => self.list_fit(list, param),
        };
        args.iter().enumerate().map(fit).collect()
    }

    fn fit(&mut self, value: Node<'a>, param: Type) -> Option<Fit> {
        let Some(target) = self.types().referred(param) else {
            return self.rank(value, param).map(Fit::by_value);
        };
        let wanted = self.qualifiers_of(target);
        let rank = match self.bindable(value, target) {
            Some(object) => wanted.contains(self.qualifiers_of(object.ty)).then_some(Rank::Exact),
            None => self.rank(value, target).filter(|_| target.is_const()),
        };
        Some(Fit { rank: rank?, is_const: Some(wanted.contains(Qualifiers::CONST)) })
    }

    /// A list is judged by its length alone, since its values are checked only for the winner.
    fn list_fit(&self, list: Initializer<'a>, param: Type) -> Option<Fit> {
        let length = if let Initializer::List(items, _) = list { items.len() } else { 1 };
        let target = self.types().referred(param).unwrap_or(param);
        let (room, rank) = match self.types().record(target) {
            Some(record) => (record.fields.len(), Rank::Conversion),
            None => (1, Rank::Exact),
        };
        (length <= room && (target == param || target.is_const())).then_some(Fit::by_value(rank))
    }

    /// The type of an argument's value. A string literal is `const` in C++.
    pub(super) fn decayed(&mut self, value: Node<'a>) -> Type {
        let is_literal = matches!(value.kind, crate::tree::ExprKind::String(_));
        let types = &mut self.program.types;
        match types.shape(value.ty) {
            Shape::Array(element, _) if is_literal => {
                let element = types.qualified(element, Qualifiers::CONST);
                types.pointer_to(element)
            }
            Shape::Array(element, _) => types.pointer_to(element),
            Shape::Function(_) => types.pointer_to(value.ty),
            _ => value.ty.of_value(),
        }
    }

    fn rank(&mut self, value: Node<'a>, to: Type) -> Option<Rank> {
        let (from, to) = (self.decayed(value), to.of_value());
        let is_zero = self.is_null(value) && !from.is_enumeration() && from >= Type::INT;
        match (self.types().pointee(from), self.types().pointee(to)) {
            (_, Some(_)) if is_zero => Some(Rank::Conversion),
            _ if from == to => Some(Rank::Exact),
            (Some(_), Some(target)) if self.types().signature(target).is_some() => {
                let pointer = self.rvalue(value).ok()?;
                let function = self.overload_for(pointer, to);
                self.types().compatible(function.ty.unqualified(), to).then_some(Rank::Exact)
            }
            // g++ lets a literal be `char *` too.
            (Some(_), Some(Type::CHAR)) if self.types().element(value.ty) == Some(Type::CHAR) => {
                Some(Rank::Qualification)
            }
            (Some(source), Some(target)) => self.pointer_rank(source, target),
            (Some(_), None) => (to == Type::BOOL && !is_zero).then_some(Rank::PointerToBool),
            _ if !from.is_arithmetic() || !to.is_arithmetic() || to.is_enumeration() => None,
            _ if to == from.unqualified() && to < Type::INT => Some(Rank::Underlying),
            _ if to == self.promoted_type(value).argument_promoted() => Some(Rank::Promotion),
            _ => Some(Rank::Conversion),
        }
    }

    fn pointer_rank(&self, source: Type, target: Type) -> Option<Rank> {
        match self.qualifiers_of(target).contains(self.qualifiers_of(source)) {
            true if self.types().compatible(source, target) => Some(Rank::Exact),
            true if self.types().similar(source, target) => Some(Rank::Qualification),
            true if target.is_void() => Some(Rank::Conversion),
            _ => None,
        }
    }
}

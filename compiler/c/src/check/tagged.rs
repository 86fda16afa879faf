//! Structures, unions and enumerations.

use hirc_source::Span;
use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::{Binding, Entry, Tag};

use crate::parse::ast::{self, BaseType, Ident, MemberDeclarator, Members, Specifiers};
use crate::report::Result;
use crate::tree::constant;
use crate::types::{Length, Member, Shape, Type};

impl<'a> Checker<'a, '_> {
    /// The tag's earlier declaration, which must be of the same kind.
    fn earlier_tag(&mut self, tag: Ident, keyword: &str, here: bool) -> Result<Option<Entry<Tag>>> {
        match if here { self.tags.get_here(tag.name) } else { self.tags.get(tag.name) } {
            Some(old) if old.meaning.keyword != keyword => {
                let (name, other) = (self.text(tag.name), old.meaning.keyword);
                Err(self.clash(
                    tag.span,
                    format!("`{keyword} {name}` was declared as `{other} {name}`"),
                    old.span,
                ))
            }
            old => Ok(old),
        }
    }

    fn refuse_redefinition(&mut self, tag: Ident, old: Option<Entry<Tag>>) -> Result<()> {
        match old {
            Some(old) if old.meaning.defined => {
                let message =
                    format!("`{} {}` is defined twice", old.meaning.keyword, self.text(tag.name));
                Err(self.clash(tag.span, message, old.span))
            }
            _ => Ok(()),
        }
    }

    /// The type that a record's tag names, declared if need be. `here` ignores outer scopes.
    pub(super) fn record_type(&mut self, record: &ast::Record<'a>, here: bool) -> Result<Type> {
        let Some(tag) = record.tag else {
            return Ok(self.program.types.new_record(None, record.is_union));
        };
        let keyword = if record.is_union { "union" } else { "struct" };
        let (old, defined) = (self.earlier_tag(tag, keyword, here)?, record.members.is_some());
        let ty = match old {
            Some(old) if !defined => return Ok(old.meaning.ty),
            Some(entry) => self.refuse_redefinition(tag, old).map(|()| entry.meaning.ty)?,
            None => self.program.types.new_record(Some(tag.name), record.is_union),
        };
        self.tags.declare(tag.name, Tag { keyword, ty, defined }, tag.span);
        Ok(ty)
    }

    pub(super) fn record(&mut self, record: &ast::Record<'a>) -> Result<Type> {
        let ty = self.record_type(record, record.members.is_some())?;
        let (Some(groups), Shape::Record(id)) = (record.members, self.types().shape(ty)) else {
            return Ok(ty);
        };
        let mut members = Vec::new();
        let mut faulty = false;
        for group in groups {
            faulty |= match *group {
                Members::Assertion(assertion) => self.assertion(assertion),
                Members::Declared(specifiers, list) => {
                    self.members(record, &specifiers, list, &mut members)
                }
            }
            .is_err();
        }
        if faulty || self.check_members(record, &members).is_err() {
            self.program.types.records[id].faulty = true;
            return Ok(ty);
        }
        let mut members: Vec<Member> = members.into_iter().map(|(member, _)| member).collect();
        if members.is_empty() && self.is_cpp() {
            // In C++ every object has a byte of its own.
            members.push(Member {
                name: None,
                ty: Type::CHAR,
                width: Some(8),
                packing: None,
                aligned: None,
            });
        }
        let align = self.asked_alignment(&[record.attributes]).unwrap_or(None).unwrap_or(1);
        let size = self.program.types.complete_record(id, &members, align);
        if self
            .check_size(size, record.span)
            .and_then(|()| self.check_depth(ty, record.span))
            .is_err()
        {
            let record = &mut self.program.types.records[id];
            (record.size, record.faulty) = (None, true);
        } else if self.is_cpp() {
            self.note_member_defaults(groups, ty, record.span);
        }
        Ok(ty)
    }

    fn members(
        &mut self,
        record: &ast::Record<'a>,
        specifiers: &Specifiers<'a>,
        list: &[MemberDeclarator<'a>],
        members: &mut Vec<(Member, Span)>,
    ) -> Result<()> {
        let base = self.base_type(specifiers)?;
        let is_packed = specifiers.attributes.packed || record.attributes.packed;
        let packing = if is_packed { Some(1) } else { record.packing };
        // The pragma limits even what is asked for outright.
        let limited = |asked: u32| asked.min(record.packing.unwrap_or(asked));
        if list.is_empty() {
            if matches!(specifiers.base, BaseType::Record(inner) if inner.tag.is_none()) {
                let aligned = self.object_alignment(&[specifiers.attributes], base)?.map(limited);
                let member = Member { name: None, ty: base, width: None, packing, aligned };
                members.push((member, specifiers.span));
            } else {
                self.warning(specifiers.span, "this declares no member");
            }
        }
        for &MemberDeclarator { declarator, width, .. } in list {
            let span = declarator.span;
            let ty =
                self.unevaluated(|checker| checker.derive(base, declarator.derivations, span))?;
            let packing = if declarator.attributes.packed { Some(1) } else { packing };
            // For a bit-field GCC lets the pragma win over the attribute.
            let packing = width.and(record.packing).or(packing);
            let attributes = [specifiers.attributes, declarator.attributes];
            let aligned = self.object_alignment(&attributes, ty)?.map(limited);
            let mut member = Member { name: declarator.name, ty, width: None, packing, aligned };
            if let Some(width) = width {
                member.width = Some(self.bit_width(&member, width)?);
            }
            members.push((member, span));
        }
        Ok(())
    }

    fn bit_width(&mut self, member: &Member, width: &ast::Expr<'a>) -> Result<u8> {
        if !member.ty.is_integer() {
            return Err(
                self.error(width.span, format!("a bit-field cannot be {}", self.show(member.ty)))
            );
        }
        let least = i128::from(member.name.is_some());
        let most =
            if member.ty.unqualified() == Type::BOOL { 1 } else { 8 * member.ty.scalar_size() };
        match self.constant(width, "a width")? {
            // It could spread over nine bytes.
            58..=64 if member.packing.is_some() && most == 64 => {
                Err(self.cx.report.unsupported(width.span, "packed bit-fields of over 57 bits"))
            }
            bits if (least..=most.into()).contains(&bits) => Ok(bits as u8),
            _ => Err(self.error(width.span, format!("this width must be from {least} to {most}"))),
        }
    }

    fn check_members(
        &mut self,
        record: &ast::Record<'a>,
        members: &[(Member, Span)],
    ) -> Result<()> {
        let mut seen = FxHashMap::default();
        for (position, &(Member { name, ty, .. }, span)) in members.iter().enumerate() {
            let last = position + 1 == members.len() && position > 0 && !record.is_union;
            if !(last && self.types().length(ty) == Some(Length::Unknown)) {
                self.require_complete(span, "this member", ty)?;
            }
            if self.types().is_variably_modified(ty) {
                return Err(self.error(span, "a member cannot have a variable length"));
            }
            for name in self.types().names_of(name, ty) {
                if let Some(earlier) = seen.insert(name, span) {
                    return Err(self.clash(
                        span,
                        format!("two members are named `{}`", self.text(name)),
                        earlier,
                    ));
                }
            }
        }
        Ok(())
    }

    /// As in GCC, an enumeration is `unsigned int` unless one of its constants is negative.
    pub(super) fn enumeration(&mut self, enumeration: &ast::Enum<'a>) -> Result<Type> {
        let defined = enumeration.constants.is_some();
        let old = enumeration
            .tag
            .map(|tag| self.earlier_tag(tag, "enum", defined))
            .transpose()?
            .flatten();
        let mut ty = old.map_or(Type::UINT, |old| old.meaning.ty);
        let (mut next, mut least, mut most) = (Ok(0), 0, 0);
        for &(ident, value) in enumeration.constants.unwrap_or_default() {
            let value = value.map_or(next, |value| self.constant(value, "an enumerator"));
            next = value
                .and_then(|value| self.enumerator(ident, value))
                .inspect_err(|_| self.poison(Some(ident.name), ident.span));
            (least, most) = (least.min(value.unwrap_or(0)), most.max(value.unwrap_or(0)));
        }
        if defined {
            let integer = integer_holding(least, most, enumeration.packed);
            ty = self.program.types.new_enumeration(enumeration.tag.map(|tag| tag.name), integer);
        }
        if let Some(tag) = enumeration.tag.filter(|_| defined) {
            self.refuse_redefinition(tag, old)?;
            self.tags.declare(tag.name, Tag { keyword: "enum", ty, defined }, tag.span);
        } else if let (Some(tag), None) = (enumeration.tag, old) {
            self.warning(tag.span, format!("`enum {}` is not defined", self.text(tag.name)));
        }
        Ok(ty)
    }

    /// Declares a constant, and gives the value after it.
    fn enumerator(&mut self, ident: Ident, value: i128) -> Result<i128> {
        let ty = match (i32::try_from(value), u32::try_from(value)) {
            (Ok(_), _) => Type::INT,
            (_, Ok(_)) => Type::UINT,
            _ if i64::try_from(value).is_ok() => Type::LLONG,
            _ if u64::try_from(value).is_ok() => Type::ULLONG,
            _ => return Err(self.error(ident.span, "this enumerator does not fit in 64 bits")),
        };
        self.bind(ident.name, Binding::Enumerator(value as i64, ty), ident.span)?;
        Ok(value + 1)
    }
}

/// The smallest type for an enumeration of these values. Only a packed one is narrower than `int`.
fn integer_holding(least: i128, most: i128, packed: bool) -> Type {
    let types = match least < 0 {
        true => [Type::SCHAR, Type::SHORT, Type::INT, Type::LLONG],
        false => [Type::UCHAR, Type::USHORT, Type::UINT, Type::ULLONG],
    };
    let holds = |ty, value: i128| constant::exact(constant::wrap(value as i64, ty), ty) == value;
    let suits = |&ty: &Type| (packed || ty >= Type::INT) && holds(ty, least) && holds(ty, most);
    types.into_iter().find(suits).unwrap_or(Type::LLONG)
}

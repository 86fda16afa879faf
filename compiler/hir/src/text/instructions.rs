//! Reads instructions.

use super::Spelling;
use super::lex::{Line, Result, Token};
use super::operands::{Scope, count, integer, label};
use crate::{BinOp, ByValue, Cond, InstKind, UnOp, Var, Width};

/// The names that no table of operators holds, for suggestions.
const OTHER_NAMES: &str = "move jump jt jf jeq jneq jlt jlte jltu jlteu jtab read write arra arrl \
    arrg arrs reca recg recs load loadb loadbu loadh loadhu store storeb storeh copy clear bound \
    bounde fail arg argb call callf ret retf vastart func funci efunc str entry var slot byvalue";

impl Scope<'_> {
    pub fn instruction(&mut self, line: &Line) -> Result<InstKind> {
        if line.name.text.starts_with('~') {
            return Ok(InstKind::Label(label(line.name)?));
        }
        for group in [Self::arithmetic, Self::jump, Self::array, Self::memory, Self::effect] {
            if let Some(kind) = group(self, line)? {
                return Ok(kind);
            }
        }
        let name = line.name.text;
        let error = line.name.error(format!("unknown instruction `{name}`"));
        let known = BinOp::spellings().chain(UnOp::spellings()).chain(Cond::spellings());
        Err(match name {
            "jgt" | "jgte" => error.help("exchange the operands, and use `jlt` or `jlte`"),
            _ => error.suggest(name, known.chain(OTHER_NAMES.split(' '))),
        }
        .into())
    }

    fn arithmetic(&mut self, line: &Line) -> Result<Option<InstKind>> {
        let name = line.name.text;
        let mut binary = || -> Result<_> {
            let [dst, left, right] = line.operands("result, left, right")?;
            Ok((self.var(dst)?, self.operand(left)?, self.operand(right)?))
        };
        if let Some(op) = BinOp::from_spelling(name) {
            let (dst, left, right) = binary()?;
            return Ok(Some(InstKind::Binary { op, dst, left, right }));
        }
        if let Some(cond) = Cond::from_spelling(name) {
            let (dst, left, right) = binary()?;
            return Ok(Some(InstKind::Compare { cond, dst, left, right }));
        }
        let op = UnOp::from_spelling(name);
        if op.is_none() && name != "move" {
            return Ok(None);
        }
        let [dst, src] = line.operands("result, value")?;
        let (dst, src) = (self.var(dst)?, self.operand(src)?);
        Ok(Some(op.map_or(InstKind::Move { dst, src }, |op| InstKind::Unary { op, dst, src })))
    }

    fn jump(&mut self, line: &Line) -> Result<Option<InstKind>> {
        Ok(Some(match line.name.text {
            "jump" => InstKind::Jump(label(line.operands::<1>("label")?[0])?),
            name @ ("jt" | "jf") => {
                let [value, target] = line.operands("value, label")?;
                let value = self.operand(value)?;
                InstKind::JumpIf { on: name == "jt", value, target: label(target)? }
            }
            name @ ("jeq" | "jneq" | "jlt" | "jlte" | "jltu" | "jlteu") => {
                let [left, right, target] = line.operands("left, right, label")?;
                InstKind::JumpCompare {
                    cond: Cond::from_spelling(&name[1..]).expect("these are all conditions"),
                    left: self.operand(left)?,
                    right: self.operand(right)?,
                    target: label(target)?,
                }
            }
            "jtab" => {
                let ([index, default], targets) = line.at_least("index, default, label, ...")?;
                InstKind::JumpTable {
                    index: self.operand(index)?,
                    default: label(default)?,
                    targets: targets.iter().map(|&target| label(target)).collect::<Result<_>>()?,
                }
            }
            _ => return Ok(None),
        }))
    }

    fn array(&mut self, line: &Line) -> Result<Option<InstKind>> {
        Ok(Some(match line.name.text {
            name @ ("arra" | "arrl") => {
                let [dst, length] = line.operands("array, length")?;
                let (dst, length) = (self.var(dst)?, self.operand(length)?);
                InstKind::NewArray { dst, length, scoped: name == "arrl" }
            }
            "arrg" => {
                let [dst, array, index] = line.operands("result, array, index")?;
                let dst = self.var(dst)?;
                InstKind::ArrayGet { dst, array: self.operand(array)?, index: self.operand(index)? }
            }
            "arrs" => {
                let [array, index, value] = line.operands("array, index, value")?;
                let (array, index) = (self.operand(array)?, self.operand(index)?);
                InstKind::ArraySet { array, index, value: self.operand(value)? }
            }
            "reca" => {
                let [dst, fields] = line.operands("record, fields")?;
                InstKind::NewRecord { dst: self.var(dst)?, fields: self.operand(fields)? }
            }
            "recg" => {
                let [dst, record, field] = line.operands("result, record, field")?;
                let dst = self.var(dst)?;
                InstKind::RecordGet { dst, record: self.operand(record)?, field: integer(field)? }
            }
            "recs" => {
                let [record, field, value] = line.operands("record, field, value")?;
                let (record, field) = (self.operand(record)?, integer(field)?);
                InstKind::RecordSet { record, field, value: self.operand(value)? }
            }
            name @ ("bound" | "bounde") => {
                let [index, length] = line.operands("index, length")?;
                let (index, length) = (self.operand(index)?, self.operand(length)?);
                InstKind::Bound { index, length, inclusive: name == "bounde" }
            }
            _ => return Ok(None),
        }))
    }

    fn memory(&mut self, line: &Line) -> Result<Option<InstKind>> {
        let width = |prefix| line.name.text.strip_prefix(prefix).and_then(Width::from_spelling);
        Ok(Some(if let Some(width) = width("load") {
            let ([dst, address, offset], rest) = line.at_least("result, address, offset")?;
            let (dst, address) = (self.var(dst)?, self.operand(address)?);
            let (offset, volatile) = (integer(offset)?, flag(rest, "volatile")?);
            InstKind::Load { width, dst, address, offset, volatile }
        } else if let Some(width @ (Width::Byte | Width::Half | Width::Full)) = width("store") {
            let ([address, offset, value], rest) = line.at_least("address, offset, value")?;
            let (address, offset) = (self.operand(address)?, integer(offset)?);
            let (value, volatile) = (self.operand(value)?, flag(rest, "volatile")?);
            InstKind::Store { width, address, offset, value, volatile }
        } else if line.name.text == "copy" {
            let [to, from, size, align] = line.operands("to, from, size, align")?;
            let (to, from) = (self.operand(to)?, self.operand(from)?);
            InstKind::Copy { to, from, size: count(size)?, align: count(align)? }
        } else if line.name.text == "clear" {
            let [address, size, align] = line.operands("address, size, align")?;
            let address = self.operand(address)?;
            InstKind::Clear { address, size: count(size)?, align: count(align)? }
        } else {
            return Ok(None);
        }))
    }

    /// Input, output, calls and returns.
    fn effect(&mut self, line: &Line) -> Result<Option<InstKind>> {
        Ok(Some(match line.name.text {
            "read" => InstKind::Read(self.var(line.operands::<1>("result")?[0])?),
            "write" => match line.operands("value")? {
                [string] if string.text.starts_with('?') => {
                    InstKind::WriteString(self.string(string)?)
                }
                [value] => InstKind::Write(self.operand(value)?),
            },
            "fail" => InstKind::Fail(self.string(line.operands::<1>("?message")?[0])?),
            "arg" => {
                let [value, index] = line.operands("value, index")?;
                InstKind::Arg { value: self.operand(value)?, index: count(index)? }
            }
            "argb" => {
                let [address, index, size, align] = line.operands("address, index, size, align")?;
                let (index, size, align) = (count(index)?, count(size)?, count(align)?);
                InstKind::ArgBlock(self.operand(address)?, ByValue { index, size, align })
            }
            "call" => {
                let ([callee, args], rest) = line.at_least("name, count")?;
                self.call(None, callee, args, rest)?
            }
            "callf" => {
                let ([dst, callee, args], rest) = line.at_least("result, name, count")?;
                let dst = self.var(dst)?;
                self.call(Some(dst), callee, args, rest)?
            }
            "ret" => {
                self.own_name(line.operands::<1>("name")?[0])?;
                InstKind::Return(None)
            }
            "retf" => {
                let [name, value] = line.operands("name, value")?;
                self.own_name(name)?;
                InstKind::Return(Some(self.operand(value)?))
            }
            "vastart" => InstKind::VaStart(self.var(line.operands::<1>("result")?[0])?),
            _ => return Ok(None),
        }))
    }

    fn call(
        &mut self,
        dst: Option<Var>,
        callee: Token,
        args: Token,
        rest: &[Token],
    ) -> Result<InstKind> {
        let variadic = flag(rest, "variadic")?;
        Ok(InstKind::Call { dst, callee: self.callee(callee)?, arg_count: count(args)?, variadic })
    }
}

/// Whether a line's last operands are the one word that may follow the others.
fn flag(rest: &[Token], word: &str) -> Result<bool> {
    match rest {
        [] => Ok(false),
        [only] if only.text == word => Ok(true),
        [.., extra] => extra.expected("the end of the line"),
    }
}

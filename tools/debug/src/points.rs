//! Breakpoints and watchpoints. They outlast a restart.

use crate::command::Format;
use crate::error::{Error, Result};
use crate::evaluate::Context;
use crate::event::{Cause, Hit, Point, PointKind};
use crate::syntax::{self, Expr};
use crate::timeline::{EVERY_STEP, NO_FLOOR};
use crate::value::{Form, Type, Value};
use crate::variables::Scope;

/// The largest object that can be watched, since it is compared after every instruction.
const MAX_WATCHED: u32 = 4096;

#[derive(Default)]
pub struct Points {
    pub list: Vec<Entry>,
    /// How many have been made.
    made: usize,
}

/// A point, with what it takes to check it.
pub struct Entry {
    pub point: Point,
    condition: Option<Expr>,
    watch: Option<Watch>,
}

pub struct Watch {
    expr: Expr,
    /// The call whose variables the expression names, if it names any.
    activation: Option<Activation>,
    /// The value's bytes when it was last seen, and how they read.
    last: Option<(Vec<u8>, String)>,
}

/// One call of a function, from its entry to its return.
#[derive(Clone, Copy)]
struct Activation {
    depth: usize,
    /// What tells it from other calls at that depth.
    number: Option<u64>,
}

impl Points {
    /// Watchpoints on a function's variables belong to one run.
    pub fn forget_locals(&mut self) {
        self.list.retain(|entry| entry.watch.as_ref().is_none_or(|it| it.activation.is_none()));
    }

    pub fn enabled(&self) -> impl Iterator<Item = &Entry> {
        self.list.iter().filter(|entry| entry.point.enabled)
    }

    /// A watched value can change at any step. Breakpoints pause the machine by themselves.
    pub fn floor(&self) -> usize {
        if self.enabled().any(|entry| entry.watch.is_some()) { EVERY_STEP } else { NO_FLOOR }
    }

    /// Reads the watched values afresh, after a move through time.
    pub fn refresh(&mut self, context: Context) {
        for watch in self.list.iter_mut().filter_map(|entry| entry.watch.as_mut()) {
            watch.last = None;
            watch.observe(context);
        }
    }

    /// What stops the program here. Every watchpoint is brought up to date.
    pub fn check(&mut self, context: Context) -> Vec<Hit> {
        let enabled = self.list.iter_mut().filter(|entry| entry.point.enabled);
        let hit = |entry: &mut Entry| {
            Some(Hit { cause: entry.check(context)?, point: entry.point.clone() })
        };
        enabled.filter_map(hit).collect()
    }

    /// Counts a hit, and tells whether it is to stop the program.
    pub fn count(&mut self, hit: &Hit) -> bool {
        let (Cause::Reached | Cause::Changed { .. }) = hit.cause else { return true };
        let Ok(Entry { point, .. }) = self.get(hit.point.number) else { return true };
        point.hits += 1;
        point.ignore.checked_sub(1).map(|left| point.ignore = left).is_none()
    }

    /// Removes a point that has done its job.
    pub fn conclude(&mut self, Hit { point, cause }: &Hit) {
        if *cause == Cause::Expired
            || matches!(point.kind, PointKind::Break { temporary: true, .. })
        {
            self.list.retain(|entry| entry.point.number != point.number);
        }
    }

    pub fn get(&mut self, number: usize) -> Result<&mut Entry> {
        let found = self.list.iter_mut().find(|entry| entry.point.number == number);
        found.ok_or_else(|| Error::NotFound(format!("there is no breakpoint {number}")))
    }

    /// A watchpoint's condition takes its names from `scope`.
    pub fn add(
        &mut self,
        kind: PointKind,
        watch: Option<Watch>,
        condition: Option<String>,
        scope: Scope,
    ) -> Result<Point> {
        let number = self.made + 1;
        let point = Point { number, kind, enabled: true, condition: None, hits: 0, ignore: 0 };
        let mut entry = Entry { point, condition: None, watch };
        entry.set_condition(condition, scope)?;
        self.made = number;
        Ok(self.list.push_mut(entry).point.clone())
    }

    /// Tells whether a point is among `numbers`, all of which must exist. None means all.
    pub fn chooser(&mut self, numbers: Vec<usize>) -> Result<impl Fn(&Entry) -> bool + use<>> {
        numbers.iter().try_for_each(|&number| self.get(number).map(drop))?;
        Ok(move |entry: &Entry| numbers.is_empty() || numbers.contains(&entry.point.number))
    }
}

impl Entry {
    /// The instruction of a breakpoint.
    pub fn pc(&self) -> Option<u32> {
        if let PointKind::Break { place, .. } = &self.point.kind { Some(place.pc) } else { None }
    }

    pub fn set_condition(&mut self, text: Option<String>, here: Scope) -> Result<()> {
        let scope = Scope { pc: self.pc().unwrap_or(here.pc), ..here };
        let parsed = text.as_ref().map(|text| syntax::parse(text, scope)).transpose()?;
        (self.condition, self.point.condition) = (parsed.map(|parsed| parsed.expr), text);
        Ok(())
    }

    fn check(&mut self, mut context: Context) -> Option<Cause> {
        let cause = if let Some(watch) = &mut self.watch {
            let Some(frame) = watch.frame(context) else { return Some(Cause::Expired) };
            context.frame = frame;
            watch.observe(context)?
        } else {
            (self.pc() == Some(context.machine.pc())).then_some(Cause::Reached)?
        };
        match self.condition.as_ref().map_or(Ok(true), |condition| context.holds(condition)) {
            Ok(holds) => holds.then_some(cause),
            Err(error) => Some(Cause::Failed(error)),
        }
    }
}

impl Watch {
    pub fn new(text: &str, context: Context) -> Result<Watch> {
        let (parsed, depth) = (syntax::parse(text, context.scope())?, context.depth());
        bytes_of(context, &context.evaluate(&parsed.expr)?)?;
        let activation = Activation { depth, number: context.machine.call_number(depth) };
        Ok(Watch {
            expr: parsed.expr,
            activation: parsed.is_local.then_some(activation),
            last: None,
        })
    }

    /// The frame to read the value in, unless its call is over.
    fn frame(&self, Context { machine, .. }: Context) -> Option<usize> {
        let Some(Activation { depth, number }) = self.activation else { return Some(0) };
        let is_same = machine.call_number(depth).is_none_or(|now| Some(now) == number);
        machine.depth().checked_sub(depth).filter(|_| is_same)
    }

    /// The change in the value, if there is one. While it cannot be read, it counts as unchanged.
    fn observe(&mut self, context: Context) -> Option<Cause> {
        let context = Context { frame: self.frame(context)?, ..context };
        let value = context.evaluate(&self.expr).ok()?;
        let bytes = bytes_of(context, &value).ok()?;
        if self.last.as_ref().is_some_and(|(last, _)| *last == bytes) {
            return None;
        }
        let new = context.show(&value, Format::Natural).ok()?;
        let (_, old) = self.last.replace((bytes, new.clone()))?;
        Some(Cause::Changed { old, new })
    }
}

fn bytes_of(context: Context, value: &Value) -> Result<Vec<u8>> {
    match (value.form, &value.ty) {
        (Form::At(_), ty) if ty.size() > MAX_WATCHED => Err(Error::TooLarge(MAX_WATCHED)),
        (Form::At(address), ty @ (Type::Array(_, Some(_)) | Type::Record { .. })) => {
            (0..ty.size()).map(|offset| context.byte(address.wrapping_add(offset))).collect()
        }
        _ => Ok(context.bits(value)?.to_le_bytes().into()),
    }
}

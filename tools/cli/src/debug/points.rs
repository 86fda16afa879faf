//! Breakpoints, watchpoints and the expressions shown at each stop. They outlast a restart.

use super::evaluate::Context;
use super::format::{Format, Style};
use super::syntax::{self, Expr};
use super::timeline::Activation;
use super::value::{Form, Type, Value};
use super::variables::Scope;
use super::{Answer, Session};

/// The largest object that can be watched, since it is compared after every instruction.
const MAX_WATCHED: u32 = 4096;

#[derive(Default)]
pub struct Points {
    list: Vec<Point>,
    /// How many have been made.
    made: usize,
    /// Each with its number and its style.
    pub displays: Vec<(usize, String)>,
}

struct Point {
    number: usize,
    kind: Kind,
    enabled: bool,
    /// With its text.
    condition: Option<(Expr, String)>,
    hits: u64,
    /// How many more hits to pass over.
    ignore: u64,
}

enum Kind {
    Break { pc: u32, temporary: bool },
    Watch(Watch),
}

struct Watch {
    text: String,
    expr: Expr,
    /// The call whose variables the expression names, if it names any.
    activation: Option<Activation>,
    last: Option<Reading>,
}

/// A watched value's bytes, and how they read.
#[derive(Clone)]
struct Reading {
    bytes: Vec<u8>,
    shown: String,
}

/// Why a point stops the program.
pub enum Hit {
    Break(usize),
    Changed {
        number: usize,
        old: String,
        new: String,
    },
    /// The call whose variables were watched has returned.
    Expired(usize),
    /// The condition could not be evaluated.
    Failed(usize, String),
}

impl Points {
    /// Watchpoints on a function's variables belong to one run.
    pub fn forget_locals(&mut self) {
        self.list
            .retain(|point| !matches!(&point.kind, Kind::Watch(Watch { activation: Some(_), .. })));
    }

    /// Reads the watched values afresh, after a move through time.
    pub fn refresh(&mut self, context: Context) {
        for point in &mut self.list {
            if let Kind::Watch(watch) = &mut point.kind {
                watch.last = None;
                watch.observe(context);
            }
        }
    }

    /// What stops the program here, after one step. Every watchpoint is brought up to date.
    pub fn check(&mut self, context: Context) -> Vec<Hit> {
        let mut hits = Vec::new();
        for point in self.list.iter_mut().filter(|point| point.enabled) {
            let (number, mut frame) = (point.number, 0);
            let hit = match &mut point.kind {
                Kind::Break { pc, .. } if *pc == context.timeline.machine().pc() => {
                    Hit::Break(number)
                }
                Kind::Break { .. } => continue,
                Kind::Watch(watch) => {
                    let Some(own) = watch.frame(context) else {
                        hits.push(Hit::Expired(number));
                        continue;
                    };
                    frame = own;
                    let Some((old, new)) = watch.observe(context) else { continue };
                    Hit::Changed { number, old, new }
                }
            };
            match point
                .condition
                .as_ref()
                .map(|(condition, _)| Context { frame, ..context }.holds(condition))
            {
                None | Some(Ok(true)) => hits.push(hit),
                Some(Ok(false)) => {}
                Some(Err(error)) => hits.push(Hit::Failed(number, error)),
            }
        }
        hits
    }

    /// Counts a hit, and tells whether it is to stop the program.
    pub fn count(&mut self, hit: &Hit) -> bool {
        let (Hit::Break(number) | Hit::Changed { number, .. }) = hit else { return true };
        let Ok(point) = self.get(*number) else { return true };
        point.hits += 1;
        point.ignore.checked_sub(1).map(|left| point.ignore = left).is_none()
    }

    /// Describes a hit, and removes a point that has done its job.
    pub fn conclude(&mut self, hit: Hit) -> Vec<String> {
        let (Hit::Break(number)
        | Hit::Changed { number, .. }
        | Hit::Expired(number)
        | Hit::Failed(number, _)) = hit;
        let Ok(point) = self.get(number) else { return Vec::new() };
        let title = point.title();
        if matches!(
            (&hit, &point.kind),
            (Hit::Expired(_), _) | (_, Kind::Break { temporary: true, .. })
        ) {
            self.list.retain(|point| point.number != number);
        }
        match hit {
            Hit::Break(_) => vec![title],
            Hit::Changed { old, new, .. } => {
                vec![title, format!("Old value = {old}"), format!("New value = {new}")]
            }
            Hit::Expired(_) => {
                vec![format!("Watchpoint {number} is deleted, because its function has returned.")]
            }
            Hit::Failed(_, error) => vec![format!("{title}: its condition failed: {error}")],
        }
    }

    fn get(&mut self, number: usize) -> Answer<&mut Point> {
        self.list
            .iter_mut()
            .find(|point| point.number == number)
            .ok_or_else(|| format!("there is no breakpoint {number}"))
    }

    fn add(&mut self, kind: Kind, condition: Option<(Expr, String)>) -> String {
        self.made += 1;
        let point = Point { number: self.made, kind, enabled: true, condition, hits: 0, ignore: 0 };
        let title = point.title();
        self.list.push(point);
        title
    }

    /// The points that `text` lists by number, or all of them.
    fn listed(&mut self, text: &str) -> Answer<Vec<usize>> {
        if text.is_empty() {
            return Ok(self.list.iter().map(|point| point.number).collect());
        }
        text.split_whitespace()
            .map(|word| self.get(number(word)?).map(|point| point.number))
            .collect()
    }

    pub fn delete(&mut self, text: &str) -> Answer<()> {
        let numbers = self.listed(text)?;
        self.list.retain(|point| !numbers.contains(&point.number));
        Ok(())
    }

    pub fn enable(&mut self, text: &str, enabled: bool) -> Answer<()> {
        self.listed(text)?
            .into_iter()
            .try_for_each(|number| self.get(number).map(|point| point.enabled = enabled))
    }

    pub fn ignore(&mut self, text: &str) -> Answer<()> {
        let (which, count) = text.split_once(' ').ok_or("write `ignore NUMBER COUNT`")?;
        self.get(number(which)?)?.ignore = number(count.trim())? as u64;
        Ok(())
    }

    pub fn undisplay(&mut self, text: &str) -> Answer<()> {
        let numbers = text.split_whitespace().map(number).collect::<Answer<Vec<_>>>()?;
        self.displays.retain(|(number, _)| !numbers.is_empty() && !numbers.contains(number));
        Ok(())
    }
}

pub fn number(text: &str) -> Answer<usize> {
    text.parse().map_err(|_| format!("expected a whole number, not `{text}`"))
}

impl Point {
    fn title(&self) -> String {
        match &self.kind {
            Kind::Break { temporary: true, .. } => format!("Temporary breakpoint {}", self.number),
            Kind::Break { .. } => format!("Breakpoint {}", self.number),
            Kind::Watch(watch) => format!("Watchpoint {}: {}", self.number, watch.text),
        }
    }
}

impl Watch {
    fn frame(&self, context: Context) -> Option<usize> {
        self.activation.map_or(Some(0), |activation| context.timeline.frame_of(activation))
    }

    /// The old and the new value, if it has changed. While it cannot be read, it counts as unchanged.
    fn observe(&mut self, context: Context) -> Option<(String, String)> {
        let context = Context { frame: self.frame(context)?, ..context };
        let value = context.evaluate(&self.expr).ok()?;
        let bytes = bytes_of(context, &value).ok()?;
        if self.last.as_ref().is_some_and(|last| last.bytes == bytes) {
            return None;
        }
        let shown = context.show(&value, Format::Natural).ok()?;
        let old = self.last.replace(Reading { bytes, shown: shown.clone() })?;
        Some((old.shown, shown))
    }
}

fn bytes_of(context: Context, value: &Value) -> Answer<Vec<u8>> {
    match (value.form, &value.ty) {
        (Form::At(_), ty) if ty.size() > MAX_WATCHED => {
            Err(format!("at most {MAX_WATCHED} bytes can be watched; name a part"))
        }
        (Form::At(address), ty @ (Type::Array(_, Some(_)) | Type::Record { .. })) => {
            (0..ty.size()).map(|offset| context.byte(address.wrapping_add(offset))).collect()
        }
        _ => Ok(context.bits(value)?.to_le_bytes().into()),
    }
}

/// Splits `what if condition`.
fn split_condition(text: &str) -> (&str, &str) {
    let is_keyword = |&(at, _): &(usize, &str)| {
        (at == 0 || text[..at].ends_with(' ')) && text[at + 2..].starts_with([' ', '('])
    };
    text.match_indices("if")
        .find(is_keyword)
        .map_or((text, ""), |(at, _)| (text[..at].trim(), text[at + 2..].trim()))
}

impl Session<'_, '_> {
    /// The instruction that a location means: `*ADDRESS`, a function, a label, a line, or by default this one.
    pub(super) fn locate(&self, text: &str) -> Answer<u32> {
        match text.strip_prefix('*') {
            Some(address) => {
                let pc = self.context().address(&self.evaluate(address)?)?;
                self.context().instruction(pc).map(|_| pc)
            }
            None if text.is_empty() => Ok(self.pc()),
            None => self.map.locate(text, self.map.spot(self.pc()).line),
        }
    }

    fn parse_condition(&self, text: &str, pc: u32) -> Answer<Option<(Expr, String)>> {
        let parse =
            || Ok((syntax::parse(text, Scope { map: self.map, pc })?.expr, text.to_owned()));
        (!text.is_empty()).then(parse).transpose()
    }

    fn describe(&self, pc: u32) -> String {
        let place = self.map.spot(pc).line.map(|line| format!(" at {}", self.map.place(line)));
        format!("in {}{}", self.map.function_name(pc), place.unwrap_or_default())
    }

    pub(super) fn set_breakpoint(&mut self, text: &str, temporary: bool) -> Answer<()> {
        let (place, condition) = split_condition(text);
        let pc = self.locate(place)?;
        let title =
            self.points.add(Kind::Break { pc, temporary }, self.parse_condition(condition, pc)?);
        self.say(format!("{title} {}", self.describe(pc)));
        Ok(())
    }

    pub(super) fn set_watchpoint(&mut self, text: &str) -> Answer<()> {
        let (text, condition) = split_condition(text);
        let parsed = syntax::parse(text, self.scope())?;
        bytes_of(self.context(), &self.context().evaluate(&parsed.expr)?)?;
        let activation = parsed.is_local.then(|| self.timeline.activation(self.frame));
        let watch = Watch { text: text.to_owned(), expr: parsed.expr, activation, last: None };
        let title =
            self.points.add(Kind::Watch(watch), self.parse_condition(condition, self.pc())?);
        self.say(title);
        Ok(())
    }

    pub(super) fn set_condition(&mut self, text: &str) -> Answer<()> {
        let (which, condition) = text.split_once(' ').unwrap_or((text, ""));
        let (which, here) = (number(which)?, self.pc());
        let pc = if let Kind::Break { pc, .. } = self.points.get(which)?.kind { pc } else { here };
        self.points.get(which)?.condition = self.parse_condition(condition.trim(), pc)?;
        Ok(())
    }

    pub(super) fn clear(&mut self, text: &str) -> Answer<()> {
        let (wanted, before) = (self.locate(text)?, self.points.list.len());
        self.points
            .list
            .retain(|point| !matches!(point.kind, Kind::Break { pc, .. } if pc == wanted));
        if self.points.list.len() < before {
            Ok(())
        } else {
            Err(format!("there is no breakpoint {}", self.describe(wanted)))
        }
    }

    pub(super) fn add_display(&mut self, text: &str) -> Answer<()> {
        if !text.is_empty() {
            self.shown(text)?;
            let number = self.points.displays.last().map_or(1, |(number, _)| number + 1);
            self.points.displays.push((number, text.to_owned()));
        }
        self.show_displays();
        Ok(())
    }

    /// Those that mean nothing here are passed over.
    pub(super) fn show_displays(&self) {
        for (number, text) in &self.points.displays {
            if let (Ok(shown), Ok((_, expression))) = (self.shown(text), Style::split(text)) {
                self.say(format!("{number}: {expression} = {shown}"));
            }
        }
    }

    pub(super) fn list_points(&self) {
        if self.points.list.is_empty() {
            self.say("There are no breakpoints or watchpoints.");
        }
        for point in &self.points.list {
            let notes = [
                if let Kind::Break { pc, .. } = point.kind {
                    Some(format!(" {}", self.describe(pc)))
                } else {
                    None
                },
                point.condition.as_ref().map(|(_, text)| format!(" if {text}")),
                (!point.enabled).then(|| ", disabled".to_owned()),
                (point.hits > 0).then(|| format!(", hits: {}", point.hits)),
                (point.ignore > 0).then(|| format!(", to ignore: {}", point.ignore)),
            ];
            self.say(point.title() + &notes.into_iter().flatten().collect::<String>());
        }
    }
}

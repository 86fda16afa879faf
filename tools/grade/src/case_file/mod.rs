//! Reads `NAME.toml`. Every mistake is reported at its line, before any program runs.

mod values;

use std::ops::Range;
use std::sync::Arc;

use hirc_build::{Message, Messages};
use hirc_run::{CHECKS, Check};
use hirc_sim::Register;
use hirc_source::{Diagnostic, FileId, Sources, Span, count, nearest};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use crate::{Call, Case, Forbidden, Target, Value, Visibility, clean};

/// The version of the format that this reads.
const VERSION: i64 = 1;

const KEYS: [&str; 16] = [
    "call",
    "args",
    "returns",
    "points",
    "before",
    "after",
    "tolerance",
    "budget",
    "forbid",
    "check",
    "devices",
    "keys",
    "stop_after",
    "bitmap",
    "visibility",
    "version",
];

type Key<'a> = Spanned<DeString<'a>>;
type Item<'a> = Spanned<DeValue<'a>>;
type Parsed<T> = Result<T, Diagnostic>;

impl Case {
    /// The case that the file `name` describes. It has no input and expects no output yet.
    pub fn from_toml(name: &str, bytes: &[u8]) -> Result<Case, Messages> {
        let mut sources = Sources::default();
        let file = sources.add_bytes(name, &clean(bytes))?;
        let case = Reader { file, text: sources.file(file).text() }.case();
        let sources = Arc::new(sources);
        let message = |diagnostic| Message { diagnostic, sources: sources.clone() };
        case.map_err(|mistakes| Messages(mistakes.into_iter().map(message).collect()))
    }
}

struct Reader<'a> {
    file: FileId,
    text: &'a str,
}

impl Reader<'_> {
    fn case(&self) -> Result<Case, Vec<Diagnostic>> {
        let table = DeTable::parse(self.text).map_err(|error| vec![self.syntax_error(&error)])?;
        let mut entries: Vec<_> = table.get_ref().iter().collect();
        // In the order of `KEYS`, each key finds those that it depends on already read.
        entries.sort_by_key(|(key, _)| KEYS.iter().position(|known| known == key.get_ref()));
        // Another version may have other keys, so those would be no mistakes.
        if let Some((_, item)) = entries.iter().find(|(key, _)| key.get_ref() == "version") {
            self.version(item).map_err(|mistake| vec![mistake])?;
        }
        let mut case = Case::default();
        let mut mistakes = Vec::new();
        for (key, item) in entries {
            // These depend on the call, and would only repeat a mistake in it.
            let depends = matches!(&**key.get_ref(), "args" | "returns" | "after");
            if mistakes.is_empty() || !depends {
                mistakes.extend(self.entry(&mut case, key, item).err());
            }
        }
        mistakes.sort_by_key(|mistake| mistake.span.map(|span| span.start));
        if mistakes.is_empty() { Ok(case) } else { Err(mistakes) }
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Diagnostic {
        let span = error.span().unwrap_or_default();
        let line = self.text[..self.text.floor_char_boundary(span.start)].rsplit('\n').next();
        let start = span.start - line.map_or(0, str::len);
        let mistake = self.error(span, error.message());
        match self.text.get(start..).is_some_and(|rest| rest.trim_start().starts_with('$')) {
            true => mistake.help("a register's name needs quotes, as in `\"$s0\" = 7`"),
            false => mistake,
        }
    }

    fn version(&self, item: &Item) -> Parsed<()> {
        match self.integer(item)? {
            VERSION => Ok(()),
            other => Err(self.error(
                item.span(),
                format!("this case is of version {other}, and this hirc reads version {VERSION}"),
            )),
        }
    }

    fn entry(&self, case: &mut Case, key: &Key, item: &Item) -> Parsed<()> {
        let needs_call = || {
            let message = format!("`{}` needs a function to call", key.get_ref());
            self.error(key.span(), message).help("add a line such as `call = \"sum\"`")
        };
        match &**key.get_ref() {
            "call" => {
                let function = self.string(item, "a function's name in quotes")?.trim();
                if function.is_empty() || function.contains(['(', ' ']) {
                    let mistake = self.error(item.span(), "expected only the function's name");
                    return Err(mistake.help("its arguments go in `args = [...]`"));
                }
                case.call = Some(Call { function: function.into(), arguments: Vec::new() });
            }
            "args" => {
                let arguments = self.array(item, "a list of arguments, such as `[3, 4]`")?;
                let arguments = arguments.iter().map(|item| self.value(item));
                case.call.as_mut().ok_or_else(needs_call)?.arguments =
                    arguments.collect::<Parsed<_>>()?;
            }
            "returns" if case.call.is_none() => return Err(needs_call()),
            "returns" => case.after.push((Target::Result, self.expected_value(item)?)),
            "before" => {
                for (key, item) in self.table(item, "a table, headed `[before]`")? {
                    let target = self.settable(case, key)?;
                    case.before.push((target, self.value(item)?));
                }
            }
            "after" => {
                for (key, item) in self.table(item, "a table, headed `[after]`")? {
                    let target = self.target(case, key)?;
                    case.after.push((target, self.expected_value(item)?));
                }
            }
            "points" => case.points = self.amount(item)?,
            "tolerance" => case.tolerance = self.amount(item)?,
            "budget" => {
                let wrong = |_| self.expected(item, "a number of instructions");
                case.budget = Some(self.integer(item)?.try_into().map_err(wrong)?);
            }
            "forbid" => {
                for item in one_or_many(item) {
                    let rule = Forbidden::named(self.string(item, "a name in quotes")?);
                    case.forbidden
                        .push(rule.map_err(|mistake| mistake.at(self.span(item.span())))?);
                }
            }
            "check" => case.checks = Some(self.checks(item)?),
            "devices" => {
                let wrong = || self.expected(item, "`true` or `false`");
                case.devices.are_attached = item.get_ref().as_bool().ok_or_else(wrong)?;
            }
            "keys" => case.devices.keys = Some(self.string(item, "the keys in quotes")?.into()),
            "stop_after" => {
                let wrong = |_| self.expected(item, "a number of milliseconds");
                case.devices.stop_after = Some(self.integer(item)?.try_into().map_err(wrong)?);
            }
            "bitmap" => {
                let bitmap = self.string(item, "COLUMNSxROWS@ADDRESS in quotes")?.parse();
                case.devices.bitmap =
                    Some(bitmap.map_err(|why: String| self.error(item.span(), why))?);
            }
            "visibility" => {
                case.visibility = self.choice(item, "visibility", &Visibility::NAMES)?
            }
            "version" => {}
            other => return Err(self.unknown(key.span(), "key", other, &KEYS)),
        }
        Ok(())
    }

    fn checks(&self, item: &Item) -> Parsed<Vec<Check>> {
        match item.get_ref() {
            DeValue::Boolean(true) => Ok(Check::usual()),
            DeValue::Boolean(false) => Ok(Vec::new()),
            _ => one_or_many(item).iter().map(|item| self.choice(item, "check", &CHECKS)).collect(),
        }
    }

    /// A key of `[after]`: a register, `argN` or a label.
    fn target(&self, case: &Case, key: &Key) -> Parsed<Target> {
        let name = &**key.get_ref();
        if let Some(bare) = name.strip_prefix('$') {
            return Register::named(bare).map(Target::Register).ok_or_else(|| {
                let known: Vec<_> = Register::all().map(|register| register.to_string()).collect();
                let mistake = self.error(key.span(), format!("unknown register `{name}`"));
                mistake.suggest(name, known.iter().map(String::as_str))
            });
        }
        let is_quoted = self.text[key.span()].starts_with(['"', '\'']);
        if KEYS.contains(&name) && !is_quoted {
            let mistake =
                self.error(key.span(), format!("`{name}` belongs above `[before]` and `[after]`"));
            return Err(mistake.help(format!("for a label of that name, write `\"{name}\"`")));
        }
        let index = name.strip_prefix("arg").and_then(|digits| digits.parse::<usize>().ok());
        let (Some(index), Some(call)) = (index, &case.call) else {
            return Ok(Target::Label(name.into()));
        };
        match call.arguments.get(index).map(Value::is_in_memory) {
            Some(true) => Ok(Target::Argument(index)),
            Some(false) => Err(self
                .error(key.span(), format!("`{name}` is a number, so it has no memory"))
                .help("arguments are counted from 0")),
            None => {
                let arguments = count(call.arguments.len(), "argument");
                let mistake = self
                    .error(key.span(), format!("there is no `{name}`: the call has {arguments}"));
                Err(mistake.help("arguments are counted from 0"))
            }
        }
    }

    /// A key of `[before]`.
    fn settable(&self, case: &Case, key: &Key) -> Parsed<Target> {
        let target = self.target(case, key)?;
        let is = |name: &str| Register::named(name).map(Target::Register).as_ref() == Some(&target);
        let arguments = case.call.as_ref().map_or(0, |call| call.arguments.len());
        let is_passed = ["a0", "a1", "a2", "a3"].into_iter().take(arguments).any(is);
        let why = if is_passed || matches!(target, Target::Argument(_)) {
            "`args` sets it"
        } else if is("zero") {
            "it is always 0"
        } else if is("pc") || (is("ra") && case.call.is_some()) {
            "`call` says where to start and to return"
        } else {
            return Ok(target);
        };
        Err(self.error(key.span(), format!("`{target}` cannot be set here: {why}")))
    }

    fn choice<T: Copy>(&self, item: &Item, what: &str, table: &[(&str, T)]) -> Parsed<T> {
        let name = self.string(item, "a name in quotes")?;
        let found = table.iter().find(|(known, _)| *known == name).map(|&(_, choice)| choice);
        let names: Vec<_> = table.iter().map(|&(name, _)| name).collect();
        found.ok_or_else(|| self.unknown(item.span(), what, name, &names))
    }

    fn unknown(&self, at: Range<usize>, what: &str, name: &str, known: &[&str]) -> Diagnostic {
        let longer =
            || known.iter().copied().find(|known| name.len() > 2 && name.starts_with(&known[..3]));
        let help = match nearest(name, known.iter().copied()).or_else(longer) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("the choices are {}", known.join(", ")),
        };
        self.error(at, format!("unknown {what} `{name}`")).help(help)
    }

    fn expected(&self, item: &Item, what: &str) -> Diagnostic {
        self.error(item.span(), format!("expected {what}"))
    }

    fn error(&self, at: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(at))
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }
}

/// A list of one may be written without its brackets.
fn one_or_many<'a, 'i>(item: &'a Item<'i>) -> &'a [Item<'i>] {
    match item.get_ref() {
        DeValue::Array(items) => items,
        _ => std::slice::from_ref(item),
    }
}

//! Reads commands as GDB writes them: their names, abbreviations and arguments.

use hirc_sim::Register;

use crate::command::Direction::{self, Backward, Forward};
use crate::command::{Command, Format, Group, Location, Motion, Style};
use crate::error::{Error, Result, unknown};

const DEFAULT_FRAMES: usize = 50;

/// Makes a command from the text after its name.
type Reader = fn(&str) -> Result<Command>;

pub struct Entry {
    /// The full name, then the short ones. Any unambiguous start of a name also works.
    pub names: &'static [&'static str],
    pub arguments: &'static str,
    pub help: &'static str,
    read: Reader,
}

const fn entry(
    names: &'static [&'static str],
    arguments: &'static str,
    help: &'static str,
    read: Reader,
) -> Entry {
    Entry { names, arguments, help, read }
}

#[rustfmt::skip]
pub const COMMANDS: &[Entry] = &[
    entry(&["run", "r"], "[ARGUMENT...] [< FILE]", "Start afresh, and run", |text| Ok(restart(true, text))),
    entry(&["start"], "[ARGUMENT...] [< FILE]", "Start afresh, and stop at the first line", |text| Ok(restart(false, text))),
    entry(&["continue", "c"], "[N]", "Run to a breakpoint or the end", |text| go(Motion::Continue, Forward, text)),
    entry(&["step", "s"], "[N]", "Run one line, into calls", |text| go(Motion::Step, Forward, text)),
    entry(&["next", "n"], "[N]", "Run one line, over calls", |text| go(Motion::Next, Forward, text)),
    entry(&["stepi", "si"], "[N]", "Run one instruction", |text| go(Motion::StepInstruction, Forward, text)),
    entry(&["nexti", "ni"], "[N]", "Run one instruction, over calls", |text| go(Motion::NextInstruction, Forward, text)),
    entry(&["finish", "fin"], "", "Run until this function returns", |text| go(Motion::Finish, Forward, text)),
    entry(&["until", "u", "advance"], "LOCATION", "Run to there, or until this function returns", until),
    entry(&["reverse-continue", "rc"], "", "Go back to a breakpoint or the start", |text| go(Motion::Continue, Backward, text)),
    entry(&["reverse-step", "rs"], "[N]", "Go back one line, into calls", |text| go(Motion::Step, Backward, text)),
    entry(&["reverse-next", "rn"], "[N]", "Go back one line, over calls", |text| go(Motion::Next, Backward, text)),
    entry(&["reverse-stepi", "rsi"], "[N]", "Go back one instruction", |text| go(Motion::StepInstruction, Backward, text)),
    entry(&["reverse-nexti", "rni"], "[N]", "Go back one instruction, over calls", |text| go(Motion::NextInstruction, Backward, text)),
    entry(&["reverse-finish"], "", "Go back to the call of this function", |text| go(Motion::Finish, Backward, text)),
    entry(&["break", "b"], "[LOCATION] [if E]", "Stop at a function, label, [FILE:]LINE or *ADDRESS", |text| Ok(breakpoint(text, false))),
    entry(&["tbreak"], "[LOCATION] [if E]", "The same, once", |text| Ok(breakpoint(text, true))),
    entry(&["watch"], "E [if E]", "Stop when a value changes", watch),
    entry(&["condition"], "NUMBER [E]", "Set or remove a breakpoint's condition", condition),
    entry(&["ignore"], "NUMBER COUNT", "Pass over a breakpoint so many times", ignore),
    entry(&["delete", "d"], "[NUMBER...]", "Delete breakpoints, by default all", |text| numbers(text).map(Command::Delete)),
    entry(&["clear"], "[LOCATION]", "Delete the breakpoints there", |text| Ok(Command::Clear(location(text)))),
    entry(&["disable"], "[NUMBER...]", "Turn breakpoints off", |text| Ok(Command::Enable(numbers(text)?, false))),
    entry(&["enable"], "[NUMBER...]", "Turn breakpoints on", |text| Ok(Command::Enable(numbers(text)?, true))),
    entry(&["print", "p"], "[/FORMAT] E", "Show a value, such as a[i], p->next, $t0 or table@4", |text| styled(Command::Print, text)),
    entry(&["set"], "[var] E = E", "Change a variable, a register or memory", set),
    entry(&["x"], "[/4xw] ADDRESS", "Show memory: a count, d u x o t c f a s or i, and b h w or g", |text| styled(Command::Examine, text)),
    entry(&["display"], "[/FORMAT] E", "Show a value at every stop", |text| if text.is_empty() { Ok(Command::Displays) } else { styled(Command::Display, text) }),
    entry(&["undisplay"], "[NUMBER...]", "Stop showing values", |text| numbers(text).map(Command::Undisplay)),
    entry(&["backtrace", "bt", "where"], "[N]", "List the calls in progress", |text| count(text, DEFAULT_FRAMES).map(Command::Backtrace)),
    entry(&["frame", "f"], "[NUMBER]", "Select a frame", |text| given(text).map(number).transpose().map(Command::Frame)),
    entry(&["up"], "[N]", "Select the caller", |text| count(text, 1).map(Command::Up)),
    entry(&["down"], "[N]", "Select the callee", |text| count(text, 1).map(Command::Down)),
    entry(&["list", "l"], "[LOCATION | FIRST,LAST]", "Show source lines", list),
    entry(&["disassemble"], "[LOCATION]", "Show a function's real instructions", |text| Ok(Command::Disassemble(location(text)))),
    entry(&["info", "i"], "TOPIC", "Show registers, float, locals, args, globals, breakpoints or program", info),
    entry(&["help", "h"], "[COMMAND]", "Show this", |text| Ok(Command::Help(text.into()))),
    entry(&["quit", "q", "exit"], "", "Leave", |_| Ok(Command::Quit)),
];

/// What can follow `info`.
#[rustfmt::skip]
pub const TOPICS: &[(&str, Reader)] = &[
    ("registers", |text| registers(text, |it| !matches!(it, Register::Float(_) | Register::System(_)))),
    ("float", |text| registers(text, |it| matches!(it, Register::Float(_)))),
    ("all-registers", |text| registers(text, |_| true)),
    ("locals", |_| Ok(Command::Variables(Group::Locals))),
    ("args", |_| Ok(Command::Variables(Group::Arguments))),
    ("globals", |_| Ok(Command::Variables(Group::Globals))),
    ("breakpoints", |_| Ok(Command::Points)),
    ("watchpoints", |_| Ok(Command::Points)),
    ("display", |_| Ok(Command::Displays)),
    ("program", |_| Ok(Command::Steps)),
];

pub fn command(line: &str) -> Result<Command> {
    let (word, text) = split_word(line);
    (find_command(given(word).unwrap_or(line))?.read)(text)
}

pub fn find_command(word: &str) -> Result<&'static Entry> {
    if matches!(word, "call" | "jump" | "return") {
        return Err(Error::Unsupported(word.into()));
    }
    choose("command", word, COMMANDS, |command| command.names)
}

/// The one of `choices` that has `word` as a name, or else as the start of a name.
fn choose<'c, T>(
    what: &'static str,
    word: &str,
    choices: &'c [T],
    names: fn(&T) -> &[&'static str],
) -> Result<&'c T> {
    let started: Vec<_> = choices
        .iter()
        .filter(|choice| names(choice).iter().any(|name| name.starts_with(word)))
        .collect();
    match (started.iter().find(|choice| names(choice).contains(&word)), &started[..]) {
        (Some(choice), _) | (None, [choice]) => Ok(choice),
        (None, []) => Err(unknown(what, word, choices.iter().map(|choice| names(choice)[0]))),
        (None, _) => {
            let choices = started.iter().map(|choice| names(choice)[0]).collect();
            Err(Error::Ambiguous { what, choices })
        }
    }
}

pub fn split_word(line: &str) -> (&str, &str) {
    let end = line.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(line.len());
    (&line[..end], line[end..].trim())
}

/// The text, unless it is blank.
fn given(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}

fn number(text: &str) -> Result<usize> {
    text.parse().map_err(|_| Error::Syntax(format!("expected a whole number, not `{text}`")))
}

fn numbers(text: &str) -> Result<Vec<usize>> {
    text.split_whitespace().map(number).collect()
}

fn count(text: &str, default: usize) -> Result<usize> {
    given(text).map_or(Ok(default), number)
}

/// `*ADDRESS`, `[FILE:]LINE`, a name, or nothing.
fn location(text: &str) -> Location {
    let (file, line) =
        text.rsplit_once(':').map_or((None, text), |(file, line)| (Some(file), line));
    match (text.strip_prefix('*'), line.trim().parse()) {
        (Some(address), _) => Location::Address(address.into()),
        (None, Ok(number)) => Location::Line { file: file.map(String::from), number },
        _ => given(text).map_or(Location::Here, |name| Location::Name(name.into())),
    }
}

/// `[ARGUMENT...] [< FILE]`
fn restart(run: bool, text: &str) -> Command {
    let input = text.split_once('<').map(|(_, file)| file.trim().into());
    let words = text.split('<').next().unwrap_or_default().split_whitespace();
    Command::Restart { run, arguments: words.map(String::from).collect(), input }
}

fn go(motion: Motion, direction: Direction, text: &str) -> Result<Command> {
    Ok(Command::Go(motion, direction, count(text, 1)?))
}

fn until(text: &str) -> Result<Command> {
    let missing = Error::Syntax("say where to run to: a function, a label or a line".into());
    given(text).map(location).map(Command::Until).ok_or(missing)
}

/// Splits `what if condition`.
fn split_condition(text: &str) -> (&str, Option<String>) {
    let is_keyword = |&(at, _): &(usize, &str)| {
        (at == 0 || text[..at].ends_with(' ')) && text[at + 2..].starts_with([' ', '('])
    };
    let Some((at, _)) = text.match_indices("if").find(is_keyword) else { return (text, None) };
    (text[..at].trim(), given(&text[at + 2..]).map(String::from))
}

fn breakpoint(text: &str, temporary: bool) -> Command {
    let (place, condition) = split_condition(text);
    Command::Break { location: location(place), condition, temporary }
}

fn watch(text: &str) -> Result<Command> {
    let (expression, condition) = split_condition(text);
    Ok(Command::Watch { expression: expression.into(), condition })
}

fn condition(text: &str) -> Result<Command> {
    let (which, condition) = text.split_once(' ').unwrap_or((text, ""));
    Ok(Command::Condition(number(which)?, given(condition).map(String::from)))
}

fn ignore(text: &str) -> Result<Command> {
    let usage = Error::Syntax("write `ignore NUMBER COUNT`".into());
    let (which, count) = text.split_once(' ').ok_or(usage)?;
    Ok(Command::Ignore { number: number(which)?, count: number(count.trim())? as u64 })
}

/// `[LOCATION]` or `FIRST,LAST`
fn list(text: &str) -> Result<Command> {
    let (first, last) = text.split_once(',').unzip();
    let last = last.map(|last| number(last.trim())).transpose()?;
    Ok(Command::List(location(first.unwrap_or(text).trim()), last.map(|last| last as u32)))
}

fn info(text: &str) -> Result<Command> {
    let (word, rest) = split_word(text);
    choose("topic", word, TOPICS, |(name, _)| std::slice::from_ref(name))?.1(rest)
}

/// The registers that `text` names, or by default the `usual` ones.
fn registers(text: &str, usual: fn(&Register) -> bool) -> Result<Command> {
    let named = |name: &str| {
        let missing = Error::NotFound(format!("there is no register `{name}`"));
        Register::named(name.trim_start_matches('$')).ok_or(missing)
    };
    Ok(Command::Registers(match given(text) {
        Some(names) => names.split_whitespace().map(named).collect::<Result<_>>()?,
        None => Register::all().filter(usual).collect(),
    }))
}

/// `[/g] [var] TARGET = VALUE`
fn set(text: &str) -> Result<Command> {
    let (style, text) = split_style(text)?;
    let is_assignment = |&(at, _): &(usize, &str)| {
        !text[..at].ends_with(['=', '!', '<', '>', '\'']) && !text[at + 1..].starts_with('=')
    };
    let usage = Error::Syntax("write `set TARGET = VALUE`, as in `set $t0 = 5`".into());
    let (at, _) = text.match_indices('=').find(is_assignment).ok_or(usage)?;
    let target = match text[..at].trim().split_once(' ') {
        Some(("var" | "variable", target)) => target,
        _ => &text[..at],
    };
    Ok(Command::Set { style, target: target.trim().into(), value: text[at + 1..].trim().into() })
}

fn styled(make: fn(Style, String) -> Command, text: &str) -> Result<Command> {
    split_style(text).map(|(style, expression)| make(style, expression.into()))
}

/// Splits a style off the front of a command's argument.
pub fn split_style(text: &str) -> Result<(Style, &str)> {
    let Some(text) = text.strip_prefix('/') else { return Ok((Style::default(), text)) };
    let (word, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len()));
    let (digits, letters) =
        word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
    let mut style = Style {
        count: (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX)),
        ..Style::default()
    };
    for letter in letters.chars() {
        if let Some(power) = "bhwg".find(letter) {
            style.size = Some(1 << power);
            continue;
        }
        style.format = match letter {
            'd' => Format::Signed,
            'u' => Format::Unsigned,
            'x' => Format::Hexadecimal,
            'o' => Format::Octal,
            't' => Format::Binary,
            'c' => Format::Character,
            'f' => Format::Float,
            'a' => Format::Address,
            's' => Format::String,
            'i' => Format::Instruction,
            _ => {
                return Err(Error::Syntax(format!(
                    "`{letter}` is neither a format (d u x o t c f a s i) nor a size (b h w g)"
                )));
            }
        };
    }
    Ok((style, rest.trim_start()))
}

//! The commands by name: their abbreviations, their help, and what can complete a word.

use std::collections::BTreeSet;

use hirc_sim::Register;

use super::map::{Map, unknown};
use super::motion::Direction::{self, Backward, Forward};
use super::motion::Motion;
use super::points::number;
use super::{Answer, Next, Session};
use crate::Linked;

#[derive(Clone, Copy)]
enum Action {
    Go(Motion, Direction),
    Until,
    Restart {
        run: bool,
    },
    Quit,
    /// Any command that leaves the program where it is.
    Do(fn(&mut Session, &str) -> Answer<()>),
}

struct Command {
    /// The full name, then the short ones. Any unambiguous start of a name also works.
    names: &'static [&'static str],
    arguments: &'static str,
    help: &'static str,
    action: Action,
}

const fn command(
    names: &'static [&'static str],
    arguments: &'static str,
    help: &'static str,
    action: Action,
) -> Command {
    Command { names, arguments, help, action }
}

use Action::{Do, Go, Quit, Restart, Until};

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    command(&["run", "r"], "[< FILE]", "Start afresh, and run", Restart { run: true }),
    command(&["start"], "[< FILE]", "Start afresh, and stop at the first line", Restart { run: false }),
    command(&["continue", "c"], "[N]", "Run to a breakpoint or the end", Go(Motion::Continue, Forward)),
    command(&["step", "s"], "[N]", "Run one line, into calls", Go(Motion::Step, Forward)),
    command(&["next", "n"], "[N]", "Run one line, over calls", Go(Motion::Next, Forward)),
    command(&["stepi", "si"], "[N]", "Run one instruction", Go(Motion::StepInstruction, Forward)),
    command(&["nexti", "ni"], "[N]", "Run one instruction, over calls", Go(Motion::NextInstruction, Forward)),
    command(&["finish", "fin"], "", "Run until this function returns", Go(Motion::Finish, Forward)),
    command(&["until", "u", "advance"], "LOCATION", "Run to there, or until this function returns", Until),
    command(&["reverse-continue", "rc"], "", "Go back to a breakpoint or the start", Go(Motion::Continue, Backward)),
    command(&["reverse-step", "rs"], "[N]", "Go back one line, into calls", Go(Motion::Step, Backward)),
    command(&["reverse-next", "rn"], "[N]", "Go back one line, over calls", Go(Motion::Next, Backward)),
    command(&["reverse-stepi", "rsi"], "[N]", "Go back one instruction", Go(Motion::StepInstruction, Backward)),
    command(&["reverse-nexti", "rni"], "[N]", "Go back one instruction, over calls", Go(Motion::NextInstruction, Backward)),
    command(&["reverse-finish"], "", "Go back to the call of this function", Go(Motion::Finish, Backward)),
    command(&["break", "b"], "[LOCATION] [if E]", "Stop at a function, label, [FILE:]LINE or *ADDRESS", Do(|s, text| s.set_breakpoint(text, false))),
    command(&["tbreak"], "[LOCATION] [if E]", "The same, once", Do(|s, text| s.set_breakpoint(text, true))),
    command(&["watch"], "E [if E]", "Stop when a value changes", Do(|s, text| s.set_watchpoint(text))),
    command(&["condition"], "NUMBER [E]", "Set or remove a breakpoint's condition", Do(|s, text| s.set_condition(text))),
    command(&["ignore"], "NUMBER COUNT", "Pass over a breakpoint so many times", Do(|s, text| s.points.ignore(text))),
    command(&["delete", "d"], "[NUMBER...]", "Delete breakpoints, by default all", Do(|s, text| s.points.delete(text))),
    command(&["clear"], "[LOCATION]", "Delete the breakpoints there", Do(|s, text| s.clear(text))),
    command(&["disable"], "[NUMBER...]", "Turn breakpoints off", Do(|s, text| s.points.enable(text, false))),
    command(&["enable"], "[NUMBER...]", "Turn breakpoints on", Do(|s, text| s.points.enable(text, true))),
    command(&["print", "p"], "[/FORMAT] E", "Show a value, such as a[i], p->next, $t0 or table@4", Do(|s, text| s.print(text))),
    command(&["x"], "[/4xw] ADDRESS", "Show memory: a count, d u x o t c f a s or i, and b h w or g", Do(|s, text| s.examine(text))),
    command(&["display"], "[/FORMAT] E", "Show a value at every stop", Do(|s, text| s.add_display(text))),
    command(&["undisplay"], "[NUMBER...]", "Stop showing values", Do(|s, text| s.points.undisplay(text))),
    command(&["backtrace", "bt", "where"], "[N]", "List the calls in progress", Do(|s, text| s.backtrace(text))),
    command(&["frame", "f"], "[NUMBER]", "Select a frame", Do(|s, text| s.select(Some(count(text, s.frame)?)))),
    command(&["up"], "[N]", "Select the caller", Do(|s, text| s.select(s.frame.checked_add(count(text, 1)?)))),
    command(&["down"], "[N]", "Select the callee", Do(|s, text| s.select(s.frame.checked_sub(count(text, 1)?)))),
    command(&["list", "l"], "[LOCATION | FIRST,LAST]", "Show source lines", Do(|s, text| s.list(text))),
    command(&["disassemble"], "[LOCATION]", "Show a function's real instructions", Do(|s, text| s.disassemble(text))),
    command(&["info", "i"], "TOPIC", "Show registers, float, locals, args, globals, breakpoints or program", Do(|s, text| s.info(text))),
    command(&["help", "h"], "[COMMAND]", "Show this", Do(|s, text| s.help(text))),
    command(&["quit", "q", "exit"], "", "Leave", Quit),
];

#[derive(Clone, Copy)]
enum Topic {
    /// Those that are shown when none is named.
    Registers(fn(Register) -> bool),
    Locals,
    Arguments,
    Globals,
    Points,
    Displays,
    Program,
}

const TOPICS: &[(&str, Topic)] = &[
    (
        "registers",
        Topic::Registers(|each| !matches!(each, Register::Float(_) | Register::System(_))),
    ),
    ("float", Topic::Registers(|each| matches!(each, Register::Float(_)))),
    ("all-registers", Topic::Registers(|_| true)),
    ("locals", Topic::Locals),
    ("args", Topic::Arguments),
    ("globals", Topic::Globals),
    ("breakpoints", Topic::Points),
    ("watchpoints", Topic::Points),
    ("display", Topic::Displays),
    ("program", Topic::Program),
];

fn count(text: &str, default: usize) -> Answer<usize> {
    if text.is_empty() { Ok(default) } else { number(text) }
}

/// The one of `choices` that has `word` as a name, or else as the start of a name.
fn choose<'c, T>(
    what: &str,
    word: &str,
    choices: &'c [T],
    names: fn(&T) -> &[&'static str],
) -> Answer<&'c T> {
    let started: Vec<_> = choices
        .iter()
        .filter(|choice| names(choice).iter().any(|name| name.starts_with(word)))
        .collect();
    match (started.iter().find(|choice| names(choice).contains(&word)), &started[..]) {
        (Some(choice), _) | (None, [choice]) => Ok(choice),
        (None, []) => Err(unknown(what, word, choices.iter().map(|choice| names(choice)[0]))),
        (None, _) => Err(format!(
            "which {what}: {}?",
            started.iter().map(|choice| names(choice)[0]).collect::<Vec<_>>().join(", ")
        )),
    }
}

fn find_command(word: &str) -> Answer<&'static Command> {
    if matches!(word, "set" | "call" | "jump" | "return") {
        return Err(format!(
            "`{word}` is not supported: the debugger never changes the program's state, so that it can go back"
        ));
    }
    choose("command", word, COMMANDS, |command| command.names)
}

fn split_word(line: &str) -> (&str, &str) {
    let end = line.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(line.len());
    (&line[..end], line[end..].trim())
}

impl Session<'_, '_> {
    /// Carries out one line. An empty one repeats the last motion, or goes on with a listing.
    pub(super) fn execute(&mut self, line: &str) -> Answer<Next> {
        let line = match (line.trim(), self.repeat.take()) {
            ("", Some(last)) => last,
            (line, _) if line.is_empty() || line.starts_with('#') => return Ok(Next::Stay),
            (line, _) => line.to_owned(),
        };
        let (word, text) = split_word(&line);
        let command = find_command(if word.is_empty() { &line } else { word })?;
        match command.action {
            Go(motion, direction) => {
                self.repeat = Some(line.clone());
                self.go(motion, direction, count(text, 1)?)?;
            }
            Until if text.is_empty() => {
                return Err("say where to run to: a function, a label or a line".into());
            }
            Until => self.go(Motion::Until(self.locate(text)?), Forward, 1)?,
            Restart { run } => return self.redirect(text).map(|()| Next::Restart { run }),
            Quit => return Ok(Next::Quit),
            Do(action) => {
                action(self, text)?;
                self.repeat =
                    self.listed.filter(|_| command.names[0] == "list").map(|_| "list".to_owned());
            }
        }
        Ok(Next::Stay)
    }

    /// `[ARGUMENT...] [< FILE]`. What is left out stays as it was.
    fn redirect(&mut self, text: &str) -> Answer<()> {
        let (arguments, file) = text
            .split_once('<')
            .map_or((text, None), |(arguments, file)| (arguments, Some(file.trim())));
        if let Some(file) = file {
            std::fs::File::open(file).map_err(|error| format!("cannot read {file}: {error}"))?;
            self.options.input = Some(file.into());
        }
        if !arguments.trim().is_empty() {
            self.options.config.arguments =
                arguments.split_whitespace().map(String::from).collect();
        }
        Ok(())
    }

    fn info(&self, text: &str) -> Answer<()> {
        let (word, rest) = split_word(text);
        let (arguments, locals) =
            self.scope().locals().into_iter().partition(|each| each.is_parameter);
        match choose("topic", word, TOPICS, |(name, _)| std::slice::from_ref(name))?.1 {
            Topic::Registers(wanted) => self.list_registers(rest, wanted)?,
            Topic::Locals => self.list_variables(locals, "local variables"),
            Topic::Arguments => self.list_variables(arguments, "arguments"),
            Topic::Globals => self.list_variables(self.scope().globals(), "global variables"),
            Topic::Points => self.list_points(),
            Topic::Displays => self.show_displays(),
            Topic::Program => self.say(format!("Instructions run: {}", self.timeline.now())),
        }
        Ok(())
    }

    fn help(&self, text: &str) -> Answer<()> {
        let commands =
            if text.is_empty() { COMMANDS } else { std::slice::from_ref(find_command(text)?) };
        for Command { names, arguments, help, .. } in commands {
            self.say(format!("{:<34} {help}", format!("{} {arguments}", names.join(", "))));
        }
        Ok(())
    }
}

/// The words that the Tab key offers.
pub struct Completions {
    locations: BTreeSet<String>,
    values: BTreeSet<String>,
}

impl Completions {
    pub fn new(linked: &Linked) -> Self {
        let map = Map::new(linked);
        let files = map.files.iter().map(|file| format!("{}:", file.name));
        let locations = map.code_names().map(String::from).chain(files).collect();
        let declared = linked
            .build
            .hir
            .iter()
            .flat_map(|hir| &hir.debug.variables)
            .map(|variable| variable.name.clone());
        let written = linked.program.symbols().iter().filter(|symbol| {
            linked.listing.is_none() || symbol.file != linked.build.assembly.len()
        });
        let registers = Register::all().map(|register| register.to_string());
        Self {
            locations,
            values: declared
                .chain(written.map(|symbol| symbol.name.clone()))
                .chain(registers)
                .collect(),
        }
    }

    /// Where the last word of `line` starts, and what it could become.
    pub fn complete(&self, line: &str) -> (usize, Vec<String>) {
        let (first, _) = split_word(line.trim_start());
        let is_first = line.trim_start() == first;
        let head = line.trim_end_matches(|c: char| {
            c.is_alphanumeric() || "_$.".contains(c) || is_first && c == '-'
        });
        let commands = || COMMANDS.iter().map(|command| command.names[0]).collect();
        let candidates: Vec<&str> =
            match find_command(first).map(|command| (command.names[0], command.arguments)) {
                _ if is_first => commands(),
                Ok(("help", _)) => commands(),
                Ok(("info", _)) => TOPICS.iter().map(|&(name, _)| name).collect(),
                Ok((_, arguments)) if arguments.contains("LOCATION") && !line.contains(" if ") => {
                    self.locations.iter().map(String::as_str).collect()
                }
                _ => self.values.iter().map(String::as_str).collect(),
            };
        let word = &line[head.len()..];
        (
            head.len(),
            candidates
                .into_iter()
                .filter(|candidate| candidate.starts_with(word))
                .map(String::from)
                .collect(),
        )
    }
}

//! The flags that shape a compilation, for every subcommand.

use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use hirc_build::{Build, Language, Settings};
use hirc_c::{MacroOption, Warnings};
use hirc_mips::{Io, Target};
use hirc_opt::{Dump, Level};
use hirc_sim::{Dialect, MemoryLayout};
use hirc_source::Charset;
use target_lexicon::Triple;

use crate::Result;
use crate::disk::Disk;
use crate::log::{Log, has_colour};

const TARGETS: [(&str, Target); 2] =
    [("mipsel-unknown-none", Target::Simulators), ("mipsel-unknown-linux-gnu", Target::Linux)];

const DIALECTS: [(&str, Dialect); 2] = [("mars", Dialect::Mars), ("spim", Dialect::Spim)];
const LAYOUTS: [(&str, MemoryLayout); 3] = [
    ("default", MemoryLayout::Default),
    ("data-at-zero", MemoryLayout::DataAtZero),
    ("text-at-zero", MemoryLayout::TextAtZero),
];

/// The files of one program, and how to compile them.
#[derive(Args)]
#[group(skip)]
pub struct Inputs {
    /// Source files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// 0 follows the source line by line, 1 is tidy and readable, 2 is fastest
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", value_parser = level)]
    pub level: Level,
    #[command(flatten)]
    pub flags: Flags,
}

impl Inputs {
    pub fn settings(&self) -> crate::Settings {
        crate::Settings::released(self.inner_settings(), has_colour())
    }

    /// Reads and checks the files, with warnings on standard error.
    pub fn load(&self) -> Result<crate::Build> {
        crate::Build::load(&self.files, self.settings(), &mut super::log())
    }

    pub(crate) fn inner_settings(&self) -> Settings {
        let mut settings = self.flags.inner_settings();
        settings.back_end.opt.level = self.level;
        settings.shares_assembly = true;
        settings
    }

    /// Reads and checks the files.
    pub(crate) fn build(&self, settings: Settings, log: &mut Log) -> Result<Build> {
        let build = log.check(Build::load(&self.files, Arc::new(Disk), settings))?;
        log.warn(&build.warnings)?;
        Ok(build)
    }

    /// A file in the current folder that is named after the first source.
    pub fn named_after(&self, suffix: &str) -> PathBuf {
        let is_source = |file: &&PathBuf| !matches!(Language::of(file), Some(Language::Assembly));
        let first = self.files.iter().find(is_source).unwrap_or(&self.files[0]);
        let mut name = first.file_stem().unwrap_or_default().to_os_string();
        if first != "-" {
            name.push(suffix);
        }
        name.into()
    }
}

/// Everything but the files and the level.
#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Compiling")]
pub struct Flags {
    /// The language of the files, whatever their extension
    #[arg(short = 'x', value_name = "LANGUAGE")]
    #[arg(value_parser = choice(Language::all().map(|language| (language.name(), language))))]
    language: Option<Language>,
    /// Leave out the checks for division by zero, array bounds and missing return values
    #[arg(long)]
    no_checks: bool,
    /// mipsel-unknown-none (also `spim`, `mars`) or mipsel-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE", value_parser = target)]
    pub target: Option<Target>,
    /// `classic` reads numbers with system calls 5 to 7, one on each line, for the shortest listing
    #[arg(long, default_value = "buffered")]
    #[arg(value_parser = choice([("buffered", Io::Buffered), ("classic", Io::Classic)]))]
    io: Io,
    /// The encoding of the files, to convert their strings to UTF-8
    #[arg(long = "finput-charset", alias = "input-charset", value_name = "NAME")]
    charset: Option<Charset>,
    /// The size of the data memory of SIMPLE's machine or the model machine
    #[arg(long, value_name = "WORDS")]
    memory: Option<u32>,
    /// Give no warnings
    #[arg(short = 'w')]
    no_warnings: bool,
    /// -Wall gives more warnings, and -Werror makes them errors
    #[arg(short = 'W', value_name = "WHICH")]
    warnings: Vec<String>,

    /// Search this folder for #include
    #[arg(short = 'I', value_name = "FOLDER", help_heading = "C")]
    include_dirs: Vec<PathBuf>,
    #[command(flatten)]
    macros: Macros,
    /// Read this file before each source file
    #[arg(long, value_name = "FILE", help_heading = "C")]
    include: Vec<PathBuf>,
    /// Accepted as gcc takes it; the language is always the same
    #[arg(long, value_name = "STANDARD", help_heading = "C")]
    std: Option<String>,

    /// Which simulator to follow where the two differ
    #[arg(long, default_value = "mars", help_heading = "Assembly")]
    #[arg(value_parser = choice(DIALECTS))]
    dialect: Dialect,
    /// Give every branch and jump a delay slot
    #[arg(long, help_heading = "Assembly")]
    delay_slots: bool,
    /// Take only what the real simulator takes, and run as it does with its default settings
    #[arg(long, value_name = "SIMULATOR", conflicts_with = "dialect", help_heading = "Assembly")]
    #[arg(value_parser = choice(DIALECTS))]
    strict: Option<Dialect>,
    /// Where the segments are; the last two are MARS's compact memories of 32 KiB
    #[arg(long, default_value = "default", value_parser = choice(LAYOUTS), help_heading = "Assembly")]
    layout: MemoryLayout,
    /// Let the program write to its text, and run its data
    #[arg(long, help_heading = "Assembly")]
    self_modifying: bool,

    /// Print the SSA form after this pass, or after `all`
    #[arg(long, value_name = "PASS", help_heading = "Passes")]
    #[arg(value_parser = PossibleValuesParser::new(hirc_opt::passes().into_iter().chain(["all"])))]
    dump_after: Option<String>,
    /// Skip these passes
    #[arg(long, value_name = "PASS", value_delimiter = ',', help_heading = "Passes")]
    #[arg(value_parser = PossibleValuesParser::new(hirc_opt::passes()), hide_possible_values = true)]
    disable_pass: Vec<String>,
    /// Check the SSA form after each pass, and the register allocation
    #[arg(long, help_heading = "Passes")]
    verify: bool,
}

impl Flags {
    pub fn settings(&self) -> crate::Settings {
        crate::Settings::released(self.inner_settings(), false)
    }

    pub(crate) fn inner_settings(&self) -> Settings {
        let asked = |which: &str| self.warnings.iter().any(|warning| warning == which);
        let warnings = if self.no_warnings {
            Warnings::None
        } else if asked("all") || asked("extra") {
            Warnings::All
        } else {
            Warnings::Default
        };
        let c = hirc_c::Options {
            include_dirs: self.include_dirs.clone(),
            macros: self.macros.0.clone(),
            forced_includes: self.include.clone(),
            warnings,
            ..Default::default()
        };
        let mut settings = Settings {
            language: self.language,
            charset: self.charset,
            c,
            dialect: self.strict.unwrap_or(self.dialect),
            delay_slots: self.delay_slots,
            memory_words: self.memory,
            warnings_are_errors: asked("error"),
            ..Settings::default()
        };
        let rules = &mut settings.assembly;
        (rules.strict, rules.layout) = (self.strict.is_some(), self.layout);
        (rules.self_modifying, rules.for_running) = (self.self_modifying, true);
        let back_end = &mut settings.back_end;
        back_end.target = self.target.unwrap_or(Target::Simulators);
        back_end.io = self.io;
        back_end.opt.checks = !self.no_checks;
        back_end.opt.verify = self.verify;
        back_end.opt.disabled = self.disable_pass.clone();
        back_end.opt.dump = match self.dump_after.as_deref() {
            None => Dump::None,
            Some("all") => Dump::All,
            Some(pass) => Dump::After(pass.into()),
        };
        settings
    }
}

/// A parser for a value with a few names, which help and completion then list.
pub(super) fn choice<T: Copy + Send + Sync + 'static>(
    table: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let table: Vec<_> = table.into_iter().collect();
    PossibleValuesParser::new(table.iter().map(|&(name, _)| name)).map(move |chosen| {
        table.iter().find(|(name, _)| *name == chosen).expect("clap has checked the name").1
    })
}

pub(super) fn level(text: &str) -> std::result::Result<Level, &'static str> {
    match text {
        "0" => Ok(Level::O0),
        "1" | "g" | "s" | "z" => Ok(Level::O1),
        "2" | "3" | "fast" => Ok(Level::O2),
        _ => Err("the levels are 0, 1 and 2"),
    }
}

fn target(text: &str) -> std::result::Result<Target, String> {
    if matches!(text, "spim" | "mars") {
        return Ok(Target::Simulators);
    }
    // `mipsel-linux-gnu` names the same target as `mipsel-unknown-linux-gnu`.
    let parts = |text: &str| {
        text.parse().ok().map(|t: Triple| (t.architecture, t.operating_system, t.environment))
    };
    let found = TARGETS.iter().find(|(name, _)| parts(name) == parts(text));
    found.map(|&(_, target)| target).ok_or_else(|| {
        let [(simulators, _), (linux, _)] = TARGETS;
        format!("the supported targets are {simulators} (also `spim` and `mars`) and {linux}")
    })
}

/// `-D` and `-U`. Their order matters, which a derived parser would lose.
struct Macros(Vec<MacroOption>);

impl Args for Macros {
    fn augment_args(command: Command) -> Command {
        let flag =
            |id, short| Arg::new(id).short(short).action(ArgAction::Append).help_heading("C");
        command
            .arg(flag("define", 'D').value_name("NAME[=VALUE]").help("Define a macro"))
            .arg(flag("undefine", 'U').value_name("NAME").help("Undefine a macro"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Macros {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |id, option: fn(String) -> MacroOption| {
            let values = matches.get_many::<String>(id).into_iter().flatten().cloned().map(option);
            matches.indices_of(id).into_iter().flatten().zip(values)
        };
        let mut all: Vec<_> = given("define", MacroOption::Define)
            .chain(given("undefine", MacroOption::Undefine))
            .collect();
        all.sort_by_key(|&(position, _)| position);
        Ok(Macros(all.into_iter().map(|(_, option)| option).collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|macros| *self = macros)
    }
}

//! `hirc run`: compiles and runs, leaving standard output to the program alone.

use std::io::{self, Read, Write};

use hirc_mips::Target;
use hirc_run::Stats;
use hirc_sim::Class;
use hirc_source::CleanInput;
use serde_json::{Map, Value, json};

use super::{Checks, Launch, show};
use crate::console::DeviceFlags;
use crate::engine::Prepared;
use crate::log::Log;
use crate::{Engine, Error, Result, Streams, terminal};

/// Compile a program and run it
#[derive(clap::Args)]
pub struct Args {
    /// What to run it on [default: sim, or qemu for the Linux target]
    #[arg(long, value_name = "ENGINE")]
    on: Option<Engine>,
    /// Print the number of instructions run, and their cost
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text")]
    stats: Option<Format>,
    /// Costs for --stats, such as divide=25,multiply=4,load=3,store=3,branch=2,jump=2,other=1
    #[arg(long, value_name = "CLASS=COST", value_delimiter = ',', value_parser = weight)]
    weights: Vec<(Class, u32)>,
    /// Print the functions and lines that ran most
    #[arg(long)]
    profile: bool,
    /// Print each instruction as it runs
    #[arg(long)]
    trace: bool,
    /// Print registers, memory and variables at the end, in the debugger's expressions: '$t0,total'
    #[arg(long, value_name = "EXPRESSION", value_delimiter = ',')]
    show: Vec<String>,
    #[command(flatten)]
    checks: Checks,
    #[command(flatten)]
    launch: Launch,
    #[command(flatten)]
    console: DeviceFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn main(args: Args) -> Result<u8> {
    let engine = args.engine()?;
    engine.check_installed()?;
    let mut options = args.launch.options();
    options.run = hirc_run::Options {
        stats: args.stats.is_some(),
        profile: args.profile,
        trace: args.trace,
        checks: args.checks.kinds(),
        ..options.run
    };
    for (class, cost) in args.weights {
        options.run.weights[class] = cost.into();
    }
    let (inputs, log) = (&args.launch.inputs, &mut Log::terminal());
    let mut settings = inputs.inner_settings();
    settings.back_end.target = engine.target();
    args.checks.prepare(&mut settings);
    let build = inputs.build(settings, log)?;
    args.console.check(&build.sources)?;
    options.console = Some(args.console);
    let prepared = Prepared::new(build, engine, log)?;
    let input: Box<dyn Read + Send> = if args.launch.flags.raw_input {
        Box::new(io::stdin())
    } else {
        Box::new(CleanInput::new(io::stdin()))
    };
    let (mut output, mut error) = (terminal::output(), io::LineWriter::new(terminal::error()));
    let streams = Streams { input, output: &mut output, error: &mut error };
    let (report, readings) = show::run(&prepared, options, streams, &args.show)?;
    output.flush()?;
    write!(error, "{report}")?;
    readings.iter().try_for_each(|reading| writeln!(error, "{reading}"))?;
    match (report.stats, args.stats) {
        (Some(stats), Some(Format::Text)) => {
            fields(stats)
                .iter()
                .try_for_each(|(name, value)| writeln!(error, "{name}: {value}"))?;
        }
        (Some(Stats { instructions, cost, counts }), Some(Format::Json)) => {
            let counts: Map<_, _> =
                counts.into_iter().map(|(name, n)| (name, Value::from(n))).collect();
            writeln!(
                error,
                "{}",
                json!({ "instructions": instructions, "cost": cost, "counts": counts })
            )?;
        }
        _ => {}
    }
    Ok(report.ending.status())
}

impl Args {
    /// The engine, if it can do all that the flags ask.
    fn engine(&self) -> Result<Engine> {
        use Engine::{Mars, Qemu, Sim, Spim, Vm};
        let target = self.launch.inputs.flags.target;
        let engine = self.on.unwrap_or(if target == Some(Target::Linux) { Qemu } else { Sim });
        let device_flag = self.console.first();
        let needs: [(bool, &str, &[Engine]); _] = [
            (device_flag.is_some(), device_flag.unwrap_or_default(), &[Sim]),
            (self.stats.is_some(), "--stats", &[Sim, Vm, Mars]),
            (self.launch.flags.max_steps.is_some(), "--max-steps", &[Sim, Vm, Mars]),
            (self.launch.flags.max_memory.is_some(), "--max-memory", &[Sim, Vm]),
            (self.trace, "--trace", &[Sim, Vm]),
            (self.profile, "--profile", &[Sim]),
            (!self.show.is_empty(), "--show", &[Sim]),
            (!self.checks.kinds().is_empty(), "--check", &[Sim]),
            (target == Some(Target::Linux), "this target", &[Vm, Qemu]),
            (target == Some(Target::Simulators), "this target", &[Sim, Vm, Spim, Mars]),
        ];
        match needs.iter().find(|(asked, _, engines)| *asked && !engines.contains(&engine)) {
            None => Ok(engine),
            Some((_, what, engines)) => {
                let names = engines.iter().map(Engine::to_string).collect::<Vec<_>>().join(", ");
                Err(Error::usage(format!("{what} does not work on {engine}, only on {names}")))
            }
        }
    }
}

fn fields(Stats { instructions, cost, counts }: Stats) -> Vec<(String, u64)> {
    let totals = [("instructions", Some(instructions)), ("cost", cost)];
    let totals = totals.into_iter().filter_map(|(name, value)| Some((name.to_string(), value?)));
    totals.chain(counts).collect()
}

fn weight(text: &str) -> std::result::Result<(Class, u32), String> {
    let parsed = text.split_once('=').and_then(|(name, cost)| {
        Some((Class::ALL.into_iter().find(|class| class.name() == name)?, cost.parse().ok()?))
    });
    let names = || Class::ALL.map(|class| class.name()).join(", ");
    parsed.ok_or_else(|| format!("expected CLASS=COST, where the classes are {}", names()))
}

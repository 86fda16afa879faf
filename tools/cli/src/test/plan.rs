//! Runs every combination of program, engine, level and case, in parallel.

use std::io::{self, Cursor};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use hirc_opt::Level;
use hirc_sim::Limits;

use super::compare::{self, Expected, Observed};
use super::{Case, Cause, Program, Run, Verdict};
use crate::stack::deep_thread;
use crate::{
    Build, Ending, Engine, Error, Executable, Language, Result, RunOptions, Settings, Stats,
    Streams,
};

#[derive(Clone)]
pub struct Plan {
    pub engines: Vec<Engine>,
    pub levels: Vec<Level>,
    pub settings: Settings,
    /// Unless these name a folder, each run has an empty one of its own for its files.
    pub options: RunOptions,
    pub raw_input: bool,
    pub ignore_trailing_space: bool,
    /// By default, one for each processor.
    pub threads: Option<NonZeroUsize>,
}

/// Work that several jobs need. The first does it, and it is freed with the last.
type Shared<T> = Arc<OnceLock<Result<T>>>;

struct Job<'a> {
    program: &'a Program,
    case: &'a Case,
    engine: Engine,
    /// `None` where the level changes nothing.
    level: Option<Level>,
    executable: Shared<Executable>,
    expected: Shared<Expected>,
}

impl Plan {
    /// Ample for coursework, and soon reached by a program that never ends.
    pub const LIMITS: Limits = Limits {
        steps: Some(100_000_000),
        memory: 512 << 20,
        stack: 64 << 20,
        output: Some(1 << 20),
        time: Some(Duration::from_secs(10)),
    };

    pub fn new(engines: &[Engine], levels: &[Level]) -> Plan {
        Plan {
            engines: engines.to_vec(),
            levels: levels.to_vec(),
            settings: Settings::default(),
            options: RunOptions { limits: Plan::LIMITS, ..RunOptions::default() },
            raw_input: false,
            ignore_trailing_space: false,
            threads: None,
        }
    }

    /// The results come in a fixed order. After each run, `progress` is told how many there are.
    pub fn run(&self, programs: &[Program], progress: &(dyn Fn(usize) + Sync)) -> Vec<Run> {
        let jobs: Vec<_> = programs.iter().flat_map(|program| self.jobs(program)).collect();
        let total = jobs.len();
        let results: Vec<_> = jobs.iter().map(|_| OnceLock::new()).collect();
        let queue = Mutex::new(jobs.into_iter().zip(&results));
        let next = || queue.lock().expect("nothing panics with the lock").next();
        let work = || {
            while let Some((job, result)) = next() {
                result.get_or_init(|| self.perform(&job));
                progress(total);
            }
        };
        let threads = self.threads.or(thread::available_parallelism().ok()).map_or(1, usize::from);
        thread::scope(|scope| {
            let spawn = |_: &usize| deep_thread().spawn_scoped(scope, work).is_ok();
            if (0..threads.min(total)).filter(spawn).count() == 0 {
                work();
            }
        });
        drop(queue);
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    fn jobs<'a>(&self, program: &'a Program) -> Vec<Job<'a>> {
        let expected: Vec<Shared<Expected>> =
            program.cases.iter().map(|_| Shared::default()).collect();
        let mut jobs = Vec::new();
        for &engine in &self.engines {
            let has_levels = self.languages(program).any(|language| match language {
                Some(Language::Assembly) => false,
                Some(Language::Course(_)) => true,
                _ => engine != Engine::Vm,
            });
            let levels = if has_levels {
                self.levels.iter().copied().map(Some).collect()
            } else {
                vec![None]
            };
            for level in levels {
                let executable = Shared::default();
                jobs.extend(program.cases.iter().zip(&expected).map(|(case, expected)| {
                    let (executable, expected) = (executable.clone(), expected.clone());
                    Job { program, case, engine, level, executable, expected }
                }));
            }
        }
        jobs
    }

    fn languages(&self, program: &Program) -> impl Iterator<Item = Option<Language>> {
        program.files.iter().map(|file| self.settings.language.or(Language::of(file)))
    }

    fn perform(&self, job: &Job) -> Run {
        let start = Instant::now();
        let mut run = Run {
            program: job.program.files[0].clone(),
            case: job.case.name.clone(),
            engine: job.engine,
            level: job.level,
            verdict: Verdict::Passed,
            status: None,
            stats: None,
            time: Duration::ZERO,
        };
        // One submission must not end the grading of the others.
        let judged = catch_unwind(AssertUnwindSafe(|| self.judge(job, &mut run)));
        let verdict =
            judged.unwrap_or_else(|_| Verdict::Failed(Cause::NotRun, "hirc itself failed".into()));
        Run { verdict, time: start.elapsed(), ..run }
    }

    fn judge(&self, job: &Job, run: &mut Run) -> Verdict {
        let has_assembly = self
            .languages(job.program)
            .any(|language| matches!(language, Some(Language::Assembly)));
        let reference = if has_assembly { Engine::Sim } else { Engine::Vm };
        if has_assembly && matches!(job.engine, Engine::Vm | Engine::Qemu) {
            return Verdict::Skipped("this engine does not run assembly for SPIM and MARS");
        }
        let failed =
            |cause, error: &Error| Verdict::Failed(cause, error.to_string().trim_end().into());
        let executable = match job.executable.get_or_init(|| self.prepare(job, job.engine)) {
            Ok(executable) => executable,
            Err(error) => return failed(Cause::DoesNotCompile, error),
        };
        if job.case.output.is_none() && job.engine == reference {
            return Verdict::Skipped(
                "there is no expected output, and this engine is the reference",
            );
        }
        let expected = job.expected.get_or_init(|| {
            Expected::new(job.case, || {
                match self.observe(&self.prepare(job, reference)?, job.case)?.0 {
                    Observed { ending: Ending::Limit(limit), .. } => Err(Error::input(format!(
                        "there is no expected output, and on {reference} {limit}"
                    ))),
                    observed => Ok(observed),
                }
            })
        });
        match expected
            .as_ref()
            .map_err(Error::clone)
            .and_then(|expected| Ok((expected, self.observe(executable, job.case)?)))
        {
            Ok((expected, (observed, stats))) => {
                (run.status, run.stats) = (Some(observed.ending.status()), stats);
                let finding = observed.error.lines().find(|line| line.contains(": check: "));
                match (expected.judge(&observed, self.ignore_trailing_space), finding) {
                    (Verdict::Passed, Some(finding)) if self.options.check => {
                        Verdict::Failed(Cause::FailsCheck, finding.into())
                    }
                    (verdict, _) => verdict,
                }
            }
            Err(error) => failed(Cause::NotRun, &error),
        }
    }

    fn prepare(&self, job: &Job, engine: Engine) -> Result<Executable> {
        let mut settings = self.settings.clone();
        if let Some(level) = job.level {
            settings.back_end.opt.level = level;
        }
        if engine == Engine::Qemu {
            settings.back_end.target = hirc_mips::Target::Linux;
        }
        let build = Build::load(&job.program.files, settings, &mut io::sink())?;
        Executable::new(build, engine, &mut io::sink())
    }

    fn observe(&self, executable: &Executable, case: &Case) -> Result<(Observed, Option<Stats>)> {
        let input = case.input.as_deref().map(compare::read).transpose()?.unwrap_or_default();
        let input = if self.raw_input { input } else { compare::clean(&input) };
        let scratch = tempfile::tempdir()?;
        let mut options = RunOptions { stats: true, ..self.options.clone() };
        options.folder.get_or_insert_with(|| scratch.path().into());
        let (mut output, mut error) = (Vec::new(), Vec::new());
        let streams =
            Streams { input: Box::new(Cursor::new(input)), output: &mut output, error: &mut error };
        let report = executable.run(&options, streams)?;
        let error = String::from_utf8_lossy(&error).into_owned();
        Ok((Observed { ending: report.ending, output, error }, report.stats))
    }
}

//! Runs every combination of program, engine, level and case, in parallel.

use std::io::{self, Cursor};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use hirc_build::{Build, Language, Settings};
use hirc_grade::{Cause, Observed, Run, Verdict, clean};
use hirc_host::Ending;
use hirc_opt::Level;

use crate::disk::Disk;
use crate::engine::{Options, Prepared};
use crate::log::Log;
use crate::stack::deep_thread;
use crate::test::{Case, Program};
use crate::{Engine, Error, Result, Streams};

pub struct Plan {
    pub engines: Vec<Engine>,
    pub levels: Vec<Level>,
    pub settings: Settings,
    /// Unless these name a folder, each run has an empty one of its own for its files.
    pub options: Options,
    pub raw_input: bool,
    pub ignore_trailing_space: bool,
    /// By default, one for each processor.
    pub threads: Option<NonZeroUsize>,
}

/// A step of a job, or the verdict that ends the job early.
type Outcome<T> = std::result::Result<T, Verdict>;

/// Work that several jobs need. The first does it, and it is freed with the last.
type Shared<T> = Arc<OnceLock<Outcome<T>>>;

struct Job<'a> {
    program: &'a Program,
    case: &'a Case,
    engine: Engine,
    /// `None` where the level changes nothing.
    level: Option<Level>,
    executable: Shared<Prepared>,
    expected: Shared<hirc_grade::Case>,
}

impl Plan {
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
        let expected: Vec<Shared<hirc_grade::Case>> =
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
            engine: job.engine.to_string(),
            level: job.level.map(|level| level as u8),
            verdict: Verdict::Passed,
            status: None,
            stats: None,
            time: Duration::ZERO,
        };
        // One submission must not end the grading of the others.
        let judged = catch_unwind(AssertUnwindSafe(|| {
            self.judge(job, &mut run).unwrap_or_else(|early| early)
        }));
        let verdict =
            judged.unwrap_or_else(|_| Verdict::Failed(Cause::NotRun, "hirc itself failed".into()));
        Run { verdict, time: start.elapsed(), ..run }
    }

    fn judge(&self, job: &Job, run: &mut Run) -> Outcome<Verdict> {
        let has_assembly = self
            .languages(job.program)
            .any(|language| matches!(language, Some(Language::Assembly)));
        let reference = if has_assembly { Engine::Sim } else { Engine::Vm };
        if has_assembly && matches!(job.engine, Engine::Vm | Engine::Qemu) {
            return Ok(Verdict::Skipped("this engine does not run assembly for SPIM and MARS"));
        }
        let executable = job.executable.get_or_init(|| self.prepare(job, job.engine));
        let executable = executable.as_ref().map_err(Verdict::clone)?;
        if job.case.output.is_none() && job.engine == reference {
            return Ok(Verdict::Skipped(
                "there is no expected output, and this engine is the reference",
            ));
        }
        let case = job.expected.get_or_init(|| self.expected(job, reference));
        let case = case.as_ref().map_err(Verdict::clone)?;
        let observed = self.observe(executable, &case.input).map_err(not_run)?;
        (run.status, run.stats) =
            (Some(observed.report.ending.status()), observed.report.stats.clone());
        Ok(case.judge(&observed, self.ignore_trailing_space))
    }

    /// Reads the case. If it has no expected output, the `reference` engine makes some.
    fn expected(&self, job: &Job, reference: Engine) -> Outcome<hirc_grade::Case> {
        let mut case = super::find::read(job.case).map_err(not_run)?;
        if case.output.is_none() {
            let prepared = self.prepare(job, reference)?;
            let observed = self.observe(&prepared, &case.input).map_err(not_run)?;
            if let Ending::Limit(limit) = observed.report.ending {
                let why = format!("there is no expected output, and on {reference} {limit}");
                return Err(not_run(Error::input(why)));
            }
            case.expect(observed);
        }
        Ok(case)
    }

    fn prepare(&self, job: &Job, engine: Engine) -> Outcome<Prepared> {
        let mut settings = self.settings.clone();
        if let Some(level) = job.level {
            settings.back_end.opt.level = level;
        }
        settings.back_end.target = engine.target();
        let build = Build::load(&job.program.files, Arc::new(Disk), settings)?;
        Prepared::new(build, engine, &mut Log::new(io::sink(), false))
            .map_err(|error| Verdict::failed(Cause::DoesNotCompile, error))
    }

    fn observe(&self, executable: &Prepared, input: &[u8]) -> Result<Observed> {
        let input = if self.raw_input { input.to_vec() } else { clean(input) };
        let (scratch, mut options) = (tempfile::tempdir()?, self.options.clone());
        options.run.stats = true;
        options.folder.get_or_insert_with(|| scratch.path().into());
        let (mut output, mut error) = (Vec::new(), Vec::new());
        let streams =
            Streams { input: Box::new(Cursor::new(input)), output: &mut output, error: &mut error };
        Ok(Observed { report: executable.run(&options, streams)?, output, error })
    }
}

fn not_run(error: Error) -> Verdict {
    Verdict::failed(Cause::NotRun, error)
}

//! Every combination of program, engine, level and case, cut into jobs that can run side by side.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use hirc_build::{Language, Settings};
use hirc_grade::{Forbidden, Run, Verdict};
use hirc_opt::Level;
use hirc_run::Stats;
use serde::{Deserialize, Serialize};

use super::perform::{Event, perform};
use super::{DevicePlan, Submission};
use crate::Engine;
use crate::engine::Options;
use crate::stack::deep_thread;

/// With few programs, each is cut up until there are about this many jobs for each processor. More
/// would share the work out more evenly, but compile the same program more often.
const JOBS_PER_THREAD: usize = 3;

pub struct Plan {
    pub engines: Vec<Engine>,
    pub levels: Vec<Level>,
    pub settings: Settings,
    /// Unless these name a folder, each run has an empty one of its own for its files.
    pub options: Options,
    /// In every case.
    pub forbidden: Vec<Forbidden>,
    pub devices: DevicePlan,
    pub raw_input: bool,
    pub ignore_trailing_space: bool,
    /// By default, one for each processor.
    pub threads: Option<NonZeroUsize>,
}

/// One of the runs of a program.
#[derive(Clone, Copy)]
pub struct Variant {
    pub engine: Engine,
    /// `None` where the level changes nothing.
    pub level: Option<Level>,
    pub case: usize,
}

/// Some of the runs of one program.
pub struct Job<'a> {
    pub submission: &'a Submission,
    /// Which of its variants.
    pub variants: Range<usize>,
    /// Where its runs start among those of all programs.
    pub offset: usize,
}

/// What came of one run.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    pub status: Option<u8>,
    pub instructions: Option<u64>,
    pub cost: Option<u64>,
    /// No report has these, so a worker does not send them.
    #[serde(skip)]
    pub counts: Vec<(String, u64)>,
    pub time: Duration,
}

impl Plan {
    pub fn threads(&self) -> usize {
        self.threads.or(thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    /// The runs in a fixed order, all still unfinished, and the jobs that will finish them.
    pub fn jobs<'a>(&self, submissions: &'a [Submission]) -> (Vec<Run>, Vec<Job<'a>>) {
        let wanted =
            if self.threads() == 1 { 1 } else { self.threads().saturating_mul(JOBS_PER_THREAD) };
        let pieces = wanted.div_ceil(submissions.len().max(1));
        let (mut runs, mut jobs) = (Vec::new(), Vec::new());
        for submission in submissions {
            let (variants, offset) = (self.variants(submission), runs.len());
            let size = variants.len().div_ceil(pieces).max(1);
            jobs.extend((0..variants.len()).step_by(size).map(|start| Job {
                submission,
                variants: start..variants.len().min(start + size),
                offset,
            }));
            runs.extend(variants.into_iter().map(|variant| unfinished(submission, variant)));
        }
        (runs, jobs)
    }

    pub fn variants(&self, submission: &Submission) -> Vec<Variant> {
        let mut variants = Vec::new();
        for &engine in &self.engines {
            let has_levels = self.languages(submission).any(|language| match language {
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
                variants.extend((0..submission.cases.len()).map(|case| Variant {
                    engine,
                    level,
                    case,
                }));
            }
        }
        variants
    }

    pub fn languages(&self, submission: &Submission) -> impl Iterator<Item = Option<Language>> {
        let files = submission.sources.iter().chain(&*submission.with);
        files.map(|file| self.settings.language.or(Language::of(file)))
    }

    /// Does every job on threads of this process, which suits programs that can be trusted. After
    /// each run, `progress` is told how many there are.
    pub fn run_here(
        &self,
        submissions: &[Submission],
        progress: &(dyn Fn(usize) + Sync),
    ) -> Vec<Run> {
        const HELD: &str = "nothing panics with the lock";
        let (runs, jobs) = self.jobs(submissions);
        let (total, threads) = (runs.len(), self.threads().min(jobs.len()));
        let (runs, queue) = (Mutex::new(runs), Mutex::new(jobs.into_iter()));
        let next = || queue.lock().expect(HELD).next();
        let work = || {
            while let Some(Job { submission, variants, offset }) = next() {
                let mut index = offset + variants.start;
                perform(self, submission, variants, &mut |event| {
                    if let Event::Done(outcome) = event {
                        outcome.record(&mut runs.lock().expect(HELD)[index]);
                        index += 1;
                        progress(total);
                    }
                });
            }
        };
        thread::scope(|scope| {
            let spawn = |_: &usize| deep_thread().spawn_scoped(scope, work).is_ok();
            if (0..threads).filter(spawn).count() == 0 {
                work();
            }
        });
        runs.into_inner().expect(HELD)
    }
}

fn unfinished(submission: &Submission, Variant { engine, level, case }: Variant) -> Run {
    let case = &submission.cases[case];
    let mut run = Run {
        program: submission.program.clone(),
        students: submission.students.clone(),
        case: case.name.clone(),
        engine: engine.to_string(),
        level: level.map(|level| level as u8),
        ..Run::default()
    };
    if let Some(terms) = &case.terms {
        (run.points, run.visibility) = (terms.points, terms.visibility);
    }
    run
}

/// For a run that did not get as far as an ending.
impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Outcome {
        Outcome {
            verdict,
            status: None,
            instructions: None,
            cost: None,
            counts: Vec::new(),
            time: Duration::ZERO,
        }
    }
}

impl Outcome {
    pub fn record(self, run: &mut Run) {
        let Outcome { verdict, status, instructions, cost, counts, time } = self;
        run.stats = instructions.map(|instructions| Stats { instructions, cost, counts });
        (run.verdict, run.status, run.time) = (verdict, status, time);
    }
}

//! Gives each job a process of its own, so that whatever a submission does to the compiler or to a
//! machine is that submission's result alone.

use std::collections::{BTreeMap, VecDeque};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use hirc_grade::{Cause, Run, Verdict};
use hirc_host::Limit;
use tempfile::TempDir;

use super::perform::Event;
use super::plan::{Job, Outcome};
use super::worker::{SMALL_STACK, Task, memory_to_compile};
use super::{Plan, Submission};

/// Compiling may always take this long, so that a tight limit for the program does not stop it.
const LEAST_TO_COMPILE: Duration = Duration::from_secs(1);
/// A machine stops by itself at the time limit, and can say where it was. It gets this long to do so.
const GRACE: Duration = Duration::from_secs(2);
/// For starting a process and reading a case, however busy the computer is.
const BETWEEN_STEPS: Duration = Duration::from_secs(30);
/// How often the deadlines, and whether to stop, are looked at.
const TICK: Duration = Duration::from_millis(20);
/// The file for what a worker says as it crashes, and how much of it is kept.
const LAST_WORDS: &str = "errors";
const MAX_LAST_WORDS: u64 = 512;

pub struct Supervisor<'a> {
    pub plan: &'a Plan,
    /// The command that starts a worker with the same plan.
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    /// Once this is true, the runs that are not over stay unfinished.
    pub is_interrupted: &'a dyn Fn() -> bool,
    /// Is told how many runs are over, and how many there are.
    pub progress: &'a dyn Fn(usize, usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Waiting,
    Compiling,
    Running,
}

/// Why a worker will finish no more runs.
enum End {
    Exited,
    OutOfTime,
    OutOfMemory,
}

struct Worker<'a> {
    /// What is left of it.
    job: Job<'a>,
    process: Process,
    phase: Phase,
    since: Instant,
}

/// An event from the worker with this number, or `None` when it has closed its output.
type Message = (u64, Option<Event>);

impl Supervisor<'_> {
    pub fn run(&self, submissions: &[Submission]) -> Vec<Run> {
        let (mut runs, jobs) = self.plan.jobs(submissions);
        let (mut queue, mut workers) = (VecDeque::from(jobs), BTreeMap::<u64, Worker>::new());
        let (sender, messages) = mpsc::channel();
        let (total, mut over, mut started, mut most) = (runs.len(), 0, 0, self.plan.threads());
        let mut record = |job: &mut Job, outcome: Outcome| {
            if let Some(variant) = job.variants.next() {
                outcome.record(&mut runs[job.offset + variant]);
                over += 1;
                (self.progress)(over, total);
            }
        };
        while !(queue.is_empty() && workers.is_empty()) {
            if let Some(mut job) = queue.pop_front_if(|_| workers.len() < most) {
                started += 1;
                match self.start(&job, started, sender.clone()) {
                    Ok(process) => {
                        _ = workers.insert(
                            started,
                            Worker { job, process, phase: Phase::Waiting, since: Instant::now() },
                        )
                    }
                    // The system has no room for so many at once.
                    Err(_) if !workers.is_empty() => {
                        most = workers.len();
                        queue.push_front(job);
                    }
                    Err(error) => {
                        let verdict = Verdict::failed(
                            Cause::NotRun,
                            format!("cannot start a process: {error}"),
                        );
                        job.variants.clone().for_each(|_| record(&mut job, verdict.clone().into()));
                    }
                }
                continue;
            }
            let message = messages.recv_timeout(TICK).ok();
            if (self.is_interrupted)() {
                break;
            }
            let mut ended = None;
            if let Some((number, event)) = message
                && let Some(worker) = workers.get_mut(&number)
            {
                match event {
                    Some(Event::Compiling) => worker.enter(Phase::Compiling),
                    Some(Event::Running) => worker.enter(Phase::Running),
                    Some(Event::Done(outcome)) => {
                        record(&mut worker.job, outcome);
                        worker.enter(Phase::Waiting);
                    }
                    Some(Event::OutOfMemory) => ended = Some((number, End::OutOfMemory)),
                    None => ended = Some((number, End::Exited)),
                }
            }
            let is_late = |(_, worker): &(&u64, &Worker)| {
                worker.since.elapsed() > self.time_for(worker.phase)
            };
            let late = || workers.iter().find(is_late).map(|(&number, _)| (number, End::OutOfTime));
            if let Some((number, end)) = ended.or_else(late)
                && let Some(mut worker) = workers.remove(&number)
                && !worker.job.variants.is_empty()
            {
                let outcome = Outcome {
                    time: worker.since.elapsed(),
                    ..self.verdict(&mut worker, end).into()
                };
                (0..self.runs_lost(&worker)).for_each(|_| record(&mut worker.job, outcome.clone()));
                if !worker.job.variants.is_empty() {
                    queue.push_front(worker.job);
                }
            }
        }
        runs
    }

    fn time_for(&self, phase: Phase) -> Duration {
        let limit = self.plan.options.limits.time.unwrap_or(Duration::MAX);
        match phase {
            Phase::Waiting => BETWEEN_STEPS,
            Phase::Compiling => limit.max(LEAST_TO_COMPILE),
            Phase::Running => limit.saturating_add(GRACE),
        }
    }

    fn verdict(&self, worker: &mut Worker, end: End) -> Verdict {
        let (limits, is_compiling) = (&self.plan.options.limits, worker.phase == Phase::Compiling);
        let during = if is_compiling { " while compiling" } else { "" };
        let (cause, limit) = match end {
            End::OutOfTime if worker.phase == Phase::Running => {
                (Cause::TimeLimit, Limit::Time(limits.time.unwrap_or_default()))
            }
            End::OutOfTime => (Cause::TimeLimit, Limit::Time(self.time_for(worker.phase))),
            End::OutOfMemory if is_compiling => {
                (Cause::MemoryLimit, Limit::Memory(memory_to_compile(limits)))
            }
            End::OutOfMemory => (Cause::MemoryLimit, Limit::Memory(limits.memory)),
            End::Exited => {
                let status = worker
                    .process
                    .stop()
                    .map_or_else(|error| error.to_string(), |status| status.to_string());
                let why = format!(
                    "hirc itself failed{during} ({status})\n{}",
                    worker.process.last_words()
                );
                return Verdict::failed(Cause::Crashed, why);
            }
        };
        Verdict::failed(
            cause,
            format!("{}: stopped: {limit}{during}", worker.job.submission.program.display()),
        )
    }

    /// A run that went wrong is one loss. A compilation would go wrong again for each of its cases.
    fn runs_lost(&self, worker: &Worker) -> usize {
        let variants = &self.plan.variants(worker.job.submission)[worker.job.variants.clone()];
        let builds = variants.iter().map(|variant| (variant.engine, variant.level));
        let same = builds.take_while(|&build| build == (variants[0].engine, variants[0].level));
        if worker.phase == Phase::Compiling { same.count() } else { 1 }
    }

    fn start(&self, job: &Job, number: u64, messages: Sender<Message>) -> io::Result<Process> {
        let scratch = tempfile::tempdir()?;
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(File::create(scratch.path().join(LAST_WORDS))?);
        // A worker that is killed cannot tidy up, so its temporary files go where the grader will.
        command.env("TMPDIR", scratch.path()).env("TMP", scratch.path());
        // The GNU C library would set 64 MiB aside for each thread, which counts against `ulimit -v`.
        command.env("MALLOC_ARENA_MAX", "1");
        // In a group of its own, it can be killed together with an outside engine.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut process = Process { child: command.spawn()?, status: None, scratch };
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (mut input, output) = pipes.expect("they are piped");
        let task = Task { submission: job.submission.clone(), variants: job.variants.clone() };
        let task = serde_json::to_string(&task)? + "\n";
        thread::Builder::new().stack_size(SMALL_STACK).spawn(move || {
            // `input` stays open to the end: by its closing, a worker knows that the grader has gone.
            _ = input.write_all(task.as_bytes());
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            let events = lines.map_while(|line| serde_json::from_str(&line).ok());
            _ = events.map(Some).chain([None]).try_for_each(|event| messages.send((number, event)));
        })?;
        Ok(process)
    }
}

impl Worker<'_> {
    fn enter(&mut self, phase: Phase) {
        (self.phase, self.since) = (phase, Instant::now());
    }
}

/// A worker's process. Dropping it leaves no process and no file behind.
struct Process {
    child: Child,
    status: Option<ExitStatus>,
    scratch: TempDir,
}

impl Process {
    fn stop(&mut self) -> io::Result<ExitStatus> {
        // Once it has been waited for, its number may be another process's.
        if let Some(status) = self.status {
            return Ok(status);
        }
        #[cfg(unix)]
        super::worker::kill_group(self.child.id());
        if cfg!(windows) && matches!(self.child.try_wait(), Ok(None)) {
            _ = Command::new("taskkill")
                .args(["/F", "/T", "/PID"])
                .arg(self.child.id().to_string())
                .output();
        }
        _ = self.child.kill();
        self.child.wait().inspect(|&status| self.status = Some(status))
    }

    fn last_words(&self) -> String {
        let (file, mut bytes) = (File::open(self.scratch.path().join(LAST_WORDS)), Vec::new());
        _ = file.and_then(|file| file.take(MAX_LAST_WORDS).read_to_end(&mut bytes));
        String::from_utf8_lossy(&bytes).trim().into()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.stop();
    }
}

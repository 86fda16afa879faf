//! The process that tests one submission. It reads its [`Task`] from standard input, and writes an
//! [`Event`] on each line of standard output.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use hirc_grade::Verdict;
use hirc_host::Limits;
use serde::{Deserialize, Serialize};

use super::perform::{Event, perform};
use super::{Plan, Submission};
use crate::{Error, Result};

/// The compiler may always take this much, so that a tight limit for the program does not stop it.
const LEAST_TO_COMPILE: u64 = 64 << 20;
/// A machine keeps the limit itself. Around what it counts it needs room to grow tables, and to check.
const RUN_FACTOR: u64 = 4;
const RUN_MARGIN: u64 = 512 << 20;
/// How often memory is looked at. A process can touch some tens of megabytes in this time.
const WATCH_INTERVAL: Duration = Duration::from_millis(5);
/// For threads that only wait. All of a stack counts against `ulimit -v`.
pub const SMALL_STACK: usize = 256 << 10;
/// The most bytes of an explanation, so that no submission can swell the grader.
const MAX_DETAIL: usize = 4096;

/// The most memory that the process may have now.
static CEILING: AtomicU64 = AtomicU64::new(u64::MAX);

#[derive(Serialize, Deserialize)]
pub struct Task {
    pub submission: Submission,
    pub variants: Range<usize>,
}

/// The memory that compiling may take.
pub fn memory_to_compile(limits: &Limits) -> u64 {
    limits.memory.max(LEAST_TO_COMPILE)
}

pub fn main(plan: &Plan) -> Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let task: Task =
        serde_json::from_str(&line).map_err(|error| Error::input(error.to_string()))?;
    thread::Builder::new().stack_size(SMALL_STACK).spawn(watch_grader)?;
    thread::Builder::new().stack_size(SMALL_STACK).spawn(watch_memory)?;
    let limits = &plan.options.limits;
    let allow = |bytes: u64| CEILING.store(resident().saturating_add(bytes), Ordering::Relaxed);
    perform(plan, &task.submission, task.variants, &mut |mut event| {
        match &mut event {
            Event::Compiling => allow(memory_to_compile(limits)),
            Event::Running => {
                allow(limits.memory.saturating_mul(RUN_FACTOR).saturating_add(RUN_MARGIN))
            }
            Event::Done(outcome) => {
                CEILING.store(u64::MAX, Ordering::Relaxed);
                shorten(&mut outcome.verdict);
            }
            Event::OutOfMemory => {}
        }
        send(&event);
    });
    Ok(())
}

fn shorten(verdict: &mut Verdict) {
    if let Verdict::Failed(_, detail) = verdict
        && detail.len() > MAX_DETAIL
    {
        detail.truncate(detail.floor_char_boundary(MAX_DETAIL));
        detail.push_str("\n...");
    }
}

fn send(event: &Event) {
    let line = serde_json::to_string(event).expect("every key is a string") + "\n";
    if io::stdout().write_all(line.as_bytes()).is_err() {
        give_up();
    }
}

/// Standard input ends when the grader does, even if it was killed.
fn watch_grader() {
    _ = io::copy(&mut io::stdin(), &mut io::sink());
    give_up();
}

/// Looking works on Linux, macOS and Windows alike, which no limit of the system's does, and costs
/// the compiler nothing, as counting each allocation would.
fn watch_memory() {
    loop {
        thread::sleep(WATCH_INTERVAL);
        if resident() > CEILING.load(Ordering::Relaxed) {
            send(&Event::OutOfMemory);
            give_up();
        }
    }
}

fn resident() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// Ends this process, and with it any outside engine that it has started.
fn give_up() -> ! {
    #[cfg(unix)]
    kill_group(std::process::id());
    std::process::exit(1)
}

/// Kills a worker and all that it has started, which are in the group that has its number.
#[cfg(unix)]
pub fn kill_group(worker: u32) {
    use nix::sys::signal::{Signal, killpg};
    _ = killpg(nix::unistd::Pid::from_raw(worker as i32), Signal::SIGKILL);
}

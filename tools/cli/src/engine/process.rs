//! Runs an outside program under limits, passing its input and output on as they come.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Instant;

use hirc_host::{Limit, Limits};

use super::limited::{Limited, OUTPUT_LIMIT};

/// Standard error is kept until the end, when the tool's own words can be told from the program's.
const MAX_ERROR_BYTES: u64 = 64 << 20;
const CHUNK: usize = 8192;

pub struct Finished {
    pub status: ExitStatus,
    pub limit: Option<Limit>,
    /// All that was written to standard error.
    pub error: Vec<u8>,
}

pub struct Supervision<'a> {
    pub limits: &'a Limits,
    /// Standard output is dropped up to the end of the first line that starts with this.
    pub banner_end: Option<&'static str>,
    /// Whether recent text on standard error shows that going on is pointless.
    pub has_failed: &'a dyn Fn(&[u8]) -> bool,
}

enum Chunk {
    Output(Vec<u8>),
    Error(Vec<u8>),
}

pub fn run(
    command: &mut Command,
    supervision: Supervision,
    mut input: Box<dyn Read + Send>,
    output: &mut dyn Write,
) -> io::Result<Finished> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut stdin = child.stdin.take().expect("it is piped");
    // Not joined: it may wait for a line that nobody will type.
    thread::spawn(move || io::copy(&mut input, &mut stdin));
    let mut error = Vec::new();
    let watched = watch(&mut child, &supervision, output, &mut error);
    if !matches!(watched, Ok(Stop::Ended)) {
        child.kill()?;
    }
    let status = child.wait()?;
    let limit = match watched {
        Ok(Stop::Ended | Stop::Failed) => None,
        Ok(Stop::Limit(limit)) => Some(limit),
        Err(cause) if cause.kind() == OUTPUT_LIMIT => supervision.limits.output.map(Limit::Output),
        Err(cause) => return Err(cause),
    };
    Ok(Finished { status, limit, error })
}

enum Stop {
    Ended,
    Failed,
    Limit(Limit),
}

fn watch(
    child: &mut Child,
    supervision: &Supervision,
    output: &mut dyn Write,
    error: &mut Vec<u8>,
) -> io::Result<Stop> {
    let (sender, chunks) = mpsc::sync_channel(16);
    let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).expect("they are piped");
    forward(stdout, supervision.banner_end, Chunk::Output, sender.clone());
    forward(stderr, None, Chunk::Error, sender);

    let (limits, start) = (supervision.limits, Instant::now());
    let time = limits.time.unwrap_or(std::time::Duration::MAX);
    let max_error =
        limits.output.unwrap_or(u64::MAX).saturating_add(CHUNK as u64).min(MAX_ERROR_BYTES);
    let mut output = Limited::new(output, limits);
    let mut stop = Stop::Ended;
    while let Some(left) = time.checked_sub(start.elapsed()) {
        match chunks.recv_timeout(left) {
            Ok(Chunk::Output(bytes)) => output.write_all(&bytes).and_then(|()| output.flush())?,
            Ok(Chunk::Error(bytes)) => {
                error.extend(bytes);
                if error.len() as u64 > max_error && matches!(stop, Stop::Ended) {
                    return Ok(Stop::Limit(Limit::Output(limits.output.unwrap_or(max_error))));
                }
                if (supervision.has_failed)(&error[error.len().saturating_sub(2 * CHUNK)..]) {
                    // The output that it wrote before failing is still to be read.
                    child.kill()?;
                    stop = Stop::Failed;
                }
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(stop),
            Err(RecvTimeoutError::Timeout) => break,
        }
    }
    Ok(Stop::Limit(Limit::Time(time)))
}

fn forward(
    pipe: impl Read + Send + 'static,
    banner_end: Option<&'static str>,
    wrap: fn(Vec<u8>) -> Chunk,
    sender: SyncSender<Chunk>,
) {
    thread::spawn(move || {
        let mut pipe = io::BufReader::new(pipe);
        if let Some(last) = banner_end {
            let mut lines = io::BufRead::split(&mut pipe, b'\n').map_while(Result::ok);
            lines.find(|line| line.starts_with(last.as_bytes()));
        }
        let mut buffer = [0; CHUNK];
        while let Ok(count @ 1..) = pipe.read(&mut buffer) {
            if sender.send(wrap(buffer[..count].to_vec())).is_err() {
                break;
            }
        }
    });
}

//! Runs an outside program under limits, passing its input and output on as they come.

use std::io::{self, BufRead, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Instant;

use hirc_host::{Limit, Limits};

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
    pub banner: Option<Banner>,
    /// Whether recent text on standard error shows that going on is pointless.
    pub has_failed: &'a dyn Fn(&[u8]) -> bool,
}

/// What a tool writes on standard output before the program runs. None of it is passed on.
#[derive(Clone, Copy)]
pub struct Banner {
    /// How its last line starts.
    pub last_line: &'static str,
    /// What follows it if the program did not load. All the rest is then the tool's too.
    pub complaint: &'static str,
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
    let limit = if let Stop::Limit(limit) = watched? { Some(limit) } else { None };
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
    forward(stdout, supervision.banner, Chunk::Output, sender.clone());
    forward(stderr, None, Chunk::Error, sender);

    let (limits, start) = (supervision.limits, Instant::now());
    let time = limits.time.unwrap_or(std::time::Duration::MAX);
    let (max_output, mut written) = (limits.output.unwrap_or(u64::MAX), 0);
    let max_error = max_output.saturating_add(CHUNK as u64).min(MAX_ERROR_BYTES);
    let mut stop = Stop::Ended;
    while let Some(left) = time.checked_sub(start.elapsed()) {
        match chunks.recv_timeout(left) {
            Ok(Chunk::Output(bytes)) => {
                let allowed = (max_output - written).min(bytes.len() as u64);
                output.write_all(&bytes[..allowed as usize]).and_then(|()| output.flush())?;
                if allowed < bytes.len() as u64 {
                    return Ok(Stop::Limit(Limit::Output(max_output)));
                }
                written += allowed;
            }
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
    banner: Option<Banner>,
    wrap: fn(Vec<u8>) -> Chunk,
    sender: SyncSender<Chunk>,
) {
    thread::spawn(move || {
        let mut pipe = io::BufReader::new(pipe);
        if let Some(Banner { last_line, complaint }) = banner {
            let mut lines = (&mut pipe).split(b'\n').map_while(Result::ok);
            lines.find(|line| line.starts_with(last_line.as_bytes()));
            if pipe.fill_buf().is_ok_and(|next| next.starts_with(complaint.as_bytes())) {
                _ = io::copy(&mut pipe, &mut io::sink());
            }
        }
        let mut buffer = [0; CHUNK];
        while let Ok(count @ 1..) = pipe.read(&mut buffer) {
            if sender.send(wrap(buffer[..count].to_vec())).is_err() {
                break;
            }
        }
    });
}

//! The world as a machine sees it. Nothing here waits: input is what has been given, and output is
//! kept until it is taken.

use std::io::{Read, Write};
use std::time::Duration;

use crate::files::Files;
use crate::input::Input;
use crate::journal::{Journal, Reply, Topic};
use crate::keys::Presses;
use crate::panel::Panel;
use crate::{Descriptor, FileSystem, Limit, Limits, OpenMode, Pause, Stop};

/// With this many bytes held, the machine pauses. More would mean fewer writes, but a longer wait to
/// see the first.
const FULL: usize = 8 << 10;

/// What has been written since it was last taken. Show it in the order of the fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Written {
    /// The machine's own account of each instruction, if one was asked for.
    pub trace: Vec<u8>,
    pub output: Vec<u8>,
    pub error: Vec<u8>,
}

/// A moment of a run, to [rewind](Host::rewind) to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    replies: usize,
    written: u64,
    looks: u64,
    has_prompted: bool,
}

/// The surroundings of one run.
pub struct Host {
    limits: Limits,
    input: Input,
    pub(crate) held: Written,
    /// How many bytes the program has written, and the most that it had before any rewinding.
    written: u64,
    most_written: u64,
    files: Files,
    clock: fn() -> Duration,
    pub(crate) sleep: Option<Duration>,
    /// How long the program has slept, if sleeping is only pretended.
    pretended: Option<Duration>,
    journal: Option<Journal>,
    pub(crate) presses: Presses,
    pub(crate) panel: Option<Panel>,
    /// Whether the console shows the question of a dialog that has no answer yet.
    pub(crate) has_prompted: bool,
}

/// For whoever drives the machine.
impl Host {
    /// A host with no files, whose clock stands at zero.
    pub fn new(limits: Limits) -> Host {
        Host {
            limits,
            input: Input::default(),
            held: Written::default(),
            written: 0,
            most_written: 0,
            files: Files::new(),
            clock: Duration::default,
            sleep: None,
            pretended: None,
            journal: None,
            presses: Presses::default(),
            panel: None,
            has_prompted: false,
        }
    }

    pub fn with_files(mut self, files: impl FileSystem + 'static) -> Host {
        self.files.system = Some(Box::new(files));
        self
    }

    /// `clock` gives the time since 1970.
    pub fn with_clock(self, clock: fn() -> Duration) -> Host {
        Host { clock, ..self }
    }

    /// Makes every run the same: the clock starts at zero, and sleeping moves it on but takes no real time.
    pub fn with_pretended_time(self) -> Host {
        Host { pretended: Some(Duration::ZERO), ..self }
    }

    pub fn give_input(&mut self, bytes: &[u8]) {
        self.input.give(bytes);
    }

    /// Says that no more input will come.
    pub fn end_input(&mut self) {
        self.input.has_ended = true;
    }

    pub fn take_written(&mut self) -> Written {
        std::mem::take(&mut self.held)
    }

    /// This moment. From the first mark on, the host records its answers.
    pub fn mark(&mut self) -> Mark {
        Mark {
            replies: self.journal.get_or_insert_default().position,
            written: self.written,
            looks: self.presses.looks,
            has_prompted: self.has_prompted,
        }
    }

    /// Goes back, or forward, to a mark. What the run has done before then gets the same answers,
    /// and writes nothing a second time.
    pub fn rewind(&mut self, mark: Mark) {
        self.journal.get_or_insert_default().position = mark.replies;
        (self.written, self.sleep) = (mark.written, None);
        (self.presses.looks, self.has_prompted) = (mark.looks, mark.has_prompted);
        if let Some(panel) = &mut self.panel {
            panel.question = None;
        }
    }

    /// Lets a run that was rewound take another course: input that it had read from here on can be
    /// read again, and what it writes is new. Gives false, and changes nothing, if it had gone on to
    /// use a file.
    pub fn forget_future(&mut self) -> bool {
        let Some(input) = self.journal.get_or_insert_default().forget_future() else {
            return false;
        };
        self.input.give_back(input);
        self.presses.forget_future();
        self.most_written = self.written;
        true
    }
}

/// For the machine.
impl Host {
    #[inline]
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Why the machine should pause before its next instruction, if it should.
    #[inline]
    pub fn pause(&mut self) -> Option<Pause> {
        let Written { trace, output, error } = &self.held;
        // A machine may ask after every instruction, so the usual answer comes first.
        let is_quiet = trace.is_empty() && error.is_empty() && output.len() < FULL;
        if is_quiet && self.sleep.is_none() && self.panel.is_none() {
            return None;
        }
        // Three buffers keep their order only while the later ones are emptied at once.
        let is_mixed = !error.is_empty() || (!trace.is_empty() && !output.is_empty());
        let has_news = self.panel.as_mut().is_some_and(|panel| std::mem::take(&mut panel.has_news));
        let is_due = is_mixed || has_news || trace.len() + output.len() >= FULL;
        self.sleep.take().map(Pause::Sleep).or(is_due.then_some(Pause::Output))
    }

    pub fn trace(&mut self, line: &str) {
        self.held.trace.extend(line.bytes().chain([b'\n']));
    }

    pub fn print(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.write(Descriptor::OUTPUT, bytes).map(drop)
    }

    /// Writes as much as the limit on output allows. Gives the count, or `None` for a failure.
    pub fn write(&mut self, to: Descriptor, bytes: &[u8]) -> Result<Option<u64>, Stop> {
        let limit = self.limits.output.unwrap_or(u64::MAX);
        let length = (bytes.len() as u64).min(limit - self.written);
        let allowed = &bytes[..length as usize];
        let is_new = self.written >= self.most_written;
        self.written += length;
        self.most_written = self.most_written.max(self.written);
        let mut count = Some(length);
        match to {
            Descriptor::OUTPUT if is_new => self.held.output.extend_from_slice(allowed),
            Descriptor::ERROR if is_new => self.held.error.extend_from_slice(allowed),
            Descriptor::OUTPUT | Descriptor::ERROR => {}
            file => {
                let write = |files: &mut Files| files.get(file)?.write_all(allowed).ok();
                count =
                    self.ask_number(Topic::File, |host| write(&mut host.files).map(|()| length));
            }
        }
        if allowed.len() < bytes.len() { Err(Limit::Output(limit).into()) } else { Ok(count) }
    }

    /// At most `most` bytes of a file, or of what standard input has ready. `None` is a failure.
    pub fn read(&mut self, from: Descriptor, most: u32) -> Result<Option<Vec<u8>>, Stop> {
        let topic = if from == Descriptor::INPUT { Topic::Input } else { Topic::File };
        let reply = self.ask(topic, |host| {
            if from == Descriptor::INPUT {
                return host.input.some(most as usize).map(Reply::Bytes);
            }
            let (mut bytes, most) = (Vec::new(), host.limits.memory.min(most.into()));
            let read = host.files.get(from).map(|file| file.take(most).read_to_end(&mut bytes));
            Ok(if let Some(Ok(_)) = read { Reply::Bytes(bytes) } else { Reply::Failed })
        });
        Ok(reply?.bytes())
    }

    /// A line of standard input with its newline, or the first `most` bytes of one.
    pub fn read_line(&mut self, most: u32) -> Result<Vec<u8>, Stop> {
        let reply = self.ask(Topic::Input, |host| host.input.line(most as usize).map(Reply::Bytes));
        Ok(reply?.bytes().unwrap_or_default())
    }

    /// The next byte of standard input, or `None` at its end.
    pub fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        self.input.byte_if(|_| true)
    }

    /// Makes `byte` the next that [`read_byte`](Self::read_byte) gives.
    pub fn unread_byte(&mut self, byte: u8) {
        // C++'s `putback` may follow a read that has put back the byte that it stopped at.
        if let Some(earlier) = self.input.put_back.replace(byte) {
            self.input.give_back(vec![earlier]);
        }
    }

    /// Passes over white space in the input. It is a fault if nothing follows.
    pub fn skip_space(&mut self) -> Result<(), Stop> {
        self.input.skip_space()
    }

    /// The next integer of the input, as HIR's `read` takes it.
    pub fn read_integer(&mut self) -> Result<i32, Stop> {
        self.input.integer()
    }

    /// The next bytes of the input that have white space around them.
    pub fn read_word(&mut self) -> Result<Vec<u8>, Stop> {
        self.input.word()
    }

    pub fn open(&mut self, name: &[u8], mode: OpenMode) -> Option<Descriptor> {
        let number =
            self.ask_number(Topic::File, |host| Some(host.files.open(name, mode)?.0.into()));
        number.map(|number| Descriptor(number as u32))
    }

    /// Gives whether the file was open.
    pub fn close(&mut self, file: Descriptor) -> bool {
        self.ask_number(Topic::File, |host| host.files.close(file).map(|_| 0)).is_some()
    }

    /// The time since 1970.
    pub fn now(&mut self) -> Duration {
        let nanoseconds = self.ask_number(Topic::Time, |host| {
            Some(host.pretended.unwrap_or_else(host.clock).as_nanos() as u64)
        });
        Duration::from_nanos(nanoseconds.unwrap_or_default())
    }

    pub fn is_time_pretended(&self) -> bool {
        self.pretended.is_some()
    }

    /// Asks the driver to wait, once this instruction is done.
    pub fn sleep(&mut self, time: Duration) {
        self.ask_number(Topic::Time, |host| {
            match &mut host.pretended {
                Some(slept) => *slept = slept.saturating_add(time),
                None => host.sleep = Some(time),
            }
            None
        });
    }

    /// Puts a question to the world, unless the journal has its answer.
    pub(crate) fn ask(
        &mut self,
        topic: Topic,
        question: impl FnOnce(&mut Host) -> Result<Reply, Stop>,
    ) -> Result<Reply, Stop> {
        if let Some(reply) = self.journal.as_mut().and_then(Journal::replay) {
            return Ok(reply);
        }
        let reply = question(self)?;
        if let Some(journal) = &mut self.journal {
            journal.record(topic, &reply);
        }
        Ok(reply)
    }

    pub(crate) fn ask_number(
        &mut self,
        topic: Topic,
        question: impl FnOnce(&mut Host) -> Option<u64>,
    ) -> Option<u64> {
        self.ask(topic, |host| Ok(question(host).map_or(Reply::Failed, Reply::Number)))
            .ok()?
            .number()
    }
}

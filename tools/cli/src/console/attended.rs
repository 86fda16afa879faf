//! A run that never goes long without a look at the keyboard, the screen and signals such as Ctrl-C.

use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use hirc_host::native::{self, Driver};
use hirc_host::{Ending, Host, Machine, Pause};
use hirc_run::Run;
use hirc_sim::{Bitmap, Picture};

use super::{DeviceFlags, Keyboard, Screen, Signals};
use crate::{Result, Streams};

/// The most steps, and the longest wait, between two looks around.
const SLICE: u64 = 1 << 18;
const NAP: Duration = Duration::from_millis(30);

/// Takes a run to its end, and then writes its screenshot.
pub fn finish(run: &mut Run, flags: &DeviceFlags, streams: Streams) -> Result<Ending> {
    let Streams { input, output, error } = streams;
    let mut attended = Attended {
        run,
        signals: Signals::new(None)?,
        reader: Reader::new(input),
        keyboard: flags.is_typed().then(Keyboard::default),
        bitmap: flags.bitmap,
        screen: flags.bitmap.and_then(|_| Screen::new()),
        unslept: Duration::ZERO,
    };
    let streams = native::Streams { input: &mut io::empty(), output, error };
    let ending = Driver::new(streams).finish(&mut attended);
    attended.keyboard = None;
    if let Some(picture) = attended.picture() {
        flags.save(&picture)?;
        attended.screen.iter_mut().for_each(|screen| screen.draw(picture.clone()));
    }
    attended.signals.set_away(true);
    Ok(ending?)
}

/// To its driver it is a machine that sleeps only a little at a time, and gets its own input.
struct Attended<'a> {
    run: &'a mut Run,
    signals: Signals,
    reader: Reader,
    keyboard: Option<Keyboard>,
    bitmap: Option<Bitmap>,
    screen: Option<Screen>,
    /// What is left of the program's sleep.
    unslept: Duration,
}

impl Attended<'_> {
    fn picture(&mut self) -> Option<Picture> {
        Some(self.run.simulator()?.picture(self.bitmap?))
    }

    fn draw(&mut self) {
        if self.screen.as_ref().is_some_and(Screen::is_due)
            && let Some(picture) = self.picture()
            && let Some(screen) = &mut self.screen
        {
            screen.draw(picture);
        }
    }
}

impl Machine for Attended<'_> {
    fn run(&mut self, budget: u64) -> Pause {
        if let Some(status) = self.signals.status() {
            return Pause::Ended(Ending::Exit(status));
        }
        self.draw();
        if self.reader.is_asked {
            self.reader.wait(self.run.host());
            return Pause::Budget;
        }
        if let Some(keyboard) = &mut self.keyboard {
            keyboard.gather(self.run.host());
        }
        if !self.unslept.is_zero() {
            let nap = self.unslept.min(NAP);
            self.unslept -= nap;
            return Pause::Sleep(nap);
        }
        match self.run.run(budget.min(SLICE)) {
            Pause::Sleep(time) => self.unslept = time,
            Pause::Input => {
                self.keyboard.iter_mut().for_each(Keyboard::release);
                self.reader.ask();
            }
            ended @ Pause::Ended(_) => return ended,
            Pause::Budget | Pause::Output | Pause::Breakpoint => {}
        }
        Pause::Output
    }

    fn host(&mut self) -> &mut Host {
        self.run.host()
    }
}

/// Reads on a thread of its own, since a signal does not cut a read short. It reads only when asked, so
/// it takes none of the keyboard's keys.
struct Reader {
    requests: Sender<()>,
    chunks: Receiver<Vec<u8>>,
    is_asked: bool,
}

impl Reader {
    fn new(mut input: Box<dyn Read + Send>) -> Reader {
        let ((requests, asked), (answers, chunks)) = (mpsc::channel(), mpsc::channel());
        std::thread::spawn(move || {
            let mut chunk = [0; 8 << 10];
            for () in asked {
                match input.read(&mut chunk) {
                    Ok(count @ 1..) => _ = answers.send(chunk[..count].to_vec()),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {
                        _ = answers.send(Vec::new())
                    }
                    Ok(0) | Err(_) => break,
                }
            }
        });
        Reader { requests, chunks, is_asked: false }
    }

    fn ask(&mut self) {
        _ = self.requests.send(());
        self.is_asked = true;
    }

    fn wait(&mut self, host: &mut Host) {
        match self.chunks.recv_timeout(NAP) {
            Ok(bytes) => host.give_input(&bytes),
            Err(RecvTimeoutError::Disconnected) => host.end_input(),
            Err(RecvTimeoutError::Timeout) => return,
        }
        self.is_asked = false;
    }
}

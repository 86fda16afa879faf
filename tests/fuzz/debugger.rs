//! Gives the debugger each line as a command.

use std::sync::Arc;

use hirc_build::{Build, Linked, Settings};
use hirc_debug::{Completions, Debugger, Event, Transcript};
use hirc_host::Host;
use hirc_opt::Level;
use hirc_source::Memory;

use crate::bundled::LIMITS;
use crate::programs::INPUT;

thread_local! {
    static PROGRAMS: [Arc<Linked>; 3] = [
        link("squares.c", include_str!("../debug/squares.c")),
        link("shapes.c", include_str!("../debug/shapes.c")),
        link("stack.s", include_str!("../debug/stack.s")),
    ];
}

fn link(name: &str, text: &str) -> Arc<Linked> {
    let mut settings = Settings::default();
    settings.back_end.opt.level = Level::O0;
    let files = Arc::new(Memory::from_iter([(name, text)]));
    Linked::new(Build::load(&[name.into()], files, settings).unwrap().into()).unwrap().into()
}

pub fn commands(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let linked = PROGRAMS.with(|programs| programs[bytes.len() % programs.len()].clone());
    let mut debugger = Debugger::new(linked, Vec::new(), || Host::new(LIMITS));
    Completions::new(&debugger).complete(text.lines().last().unwrap_or_default());
    let mut transcript = Transcript::default();
    for line in text.lines().chain([""]) {
        // The budget varies too, so that motions are left off in many places.
        while let Some(event) = debugger.poll(40 * line.len() as u64) {
            transcript.render(&event);
            if event == Event::NeedsInput {
                debugger.host().give_input(INPUT);
                debugger.host().end_input();
            }
        }
        let command = debugger.parse(line);
        if let Err(error) = command.and_then(|it| it.map_or(Ok(()), |it| debugger.execute(it))) {
            assert!(!error.to_string().is_empty());
        }
    }
}

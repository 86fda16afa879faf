//! Gives the debugger each line as a command.

use std::io::{Read, sink};
use std::str::Lines;
use std::sync::atomic::AtomicBool;

use hirc::debug::{Completions, Console, Options, debug};
use hirc::{Language, Linked, Result, Settings};
use hirc_opt::Level;
use hirc_sim::Config;

use crate::programs::{INPUT, limits, load};

thread_local! {
    static PROGRAMS: [Linked; 3] = [
        link(Language::C, include_bytes!("../debug/squares.c")),
        link(Language::C, include_bytes!("../debug/shapes.c")),
        link(Language::Assembly, include_bytes!("../debug/stack.s")),
    ];
}

fn link(language: Language, text: &[u8]) -> Linked {
    let mut settings = Settings { language: Some(language), ..Settings::default() };
    settings.back_end.opt.level = Level::O0;
    let build = load(tempfile::tempdir().unwrap().path(), text, settings).unwrap();
    Linked::new(build, &mut sink()).unwrap()
}

pub fn commands(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    PROGRAMS.with(|programs| {
        let linked = &programs[bytes.len() % programs.len()];
        Completions::new(linked).complete(text.lines().last().unwrap_or_default());
        let config = Config { limits: limits(5_000), ..Config::default() };
        let interrupt = &AtomicBool::new(false);
        let options = Options { config, input: None, raw_input: false, interrupt };
        // The only error is an input file that cannot be read.
        if let Err(error) = debug(linked, options, &mut Script(text.lines()), &mut sink()) {
            assert!(error.to_string().contains("cannot read"), "{error}");
        }
    });
}

struct Script<'a>(Lines<'a>);

impl Console for Script<'_> {
    fn read(&mut self) -> Result<Option<String>> {
        Ok(self.0.next().map(String::from))
    }

    fn refuse(&mut self, message: &str) -> Result<()> {
        assert!(!message.is_empty());
        Ok(())
    }

    fn input(&self) -> Box<dyn Read> {
        Box::new(INPUT)
    }
}

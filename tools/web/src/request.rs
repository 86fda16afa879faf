//! What can be asked of the module.

use std::collections::BTreeMap;
use std::sync::Arc;

use hirc_build::{Build, Settings};
use hirc_host::{Host, Limits, Machine, Pause};
use hirc_run::{Options, Run, Runnable};
use hirc_source::Memory;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Request {
    /// Compiles these files, by name, and gets ready to run them.
    Start { files: BTreeMap<String, String> },
    /// Gives the program some input, and runs at most `budget` instructions.
    Run { input: String, budget: u64 },
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    output: String,
    needs_input: bool,
    /// The exit status, once the program has ended.
    status: Option<u8>,
}

#[derive(Default)]
pub struct State(Option<Run>);

impl State {
    pub fn answer(&mut self, request: Request) -> Result<Reply, String> {
        match request {
            Request::Start { files } => {
                let paths: Vec<_> = files.keys().map(Into::into).collect();
                let build =
                    Build::load(&paths, Arc::new(Memory::from_iter(files)), Settings::default());
                let program = build.and_then(|build| Runnable::on_simulator(build.into()));
                let program = program.map_err(|error| error.messages().render(false))?;
                self.0 = Some(program.start(&Options::default(), Host::new(Limits::DEFAULT)));
                Ok(Reply::default())
            }
            Request::Run { input, budget } => {
                let run = self.0.as_mut().ok_or("no program has been started")?;
                run.host().give_input(input.as_bytes());
                let pause = run.run(budget);
                let output = String::from_utf8_lossy(&run.host().take_written().output).into();
                let status = if let Pause::Ended(end) = &pause { Some(end.status()) } else { None };
                Ok(Reply { output, needs_input: pause == Pause::Input, status })
            }
        }
    }
}

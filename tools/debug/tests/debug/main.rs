//! The debugger as a client sees it.

mod changes;
mod motions;
mod queries;

use std::sync::Arc;

use hirc_build::{Build, Linked, Settings};
use hirc_debug::{Debugger, Error, Event};
use hirc_host::{Host, Limits};

const FIB: &str = "int fib(int n) {
    if (n < 2)
        return n;
    int a = fib(n - 1);
    return a + fib(n - 2);
}
int total;
int main() {
    int n;
    cin >> n;
    total = fib(n);
    cout << total;
    return 0;
}";

fn link(name: &str, text: &str) -> Arc<Linked> {
    let mut settings = Settings::default();
    settings.back_end.opt.level = hirc_opt::Level::O0;
    let files = Arc::new(hirc_source::Memory::from_iter([(name, text)]));
    let linked = Linked::new(Build::load(&[name.into()], files, settings).unwrap().into());
    linked.unwrap().into()
}

fn start(name: &str, text: &str, input: &str) -> Debugger {
    let mut debugger = Debugger::new(link(name, text), vec![], || Host::new(Limits::DEFAULT));
    debugger.host().give_input(input.as_bytes());
    settle(&mut debugger, u64::MAX);
    debugger
}

fn send(debugger: &mut Debugger, line: &str) -> Result<(), Error> {
    let command = debugger.parse(line)?.unwrap();
    debugger.execute(command)
}

fn settle(debugger: &mut Debugger, budget: u64) -> Vec<Event> {
    std::iter::from_fn(|| debugger.poll(budget)).filter(|event| *event != Event::Running).collect()
}

/// What the last of the commands says.
#[track_caller]
fn ask(debugger: &mut Debugger, commands: &str) -> String {
    let answers = commands.split(';').map(|line| {
        send(debugger, line).unwrap();
        settle(debugger, u64::MAX)
    });
    let last = answers.reduce(|_, later| later).unwrap();
    last.iter().flat_map(Event::lines).collect::<Vec<_>>().join("\n")
}

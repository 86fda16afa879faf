//! `hirc debug`: whole sessions against golden transcripts, and the terminal through a real pty.

use std::io::Write;
use std::path::Path;

use crate::{FACT_C, Folder, Ran, assembly};

const SESSIONS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/debug");

/// `NAME.session` starts with the arguments, and goes on with commands, each after `(hirc) `, and what they print.
#[test]
fn sessions_match_their_transcripts() {
    let mut mint = goldenfile::Mint::new(SESSIONS);
    let paths = std::fs::read_dir(SESSIONS).unwrap().map(|entry| entry.unwrap().path());
    for path in
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "session"))
    {
        let transcript = replay(&std::fs::read_to_string(&path).unwrap());
        mint.new_goldenfile(path.file_name().unwrap())
            .unwrap()
            .write_all(transcript.as_bytes())
            .unwrap();
    }
}

/// Runs the commands of a transcript, and makes a new one from what they print.
fn replay(transcript: &str) -> String {
    /// What `help quit` prints marks where each command's output ends.
    const MARK: &str = "quit, q, exit";
    let heading = transcript.lines().next().unwrap();
    let commands: Vec<_> =
        transcript.lines().filter_map(|line| line.strip_prefix("(hirc) ")).collect();
    let folder = Folder::with(&[(
        "commands",
        &commands.iter().map(|command| format!("help quit\n{command}\n")).collect::<String>(),
    )]);
    let log = std::fs::File::create(folder.path("log")).unwrap();
    let mut hirc = folder.command(heading.strip_prefix("$ hirc ").unwrap());
    hirc.current_dir(Path::new(SESSIONS))
        .stdin(std::fs::File::open(folder.path("commands")).unwrap());
    assert!(hirc.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap().success());
    let mut prompts = commands.iter().map(|command| format!("(hirc) {command}"));
    let printed = folder.read("log");
    let lines = printed
        .lines()
        .map(|line| if line.starts_with(MARK) { prompts.next().unwrap() } else { line.to_owned() });
    [heading.to_owned()].into_iter().chain(lines).map(|line| line + "\n").collect()
}

#[test]
fn a_batch_stops_at_the_first_command_that_fails() {
    let folder = Folder::with(&[
        ("fact.c", FACT_C),
        ("in", "3"),
        ("script", "# set up\nbreak fact\n\nrun < in\nprint m\nprint 99\n"),
    ]);
    let output = folder
        .hirc("debug fact.c --batch --commands script")
        .ends(1, "script:5: there is no variable");
    assert!(output.contains("fact (n=3)") && !output.contains("99"), "{output}");
}

#[test]
fn the_program_takes_only_its_own_lines_of_standard_input() {
    let folder = Folder::with(&[("fact.c", FACT_C)]);
    let output = folder
        .hirc_with_input("debug fact.c", "break fact\ncontinue\n4\ncontinue\n\nprint n * 100\n")
        .ok();
    assert!(output.ends_with("n * 100 = 200\n"), "{output}");
}

#[test]
fn a_piped_script_may_start_with_a_byte_order_mark() {
    let folder = Folder::with(&[("fact.c", FACT_C)]);
    let output = folder.hirc_with_input("debug fact.c", "\u{FEFF}print 6 * 7\r\n").ok();
    assert!(output.ends_with("6 * 7 = 42\n"), "{output}");
}

/// Two million steps, each of which changes memory, need the checkpoints to be thinned several times.
#[test]
fn the_whole_of_a_long_run_stays_reachable() {
    let body = "li $t0, 0;loop: addiu $t0, $t0, 1;sw $t0, ($gp);blt $t0, 300000, loop;break";
    let folder = Folder::with(&[("long.s", &assembly(body))]);
    let commands = "continue\nbreak loop if $t0 == 7\nreverse-continue\nprint *$gp\ninfo program\n";
    let output = folder.hirc_with_input("debug long.s", commands).ok();
    assert!(output.ends_with("*$gp = 7\nInstructions run: 43\n"), "{output}");
}

#[test]
fn no_command_makes_it_panic() {
    use proptest::prelude::*;
    use proptest::strategy::ValueTree;
    let words = |text: &'static str| prop::sample::select(text.split(' ').collect::<Vec<_>>());
    let command = words(
        "p p p p/x p/s p/c p/f x x/3s x/9999999999i x/3gf b tb watch display cond ignore l disas info up down f bt s n si fin c u rs rn rsi rni rc reverse-finish d start set set set",
    );
    let atom = words(
        "first first->next list grid name big ratio $sp $f1 $pc main sum 0 1 -1 9 4294967295 0x8000000000000000 1.5 'a' ' ( ) [ ] . -> next bits * & @ + - / % << >> == && ! ~ (char*) (void) (double) if = = = , : shapes.c: é",
    );
    let line = (command, prop::collection::vec(atom, 0..5))
        .prop_map(|(command, atoms)| format!("{command} {}\n", atoms.join(" ")));
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let lines: String = (0..runner.config().cases * 8)
        .map(|_| line.new_tree(&mut runner).unwrap().current())
        .collect();
    let mut hirc = Folder::with(&[]).command("debug shapes.c");
    hirc.current_dir(SESSIONS);
    let ran = Ran::of(hirc, lines);
    assert_eq!(ran.status, 0, "{}", ran.error.lines().rev().take(5).collect::<String>());
}

#[cfg(unix)]
mod terminal {
    use rexpect::session::{PtySession, spawn_command};

    use super::*;

    const PROMPT: &str = "(hirc) ";

    fn start(folder: &Folder, arguments: &str) -> PtySession {
        let mut command = folder.command(arguments);
        command.env("TERM", "xterm");
        spawn_command(command, Some(60_000)).unwrap()
    }

    /// Types `keys` at the next prompt, and waits for `reply`.
    #[track_caller]
    fn ask(terminal: &mut PtySession, keys: &str, reply: &str) {
        terminal.exp_string(PROMPT).unwrap();
        terminal.send(keys).and_then(|_| terminal.flush()).unwrap();
        terminal.exp_string(reply).unwrap();
    }

    #[test]
    fn tab_completes_and_the_arrow_recalls() {
        let folder = Folder::with(&[("fact.c", FACT_C)]);
        let terminal = &mut start(&folder, "debug fact.c");
        ask(terminal, "tbr\t fact\t\r", "Temporary breakpoint 1 in fact at fact.c:3");
        ask(terminal, "cont\t\r", "Input n: ");
        terminal.send_line("6").unwrap();
        terminal.exp_string("fact (n=6)").unwrap();
        ask(terminal, "print $ze\t + n\r", "$zero + n = 6");
        ask(terminal, "\x1b[A * 7\r", "$zero + n * 7 = 42");
        ask(terminal, "step\r", "int f = fact(n - 1);");
        ask(terminal, "\r", "fact (n=5)");
        ask(terminal, "\x04", "");
        terminal.exp_eof().unwrap();
    }

    #[test]
    fn control_c_stops_the_program_and_not_the_debugger() {
        let body = "li $a0, 123456;li $v0, 1;syscall;li $a0, 0;li $v0, 32;syscall;loop: j loop";
        let folder = Folder::with(&[("loop.s", &assembly(body))]);
        let terminal = &mut start(&folder, "debug loop.s");
        ask(terminal, "continue\r", "123456");
        terminal.send_control('c').unwrap();
        terminal.exp_string("Interrupted.").unwrap();
        ask(terminal, "print $v0\r", "$v0 = 32");
        ask(terminal, "quit\r", "");
        terminal.exp_eof().unwrap();
    }
}

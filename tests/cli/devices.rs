//! `--devices`, `--bitmap` and `--screenshot`, and `<mars.h>`.

use hirc::Engine;

use crate::common::installed;
use crate::{Folder, assembly};

/// Makes the second of two pixels orange.
const PAINT: &str = "li $t0, 0xff8001; sw $t0, 4($gp)";
const SHOT: &str = "--bitmap 2x1@0x10008000 --screenshot shot.png";

/// Reads the screenshot and deletes it.
fn take_pixels(folder: &Folder) -> Vec<[u8; 3]> {
    let file = std::fs::read(folder.path("shot.png")).unwrap();
    std::fs::remove_file(folder.path("shot.png")).unwrap();
    hirc_run::from_png(&file).unwrap().pixels
}

#[test]
fn a_device_that_is_not_attached_is_named_once() {
    let program = assembly("lw $a0, 0xffff0008; lw $a0, 0xffff0000; li $v0, 17; syscall");
    let folder = Folder::with(&[("a.s", &program)]);
    let ran = folder.hirc("run a.s");
    assert_eq!(ran.error.lines().count(), 1);
    ran.ends(0, "uses the device at 0xffff0008; attach");
    folder.hirc_with_input("run a.s --devices", "k").ends(1, "");
}

#[test]
fn the_screenshot_is_written_however_the_run_ends() {
    let folder = Folder::with(&[]);
    for (ending, status) in [("jr $ra", 0), ("lw $t0, 0($zero)", 70), ("idle: b idle", 124)] {
        folder.write("a.s", assembly(&format!("{PAINT};{ending}")));
        folder.hirc(&format!("run a.s --max-steps 100 {SHOT}")).ends(status, "");
        assert_eq!(take_pixels(&folder), [[0, 0, 0], [0xff, 0x80, 1]]);
    }
}

#[test]
fn bad_flags_are_refused_before_the_run() {
    let folder = Folder::with(&[("a.s", &assembly(PAINT))]);
    let refusals = [
        ("--bitmap 16x16", 2, "expected COLUMNSxROWS@ADDRESS"),
        ("--bitmap 0x16@gp", 2, "from 1 to 4096"),
        ("--bitmap 4x4@0x10008001", 2, "multiple of 4"),
        ("--bitmap 256x256@0xffff0000", 2, "past the end"),
        ("--screenshot s.png", 2, "needs --bitmap"),
        ("--bitmap 4x4@gp --screenshot a.s", 1, "is an input"),
        ("--bitmap 4x4@gp --screenshot no/s.png", 1, "no such folder"),
        ("--devices --on vm", 2, "--devices does not work on vm"),
    ];
    for (flags, status, message) in refusals {
        folder.hirc(&format!("run a.s {flags}")).ends(status, message);
    }
}

#[test]
fn the_debugger_goes_backwards_through_keys_and_pixels() {
    let text = "lw $t0, 0xffff0000; beqz $t0, main; lw $t0, 0xffff0004; sw $t0, 4($gp); b main";
    let commands = "break 6\ncontinue\ncontinue\nprint $t0\nreverse-continue\nprint $t0\n";
    let folder = Folder::with(&[("a.s", &assembly(text)), ("keys", "AB"), ("do", commands)]);
    let shown =
        folder.hirc(&format!("debug a.s --devices --input keys --commands do --batch {SHOT}")).ok();
    let values: Vec<_> = shown.lines().filter(|line| line.starts_with("$t0")).collect();
    assert_eq!(values, ["$t0 = 66", "$t0 = 65"]);
    assert_eq!(take_pixels(&folder)[1], [0, 0, b'A']);
}

#[cfg(unix)]
#[test]
fn a_terminal_gives_keys_without_enter_and_is_restored_after_ctrl_c() {
    let text = "li $a0, '>'; li $v0, 11; syscall; key: lw $t0, 0xffff0000; beqz $t0, key
        lw $a0, 0xffff0004; sw $a0, 4($gp); li $v0, 1; syscall; b key";
    let folder = Folder::with(&[("a.s", &assembly(text))]);
    let hirc = env!("CARGO_BIN_EXE_hirc");
    let script = format!("trap : INT; '{hirc}' run a.s --devices {SHOT}; echo status $?; stty -a");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script]).current_dir(folder.path(""));
    let mut session = rexpect::session::spawn_command(shell, Some(120_000)).unwrap();
    session.exp_string(">").unwrap();
    session.send("d").and_then(|_| session.flush()).unwrap();
    session.exp_string("100").unwrap();
    session.send_control('c').unwrap();
    session.exp_string("status 130").unwrap();
    session.exp_string(" icanon").unwrap();
    assert_eq!(take_pixels(&folder)[1], [0, 0, b'd']);
}

#[test]
fn c_has_the_real_clock_wherever_there_is_one() {
    let text = "#include <mars.h>\n#include <stdio.h>\n#include <time.h>\nint main(void) {
        printf(\"%ld\\n\", time(NULL));
        mars_seed(42);
        for (int i = 0; i < 4; i++) printf(\"%d \", mars_random(i < 2 ? 10 : 64));
        clock_t before = clock();
        mars_note(60, 1, 0, 0);
        mars_sleep(30);
        return clock() - before < CLOCKS_PER_SEC / 50; }";
    let folder = Folder::with(&[("a.c", text)]);
    let now = || hirc_host::native::clock().as_secs();
    // The numbers are those of `new java.util.Random(42)`.
    let numbers = "0 3 43 3 ";
    for engine in [Engine::Sim, Engine::Vm, Engine::Mars, Engine::Qemu] {
        if installed(engine) {
            let (before, output) = (now(), folder.hirc(&format!("run a.c --on {engine}")).ok());
            let (time, rest) = output.split_once('\n').unwrap();
            assert!((before..=now()).contains(&time.parse().unwrap()), "{engine}: {time}");
            assert_eq!(rest, numbers);
        }
    }
    if installed(Engine::Spim) {
        let output = folder.hirc("run a.c --on spim").ends(70, "");
        assert!(output.starts_with(&format!("-1\n{numbers}")), "{output}");
    }
}

#[test]
fn c_is_told_which_device_an_engine_lacks() {
    let call = |call| format!("#include <mars.h>\nint main(void) {{ {call}; }}");
    let folder = Folder::with(&[
        ("key.c", &call("mars_key()")),
        ("open.c", &call("mars_open_display(8, 8)")),
    ]);
    folder.hirc("run key.c --on vm").ends(70, "mars_key needs");
    folder.hirc("run open.c --on vm").ends(70, "mars_open_display needs");
    folder.hirc("run open.c").ok();
}

#[test]
fn the_games_pass_their_cases_at_every_level() {
    let games = std::path::Path::new("examples/games").canonicalize().unwrap();
    let mut command = Folder::with(&[]).command("test --on sim,vm -O 0,1,2 .");
    command.current_dir(games);
    let shown = crate::Ran::of(command, "").ok();
    assert!(shown.ends_with("4 passed, 0 failed, 2 skipped\n"), "{shown}");
}

#[test]
fn a_case_gives_keys_and_expects_a_picture_of_a_game_that_never_exits() {
    // Each frame sleeps for an hour, and then counts itself in one pixel and puts any key in the other.
    let game = "li $a0, 3600000; li $v0, 32; syscall; addiu $s0, $s0, 1; sw $s0, 0($gp)
        lw $t0, 0xffff0000; beqz $t0, main; lw $t0, 0xffff0004; sw $t0, 4($gp); b main";
    let case = |keys| format!("keys = '{keys}'\nbitmap = '2x1@gp'\nstop_after = 5000000");
    let folder = Folder::with(&[("a.s", &assembly(game)), ("a.toml", &case("ab"))]);
    assert!(folder.hirc("test a.s").ends(1, "").contains("no NAME.png"));
    folder.hirc("test a.s --screenshot shot.png").ok();
    folder.write("a.png", std::fs::read(folder.path("shot.png")).unwrap());
    assert_eq!(take_pixels(&folder), [[0, 0, 5], [0, 0, b'b']]);
    folder.hirc("test a.s").ok();

    folder.write("a.toml", case("ac"));
    let shown = folder.hirc("test a.s").ends(1, "");
    for part in ["wrong picture", "1 of 2 pixels, first at column 1, row 0", "got: 0x000063"] {
        assert!(shown.contains(part), "{shown}");
    }
    folder.write("b.s", assembly(PAINT));
    folder.hirc(&format!("test a.s b.s {SHOT}")).ends(1, "");
    assert!(folder.path("shot-a.s.png").exists() && folder.path("shot-b.s.png").exists());
}

#[test]
fn a_test_names_the_device_that_it_lacks_and_has_no_real_clock() {
    let wait = "lw $t0, 0xffff0000; beqz $t0, main; lw $a0, 0xffff0004; li $v0, 11; syscall";
    let clock = "#include <mars.h>\n#include <stdio.h>\n#include <time.h>\nint main(void) {
        mars_time(); mars_sleep(90000); printf(\"%ld %ld %d\", time(NULL), clock(), mars_time()); }";
    let folder = Folder::with(&[("a.s", &assembly(wait)), ("a.in", "k"), ("a.out", "k")]);
    assert!(folder.hirc("test a.s --max-steps 1K").ends(1, "").contains("add --devices"));
    folder.hirc("test a.s --devices").ok();
    folder.write("b.c", clock);
    folder.write("b.out", "-1 -1 90000");
    folder.hirc("test b.c --on sim,vm").ok();
}

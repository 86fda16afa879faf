//! System calls, files and program arguments.

use std::fs;

use hirc_sim::{Config, FaultKind, FileAccess, Options, Outcome};

use crate::support::{
    Run, SHOW, SPIM, build, build_with, data_file, mars, output, output_of, run_with, with_machine,
};

/// `console.out` is what MARS prints for `console.s`.
#[test]
fn printing_and_random_numbers_are_those_of_mars() {
    let expected = fs::read_to_string(data_file("console.out")).unwrap();
    let program = build(&fs::read_to_string(data_file("console.s")).unwrap());
    assert_eq!(Run::of(&program, Config::default(), "").success(), expected);
    if let Some(mut mars) = mars() {
        assert_eq!(output_of(mars.arg(data_file("console.s"))), expected.as_bytes());
    }
}

#[test]
fn spim_prints_reals_as_c_does() {
    let print = |load: &str, call| {
        run_with(&format!("main: {load}\nli $v0, {call}\nsyscall\njr $ra"), &SPIM, "").success()
    };
    assert_eq!(print("li.s $f12, 0.1", 2), "0.10000000");
    for (value, text) in [
        ("0.1", "0.100000000000000006"),
        ("1.0", "1"),
        ("-0.0", "-0"),
        ("1e20", "1e+20"),
        ("1e-5", "1.00000000000000008e-05"),
    ] {
        assert_eq!(print(&format!("li.d $f12, {value}"), 3), text);
    }
}

#[test]
fn mars_wants_an_integer_alone_on_its_line_and_spim_takes_what_it_can() {
    let text = "main: li $v0, 5\nsyscall\nshow $v0\njr $ra";
    assert_eq!(run_with(text, &Options::default(), " +5 \r\n").success(), "5 ");
    for (input, on_spim) in [
        ("1 2 3\n", "1 "),
        ("12x", "12 "),
        ("\n", "0 "),
        ("", "0 "),
        ("2147483648", "-2147483648 "),
    ] {
        assert_eq!(run_with(text, &Options::default(), input).fault().kind, FaultKind::BadInput);
        assert_eq!(run_with(text, &SPIM, input).success(), on_spim);
    }
}

#[test]
fn mars_reads_whole_lines_and_spim_leaves_the_rest() {
    let text = ".data\nb: .space 8\n.text\nmain: la $a0, b\nli $a1, 4\nli $v0, 8\nsyscall\nli $v0, 4\nsyscall\n\
        li $v0, 12\nsyscall\nshow $v0\nli $v0, 7\nsyscall\nmov.d $f12, $f0\nli $v0, 3\nsyscall\njr $ra";
    assert_eq!(run_with(text, &Options::default(), "abcde\nxy\n2.5\n").success(), "abc120 2.5");
    assert_eq!(run_with(text, &Options::default(), "a\r\nxy\n2\n").success(), "a\n120 2.0");
    assert_eq!(run_with(text, &SPIM, "abcd2.5e\n").success(), "abc100 2.5");
}

#[test]
fn read_and_write_move_exact_bytes() {
    let text = "again: li $a0, 0\nmove $a1, $gp\nli $a2, 3\nli $v0, 14\nsyscall\n\
        move $a2, $v0\nli $a0, 2\nli $v0, 15\nsyscall\nbgtz $v0, again";
    let (outcome, output, error) =
        with_machine(&build(text), Config::default(), "ệ\0\r\nxy", |machine| machine.run());
    assert_eq!(
        (outcome, &output[..], &error[..]),
        (Outcome::Exit(0), &b""[..], "ệ\0\r\nxy".as_bytes())
    );
}

#[test]
fn the_heap_grows_by_whole_words() {
    let text = "main: li $a0, 5\nli $v0, 9\nsyscall\nshow $v0\nli $a0, 0\nli $v0, 9\nsyscall\nshow $v0\njr $ra";
    assert_eq!(output(text), format!("{} {} ", 0x1004_0000, 0x1004_0008));
    assert_eq!(run_with(text, &SPIM, "").success(), format!("{} {} ", 0x1002_0000, 0x1002_0008));
}

#[test]
fn arguments_start_with_the_programs_name_only_in_spim() {
    let text = format!("{SHOW}main: show $a0\nlw $a0, ($a1)\nli $v0, 4\nsyscall\njr $ra");
    let config = || Config { arguments: vec!["one".into(), "two".into()], ..Config::default() };
    assert_eq!(Run::of(&build(&text), config(), "").success(), "2 one");
    assert_eq!(Run::of(&build_with(&text, &SPIM), config(), "").success(), "3 test.s");
}

/// Opens `name`, prints the descriptor, and then makes system call `call` on it with two bytes of `data`.
fn use_file(name: &str, flags: u32, call: u32, files: FileAccess) -> String {
    let text = format!(
        "{SHOW}.data\nname: .asciiz {name:?}\ndata: .asciiz \"ok\"\n.text\nla $a0, name\nli $a1, {flags}\nli $v0, 13\nsyscall\n\
        move $s0, $v0\nshow $s0\nmove $a0, $s0\nla $a1, data\nli $a2, 2\nli $v0, {call}\nsyscall\nshow $v0\n\
        move $a0, $s0\nli $v0, 16\nsyscall\nla $a0, data\nli $v0, 4\nsyscall"
    );
    Run::of(&build(&text), Config { files, ..Config::default() }, "").success()
}

#[test]
fn files_open_with_the_flags_of_either_simulator() {
    let folder = tempfile::tempdir().unwrap();
    let within = || FileAccess::Within(folder.path().to_owned());
    for (flags, contents) in [(1, "ok"), (9, "okok"), (577, "ok"), (1089, "okok")] {
        assert_eq!(use_file("f", flags, 15, within()), "3 2 ok");
        assert_eq!(fs::read_to_string(folder.path().join("f")).unwrap(), contents);
    }
    fs::write(folder.path().join("f"), "x").unwrap();
    assert_eq!(use_file("f", 0, 14, within()), "3 1 xk");
    assert_eq!(use_file("missing", 0, 14, within()), "-1 -1 ok");
}

#[test]
fn files_outside_the_folder_stay_closed() {
    let outer = tempfile::tempdir().unwrap();
    let (inner, secret) = (outer.path().join("inner"), outer.path().join("secret"));
    fs::create_dir(&inner).unwrap();
    fs::write(&secret, "no").unwrap();
    #[cfg(unix)]
    for (link, target) in [("link", "../secret"), ("dangling", "../new"), ("up", "..")] {
        std::os::unix::fs::symlink(target, inner.join(link)).unwrap();
    }
    let secret = secret.to_str().unwrap();
    for name in ["../secret", "../new", "../inner/../secret", secret, "", "."]
        .into_iter()
        .chain(["link", "dangling", "up/new"].into_iter().filter(|_| cfg!(unix)))
    {
        assert_eq!(use_file(name, 1, 15, FileAccess::Within(inner.clone())), "-1 -1 ok", "{name}");
    }
    assert!(!outer.path().join("new").exists());
    assert_eq!(use_file(secret, 0, 14, FileAccess::Denied), "-1 -1 ok");
    assert_eq!(use_file(secret, 0, 14, FileAccess::Anywhere), "3 2 no");
}

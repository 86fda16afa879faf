//! Profiles, traces and snapshots.

use hirc_sim::{Class, Config, Outcome, Register, Weights};

use crate::support::{SHOW, build, with_machine};

#[test]
fn a_profile_sums_by_class_line_and_function() {
    let program = build(
        "main: li $s0, 1000
         loop: jal f
               addi $s0, $s0, -1
               bgt $s0, $zero, loop
               li $v0, 10; syscall
         f:    mul $t0, $s0, $s0; div $t0, $s0
               sw $t0, ($gp); lw $t0, ($gp)
               jr $ra",
    );
    with_machine(&program, Config { profile: true, ..Config::default() }, "", |machine| {
        machine.run();
        let profile = machine.profile().unwrap();
        assert_eq!(
            Class::ALL.map(|class| profile.count(class)),
            [1000, 1000, 1000, 1000, 1000, 2000, 2003]
        );
        assert_eq!((profile.instructions(), profile.cost(&Weights::default())), (9003, 43_003));
        let functions: Vec<_> = profile
            .by_function()
            .into_iter()
            .map(|(symbol, count)| (&symbol.name[..], count))
            .collect();
        assert_eq!(functions, [("f", 5000), ("main", 4003)]);
        let lines: Vec<_> =
            profile.by_line().into_iter().map(|(place, count)| (place.line, count)).collect();
        assert_eq!(
            lines,
            [(4, 2000), (6, 2000), (7, 2000), (2, 1000), (3, 1000), (8, 1000), (5, 2), (1, 1)]
        );
    });
}

#[test]
fn a_trace_has_a_line_for_each_real_instruction() {
    let mut log = Vec::new();
    let program = build("main: li $t0, -70000\nsw $t0, 4($gp)\nbltz $t0, out\nout: jr $ra");
    with_machine(&program, Config::default(), "", |machine| machine.trace(&mut log));
    let expected = "\
0x00400000  test.s:1         lui $at, 0xfffe              $at = 0xfffe0000 (-131072)
0x00400004  test.s:1         ori $t0, $at, 0xee90         $t0 = 0xfffeee90 (-70000)
0x00400008  test.s:2         sw $t0, 4($gp)               at 0x10008004
0x0040000c  test.s:3         bltz $t0, out
0x00400010  test.s:4         jr $ra
";
    assert_eq!(String::from_utf8(log).unwrap(), expected);
}

#[test]
fn a_rewound_run_reads_the_same_and_writes_nothing_twice() {
    let text = "main: li $v0, 5\nsyscall\nlw $t0, ($gp)\nadd $t0, $t0, $v0\nsw $t0, ($gp)\nshow $t0\n\
        li $v0, 41\nsyscall\nmove $s0, $a0\nblt $t0, 6, main\njr $ra";
    let program = build(&format!("{SHOW}{text}"));
    let ((), output, _) = with_machine(&program, Config::default(), "1\n2\n3\n", |machine| {
        let start = machine.snapshot(None);
        machine.run_to(20);
        let middle = machine.snapshot(Some(&start));
        assert_eq!(machine.run(), Outcome::Exit(0));
        let end = (machine.steps(), machine.register(Register::Integer(16)));
        for (snapshot, sum) in [(&middle, 1), (&start, 0)] {
            machine.restore(snapshot);
            assert_eq!((machine.steps(), machine.byte(0x1000_8000)), (snapshot.steps(), Some(sum)));
            assert_eq!(machine.run(), Outcome::Exit(0));
            assert_eq!((machine.steps(), machine.register(Register::Integer(16))), end);
        }
    });
    assert_eq!(output, b"1 3 6 ");
}

//! The infix translator and the abstract stack machine.

use hirc_courses::Setup;
use hirc_host::{Ending, Host, Limit, Limits, Pause};

use crate::harness::*;

fn postfix(text: &str) -> String {
    listing("infix", text, "postfix", O1)
}

fn stack(text: &str) -> String {
    listing("infix", text, "stack", O1).trim_end().replace('\n', ", ")
}

#[test]
fn postfix_forms_of_the_chapter() {
    assert_eq!(postfix("9 - 5 + 2"), "9 5 - 2 +\n");
    assert_eq!(postfix("(9-5)+2; 9-(5+2);"), "9 5 - 2 +\n9 5 2 + -\n");
    assert_eq!(postfix("9 - 5 - 2; 9+5*2; (9+5)*2"), "9 5 - 2 -\n9 5 2 * +\n9 5 + 2 *\n");
    assert_eq!(postfix("31 + 28 + 59"), "31 28 + 59 +\n");
    assert_eq!(postfix("a div b mod c / d"), "a b DIV c MOD d /\n");
    assert_eq!(postfix("count := count + increment"), "count count increment + :=\n");
    gives("infix", &[("9 - 5 + 2; 9-(5+2); 9+5*2; (9+5)*2; 31 + 28 + 59", "6\n2\n19\n28\n118\n")]);
}

#[test]
fn example_2_15() {
    assert_eq!(postfix("(5 + b) * c"), "5 b + c *\n");
    gives("infix", &[("b := 11; c := 7; (5 + b) * c", "112\n")]);
}

#[test]
fn example_2_16() {
    assert_eq!(
        stack("day := (1461 * y) div 4 + (153 * m + 2) div 5 + d"),
        "lvalue day, push 1461, rvalue y, *, push 4, div, push 153, rvalue m, *, push 2, +, \
         push 5, div, +, rvalue d, +, :="
    );
}

#[test]
fn figure_2_16() {
    assert_eq!(stack("IF a THEN b := 1"), "rvalue a, gofalse L1, lvalue b, push 1, :=, label L1");
    assert_eq!(
        stack("WHILE a DO b := 1"),
        "label L1, rvalue a, gofalse L2, lvalue b, push 1, :=, goto L1, label L2"
    );
}

#[test]
fn statements_of_the_exercises() {
    gives(
        "infix",
        &[
            ("i := 5; i := i + 1; i; begin end; ;", "6\n"),
            (
                "a := 7; b := 4; c := 3; t := (a mod b) * 1998 - (2000 * c + 100) div 4 + 1999; t",
                "6468\n",
            ),
            ("if 1 then if 0 then 1 else 2; if 0 then if 1 then 3 else 4", "2\n"),
            ("repeat i := i + 1; i until i = 2", "1\n2\n"),
            ("for i := 3 downto 2 do i; for i := 1 to 0 do i", "3\n2\n"),
            ("i := 2; for i := 1 to i do i", "1\n2\n"),
            ("for i := 2147483646 to 2147483647 do i", "2147483646\n2147483647\n"),
            (
                "for (i := 0; i < 2; i = i + 1) for (j = 0; j < 2; j := j + 1) i * 2 + j",
                "0\n1\n2\n3\n",
            ),
            (
                "not 1 < 0 and 2 or 0; -7 div 2; -7 mod 2; 2147483647 + 1",
                "1\n-3\n-1\n-2147483648\n",
            ),
            ("1; | 0 and 1 div 0", "1\n<2: division by zero>"),
            ("", ""),
        ],
    );
}

#[test]
fn listings_as_the_course_spells_them() {
    gives(
        "stack",
        &[
            (
                "L-value a | push -3 | := | Goto 1 | halt | Lable 1 | R-value a | copy | * | print",
                "9\n",
            ),
            ("push 1 | print | +", "1\n<3: stack underflow>"),
            ("lvalue a | push 1 | + | push 5 | :=", "<5: bad address>"),
            ("lvalue a | push 1 | + | push 5 | := | rvalue b | print", "5\n"),
            ("label top | push 1 | goto top", "<2: stack overflow>"),
            ("rvalue a | lvalue a | push 5 | := | print", "0\n"),
        ],
    );
}

#[test]
fn errors() {
    refuses(
        "infix",
        &[
            ("1 +\n", "1: expected an expression before the end of the file"),
            ("a := 1\nb := 2", "1: expected `;`, found `b`"),
            ("1 < 2 < 3", "1: comparisons cannot be chained"),
            ("begin 1 2 end", "1: expected `;` or `end`, found `2`"),
            ("for i := 1 until 3 do i", "1: expected `to` or `downto`, found `until`"),
            ("4294967296", "1: this number does not fit 32 bits"),
            ("12ab", "1: `12ab` is not a decimal number"),
            ("1 /* 2", "1: this comment has no `*/`"),
        ],
    );
    refuses(
        "stack",
        &[
            ("label done\ngoto dome", "2: unknown label `dome` (did you mean `done`?)"),
            ("label a\nlabel a", "2: label `a` is defined twice"),
            ("gofals a", "1: unknown instruction `gofals` (did you mean `gofalse`?)"),
            ("push 1 2", "1: expected the end of the line, found `2`"),
        ],
    );
}

#[test]
fn the_trace_shows_the_stack_and_the_variables() {
    assert_eq!(
        trace("infix", "a := 4", ""),
        ["1: lvalue a [0] a=0", "1: push 4 [0 4] a=0", "1: := [] a=4", "1: halt [] a=4"]
    );
}

#[test]
fn steps_are_counted_and_limited() {
    let program = load("infix", "while 1 do", O1);
    let mut machine = program.start(
        Host::new(Limits { steps: Some(9), ..Limits::DEFAULT }),
        Setup { count: true, trace: false },
    );
    assert_eq!(machine.run(5), Pause::Budget);
    assert_eq!(machine.run(5), Pause::Ended(Ending::Limit(Limit::Steps(9))));
    let counts = [("gofalse", 2), ("goto", 2), ("label", 3), ("push", 2)];
    assert_eq!(machine.counts(), counts.map(|(name, count)| (name.into(), count)).into());
}

#[test]
fn compiled_code_needs_no_memory() {
    let hir = load("infix", "for i := 1 to 9 do s := s + i; s", O1).lower().to_string();
    assert!(!hir.contains("load") && !hir.contains("store"), "{hir}");
}

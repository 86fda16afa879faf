//! NUIYAP, the model assembler and the model machine.

use hirc_courses::Options;

use crate::harness::*;

const START_UP: &str = "GETSP _MEMORY_SIZE SWAP SAVE _main CALL GETRV HALT \
    :_MEMORY_SIZE 0 :_PROGRAM_SIZE PROGRAM_SIZE ";

const POINT_AND_LINE: &str =
    "(struct Point (Point_x 1) (Point_y 1)) (struct Line (Line_start Point) (Line_end Point))";

/// The assembly after the start-up code, which must be there.
fn code(text: &str, options: Options) -> String {
    let text = listing("nuiyap", text, "model", Options { listing_only: true, ..options });
    words(&text).strip_prefix(START_UP).unwrap().to_string()
}

/// The assembly of statements, between the prologue and the epilogue.
fn statements(text: &str, options: Options) -> String {
    let code = code(&format!("(function f () {text})"), options);
    let code = code.strip_prefix(":_f GETFP GETSP SETFP ").unwrap();
    code.strip_suffix(":return_f GETFP SETSP SETFP JMP").unwrap().trim_end().to_string()
}

fn status(definitions: &str, value: &str) -> String {
    run("nuiyap", &format!("{definitions} (function main () (return {value}))"), "")
}

#[test]
fn gcd() {
    let gcd = |result| {
        format!(
            r#"(function gcd (x y) (var (rem 1))
                (while ((L y) "<>" 0) (rem "=" ((L x) "%" (L y))) (x "=" (L y)) (y "=" (L rem)))
                (return (L {result})))"#
        )
    };
    // As the lecture prints it, it returns the variable that has just become 0.
    assert_eq!(status(&gcd("y"), "(call gcd 84 36)"), "");
    assert_eq!(status(&gcd("x"), "(call gcd 84 36)"), "<12>");
}

#[test]
fn constants_and_structures() {
    let values = |definitions, names| code(&format!("{definitions} (var v \"=\" {names})"), O1);
    assert_eq!(values("(const SIZE \"=\" 100)", "SIZE (\"-\" (SIZE \"%\" 7))"), ":_v 100 -2");
    assert_eq!(
        values(POINT_AND_LINE, "Point Point_x Point_y Line Line_start Line_end"),
        ":_v 2 0 1 4 0 2"
    );
    let colour = r#"(struct Point (Point_x int) (Point_y int))
        (struct ColorPoint ("- " Point) (ColorPoint_color int))"#;
    assert_eq!(values(colour, "ColorPoint ColorPoint_color"), ":_v 3 2");
    let list =
        "(const int 1) (const ptr 1) (struct ListNode (ListNode_value int) (ListNode_next ptr))";
    assert_eq!(values(list, "ListNode ListNode_next"), ":_v 2 1");

    let line = format!("{POINT_AND_LINE} (var l Line \"=\" 5 6 7 8)");
    assert_eq!(status(&line, r#"(L ((l "+" Line_end) "+" Point_y))"#), "<8>");
    assert_eq!(status(&line, r#"(L (l "+" (Line_end "+" Point_y)))"#), "<8>");
}

#[test]
fn global_variables() {
    let text = r#"(var Counter 1) (var Items 5 "=" 1 2 3 4 5) (var rising Line "=" 0 0 10 10)
        (var result_array 4) (var Y 3 "=" 9)"#;
    assert_eq!(
        code(&format!("{POINT_AND_LINE} {text}"), O1),
        ":_Counter 0 :_Items 1 2 3 4 5 :_rising 0 0 10 10 :_result_array 0 0 0 0 :_Y 9 0 0"
    );
    let points = r#"(const SIZE 10) (struct Point (x 1) (y 1)) (var points (Point "*" SIZE))"#;
    assert_eq!(code(points, O1), format!(":_points{}", " 0".repeat(20)));
    assert_eq!(code(r#"(var pointers 2 "=" Counter gcd)"#, O1), ":_pointers _Counter _gcd");
    let primes = "2 3 5 7 11 13 17 19 23 29 31";
    assert_eq!(code(&format!("(var primes \"=\" {primes})"), O1), format!(":_primes {primes}"));
    assert_eq!(
        code("(var hello \"=\" 'Hello, World!' 0)", O1),
        ":_hello 72 101 108 108 111 44 32 87 111 114 108 100 33 0"
    );
}

#[test]
fn frames() {
    assert_eq!(
        code(
            r#"(function f (x y) (var (a 1) (b 3)) (b "=" (call g a (L y))) (return ("-" x)))"#,
            O1
        ),
        ":_f GETFP GETSP SETFP 4 PUSHN GETFP 4 SUB GETFP 3 ADD LOAD GETFP 1 SUB _g CALL GETRV SAVE \
         GETFP 2 ADD NEG SETRV return_f JMP :return_f GETFP SETSP SETFP 2 RETN"
    );
    assert_eq!(statements("(call g 1 2)", O1), "2 1 _g CALL GETRV DROP");
    assert_eq!(status(r#"(function f (x) (return ((L x) "*" (L x))))"#, "(call f 9)"), "<81>");
}

#[test]
fn the_stack_at_the_call_of_g() {
    let text = r#"(function f (x y z)
          (return (((L x) "*" (L x)) "+" (call g ((L y) "+" 1) ((L z) "+" 1)))))
        (function g (a b) (asm HALT))
        (function main () (call f 10 20 30))"#;
    let steps = trace("nuiyap", text, "");
    let call = steps.iter().rfind(|step| step.contains("CALL")).unwrap();
    let cells: Vec<_> = call.rsplit_once('[').unwrap().1.split(' ').collect();
    // The others are return addresses and old values of FP.
    assert!(matches!(cells[..], [_, "0", "30", "20", "10", _, _, "100", "31", "21", _]), "{call}");
}

#[test]
fn naive_conditions() {
    assert_eq!(
        statements(r#"(if ((1 "<" 2) and (not (TRUE or FALSE))) (asm 7) else (asm 8))"#, O0),
        "1 2 CMP and2 JLT if1_false JMP :and2 if1_false JMP :or3 if1_true JMP \
         :if1_true 7 if1_exit JMP :if1_false 8 :if1_exit"
    );
    assert_eq!(
        statements(r#"(while (1 "≥" 0) (asm 7))"#, O0),
        ":while1_loop 1 0 CMP while1_true JGE while1_exit JMP :while1_true 7 while1_loop JMP :while1_exit"
    );
}

#[test]
fn fall_through_conditions() {
    assert_eq!(
        statements("(while TRUE (asm 7))", O1),
        ":while1_loop 7 while1_loop JMP :while1_exit"
    );
    for (condition, expected) in [
        ("FALSE", "if1_exit JMP"),
        (r#"(1 "<" 2)"#, "1 2 CMP if1_exit JGE"),
        (r#"(1 "≤" 0)"#, "1 if1_exit JGT"),
        (r#"((1 "=" 0) and (2 "==" 0))"#, "1 if1_exit JNE 2 if1_exit JNE"),
        (r#"((1 "=" 0) or (2 ">" 0))"#, "1 or2 JEQ 2 if1_exit JLE :or2"),
        (r#"(not ((1 "<=" 0) or (not (2 ">=" 0))))"#, "1 if1_exit JLE 2 if1_exit JLT"),
        (r#"(not ((1 "<>" 0) and (not FALSE)))"#, "1 or2 JEQ if1_exit JMP :or2"),
    ] {
        assert_eq!(statements(&format!("(if {condition})"), O1), format!("{expected} :if1_exit"));
    }
}

#[test]
fn the_run_time_functions() {
    let lecture = "(function in () (return (asm IN)))
        (function out (char) (asm GETFP 2 ADD LOAD OUT))
        (function getFP () (return (asm GETFP)))
        (function halt (code) (asm GETFP 2 ADD LOAD HALT))";
    let main = r#"(function main () (call out (call in))
        (call halt ((L MEMORY_SIZE) "-" (call getFP))))"#;
    assert_eq!(run("nuiyap", &format!("{lecture} {main}"), "x"), "x<5>");
    assert_eq!(run("nuiyap", main, "x"), "x<5>");
}

#[test]
fn expressions() {
    assert_eq!(status("(function f () (return 7)) (function g () (call f))", "(call g)"), "<7>");
    assert_eq!(status("(var t \"=\" f) (function f (a) (return (L a)))", "(call (L t) 3)"), "<3>");
    assert_eq!(status("(const N -3)", r#"((("~" N) "|" 'A') "&" 127)"#), "<67>");
    assert_eq!(status("", r#"(-2147483648 "/" -268435456)"#), "<8>");
    assert_eq!(status("(var a 1)", r#"((a "=" 4) "+" (L a))"#), "<8>");
    let nested = r#"(let ((a 1)) (a "=" 2) (block ((a 2)) (a "=" 5))
        ((L a) "*" (let ((b 1)) (b "=" 3) (L b))))"#;
    assert_eq!(status("", nested), "<6>");
    let early = r#"(const x 9) (function f (x) (block ((b 3)) (return (L x))))"#;
    assert_eq!(status(early, "\n* a comment (\n/* ) */ (call f 4)"), "<4>");
}

#[test]
fn every_instruction() {
    gives(
        "model",
        &[
            ("7 2 SUB 3 MUL 4 ADD 2 DIV 5 MOD NEG NEG HALT", "<4>"),
            ("12 10 BITAND 1 BITOR 4 LSHIFT BITNOT 1 RSHIFT BITNOT HALT", "<72>"),
            ("65 66 67 ROT OVER SWAP DUP OUT OUT OUT OUT OUT 0 HALT", "AACCB"),
            ("5 6 7 8 DROP 2 DROPN 3 PUSHN HALT", "<2>"),
            ("a-b 9 SAVE a-b LOAD HALT :a-b -1", "<9>"),
            ("GETIP 5 ADD SETIP 1 HALT 2 HALT", "<2>"),
            ("GETSP GETSP SUB HALT", "<1>"),
            ("5 GETSP 6 7 ROT SETSP SETFP GETFP SETRV GETRV HALT", "<5>"),
            ("1 2 CMP a JLT 1 HALT :a 0 b JGT 0 b JNE 0 c JLE :b 2 HALT :c 3 HALT", "<3>"),
            ("1 2 3 f CALL HALT :f 2 RETN", "<1>"),
            ("IN HALT", "<255>"),
            ("PROGRAM_SIZE 256 -2 -40 ; codes", "<4>"),
        ],
    );
}

#[test]
fn run_time_errors() {
    gives(
        "model",
        &[
            ("65 OUT | 1 ADD", "A<2: stack underflow>"),
            (":a 1 a JMP", "<1: stack overflow>"),
            ("255 LOAD", "<1: bad address>"),
            ("131072 1 SAVE", "<1: bad address>"),
            ("1 0 | DIV", "<2: division by zero>"),
            ("1 NEG PUSHN", "<1: negative count of words>"),
            ("0 JMP", "<1: jump outside the program>"),
            ("1 | -41", "<2: unknown instruction>"),
            ("1 DROP", "<1: ran past the end of the program>"),
        ],
    );
}

#[test]
fn only_the_machine_runs_code_that_changes() {
    let program = load("model", "a 7 SAVE :a 1 HALT", O1);
    assert_eq!(on_machine(&*program, "", 99).unwrap(), "<7>");
    assert_eq!(as_hir(&*program, ""), "<1: store into code>");
}

#[test]
fn errors() {
    let main = |code: &str| format!("(function main () {code})");
    for (code, expected) in [
        ("(call prnt)(call halt 1)", "1: unknown name `prnt`"),
        (r#"(return (1 "~" 2))"#, "1: `\"~\"` takes one operand, as its instruction BITNOT does"),
        ("(whle TRUE)", "1: expected a statement, found `(whle ...)` (did you mean `while`?)"),
        ("(if 1)", "1: expected a condition"),
        (r#"(return (1 "<" 2))"#, "1: expected an expression"),
        ("(return)", "1: expected `(return value)`"),
        ("(var (a 1) (a 1))", "1: `a` is declared twice"),
        ("(asm \"; x\")", "1: expected a number, an instruction, a label or `:label`, found `; x`"),
        ("(asm nowhere JMP)", "1: unknown label `nowhere`"),
        ("\n(return 1", "1: this `(` has no `)`"),
    ] {
        refuses("nuiyap", &[(&main(code), expected)]);
    }
    refuses(
        "nuiyap",
        &[
            ("(var a 1)", "1: the program has no function `main`"),
            ("(struct A (x 1))\n(struct B (x 1))", "2: name `x` is defined twice"),
            ("(var a 1) (var b a)", "1: `a` is not a constant"),
            ("(const a (1 \"/\" 0))", "1: division by zero"),
            ("(var a 1 \"=\" 1 2)", "1: too many values for a size of 1"),
            ("(var a 2000000000)", "1: the program does not fit a memory of 131072 words"),
            ("(class A ())", "1: expected a definition, found `(class ...)`"),
        ],
    );
    refuses(
        "model",
        &[
            ("1 HALD", "1: unknown label `HALD` (did you mean `HALT`?)"),
            (":a 1\n:a", "2: label `a` is defined twice"),
            (":ADD", "1: `ADD` is built in"),
            (":a a+1", "1: expected white space, found `+1`"),
        ],
    );
    let (program, warnings) = try_load("nuiyap", &main("(call out 1 2)"), O1);
    assert!(program.is_some() && warnings[0].starts_with("1: `out` takes 1 argument, not 2"));
}

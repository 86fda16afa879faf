//! The parser, the printer and the verifier, through text.

use hirc_hir::{Const, InstKind, Operand, Program, parse};
use hirc_source::{Diagnostics, Sources};
use proptest::prelude::*;

/// Every instruction and declaration, as the printer writes them.
const EVERYTHING: &str = include_str!("everything.hir");

/// The program, and each diagnostic as `line: message`.
fn read(text: &str) -> (Option<Program>, Vec<String>) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("test.hir", text);
    let program = parse(&sources, file, &mut diagnostics);
    assert_eq!(program.is_none(), diagnostics.has_errors());
    let messages = diagnostics.iter().map(|diagnostic| {
        diagnostic.render(&sources);
        let line = diagnostic.span.map_or(0, |span| sources.loc(span).line);
        format!("{line}: {}", diagnostic.message)
    });
    (program, messages.collect())
}

fn program(text: &str) -> Program {
    let (program, messages) = read(text);
    program.unwrap_or_else(|| panic!("{messages:?}"))
}

/// A program whose `main` has `body`, from line 4 on, with `;` for line ends.
fn in_main(body: &str) -> String {
    let rest = "func two\nfunci 0, 0\nretf two, %1\nefunc two";
    format!("entry main, 1\nfunc main\nfunci 1, 1\n{}\nefunc main\n{rest}", body.replace(';', "\n"))
}

#[test]
fn everything_prints_as_it_was_read() {
    assert_eq!(program(EVERYTHING).to_string(), EVERYTHING);
}

#[test]
fn loose_layout_is_read() {
    let text = "# a comment\nstr \"#\\x41\\101\\'\"\nentry\u{A0}main ,0\nfunc main\nfunc 1, 0\n\t~0 :\n\
        move @0_a,+1 # set\n\nmove @0_b, -1\nefunc main";
    let tidy = "str \"#AA'\"\n\nentry main, 0\n\nfunc main\nfunci 1, 0\n~0:\n    move @0_a, 1\n    \
        move @0_a, -1\nefunc main\n";
    assert_eq!(program(text).to_string(), tidy);
}

#[test]
fn a_library_has_globals_in_place_of_entry() {
    let text = "globals 2\n\nfunc f\nfunci 0, 0\n    retf f, $1\nefunc f\n";
    assert_eq!(program(text).entry, None);
    assert_eq!(program(text).to_string(), text);
}

#[test]
fn faults_in_a_function_are_named() {
    for (body, expected) in [
        ("mul &0, 1, 2", "4: unknown instruction `mul`"),
        ("add &0, 1", "4: too few operands for `add`"),
        ("move &0, 1, 2", "4: too many operands for `move`"),
        ("move &0 1", "4: expected `,`, found `1`"),
        ("move 1, 1", "4: expected a variable, such as `@0` or `&0`, found `1`"),
        ("move @1, 1", "4: `@1` is not declared"),
        ("move $1, 1", "4: `$1` is not declared"),
        ("write ?0", "4: `?0` is not declared"),
        ("write 2147483648", "4: `2147483648` does not fit in 32 bits"),
        ("write –1", "4: unexpected en dash `–` (U+2013)"),
        ("jump ~1", "4: there is no label `~1` in `main`"),
        ("~1:;~1:", "5: the label `~1` is defined twice in `main`"),
        ("ret two", "4: expected the name of this function, `main`, found `two`"),
        ("call tow, 0", "4: unknown function `tow`"),
        ("arg 1, 0;call two, 1", "5: too few arguments: `two` needs 2, but gets 1"),
        ("call two, 2", "4: the call's count of arguments is 2, but its `arg` lines give 0"),
        ("arg 1, 1;arg 1, 0;call two, 2", "4: argument 0 must come next, not 1"),
        ("arg 1, 0;~0:", "4: this `arg` has no call before the next label, jump or return"),
        ("arg 1, 0;arg 1L, 1;call two, 2", "6: argument 1 of `two` must be i32, not i64"),
        ("arg 1, 0;callf &0, .exit, 1", "5: `.exit` returns no value"),
        ("add &0, 1, 1.0", "4: in `add &0, 1, 1.0`, `1.0` must be i32, but is f64"),
        ("var &0, f32;mod &0, &0, &0", "5: in `mod &0, &0, &0`, `&0` must be an integer"),
        ("argb 8, 0, 4, 4;arg 1, 1;call two, 2", "6: the `argb` lines do not match the `byvalue`"),
        ("argb 8, 0, 0, 4;call &0, 1", "5: the blocks passed by value must each take a byte"),
        ("byvalue &0, 4, 4", "4: expected a parameter, such as `%0`, found `&0`"),
        ("vastart &0", "4: `vastart` in `main`, which is not variadic"),
        ("write %0", "2: `main` is the entry function, so it cannot have parameters"),
        ("slot !0, 4, 3", "2: the alignment 3 is not 1, 2, 4 or 8"),
    ] {
        let (program, messages) = read(&in_main(body));
        assert!(program.is_none() && messages[0].starts_with(expected), "{body}: {messages:?}");
    }
}

#[test]
fn faults_in_declarations_are_named() {
    for (text, expected) in [
        ("func f;funci 0, 0;efunc f", "1: the program has no `entry`"),
        ("entry f, 0;func f;funci 0, 0", "2: the function `f` has no `efunc f`"),
        ("entry f, 0;func f;efunc f", "3: expected `funci locals, temporaries`, found `efunc`"),
        ("entry f, 2000000000", "1: a program has at most 4194304 variables"),
        ("globals 0;extern f;extern f", "3: `f` is defined twice"),
        ("globals 0;data d, 2, 4;word 1", "2: `d` has 4 bytes of items, but its size is 2"),
        (
            "globals 0;data d, 8, 4;half 1;word 1",
            "2: the item at offset 2 of `d` is not aligned to 4",
        ),
        ("str \"a\\q\"", "1: invalid escape `\\q` in the string"),
        ("str “a”", "1: unexpected curly double quote `“` (U+201C)"),
    ] {
        assert_eq!(read(&text.replace(';', "\n")).1[0], expected);
    }
}

#[test]
fn a_gap_between_arg_and_call_is_only_a_warning() {
    let (program, messages) = read(&in_main("arg 1, 0;move &0, 2;arg &0, 1;call two, 2"));
    assert!(program.is_some());
    assert_eq!(messages, ["5: this stands between an `arg` and its call"]);
}

proptest! {
    #[test]
    fn constants_survive_the_round_trip(bits: u64, exponent: bool) {
        let (wide, narrow) = if exponent { (0x7FF << 52, 0xFF << 23) } else { (0, 0) };
        let floats = [Const::F64(bits | wide), Const::F32(bits as u32 | narrow)];
        for constant in floats.into_iter().chain([Const::I64(bits as i64), Const::I32(bits as i32)]) {
            let program = program(&in_main(&format!("conv &0, {constant}")));
            let inst = &program.functions.values().next().unwrap().body[0];
            let same = matches!(inst.kind, InstKind::Unary { src, .. } if src == Operand::Const(constant));
            prop_assert!(same, "{}", constant);
        }
    }

    #[test]
    fn strings_survive_the_round_trip(bytes: Vec<u8>, text: String) {
        let mut original = program("globals 0");
        original.strings = vec![bytes, text.into_bytes()].into();
        prop_assert_eq!(program(&original.to_string()).strings, original.strings);
    }

    #[test]
    fn mutated_programs_never_panic(edits in prop::collection::vec((any::<usize>(), any::<usize>(), "\\PC{0,2}", any::<bool>()), 1..4)) {
        let mut words: Vec<_> = EVERYTHING.split_inclusive([' ', '\n']).map(String::from).collect();
        for (to, from, noise, swap) in edits {
            let (to, from) = (to % words.len(), from % words.len());
            words[to] = if swap { words[from].clone() } else { noise };
        }
        if let (Some(accepted), _) = read(&words.concat()) {
            let text = accepted.to_string();
            prop_assert_eq!(program(&text).to_string(), text);
        }
    }
}

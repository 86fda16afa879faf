//! Input that is deep, wide or explosive compiles up to each limit, and is refused past it.

mod common;

fn messages(text: &str) -> String {
    messages_of("a.c", text)
}

fn messages_of(name: &str, text: &str) -> String {
    let options = hirc_c::Options { warnings: hirc_c::Warnings::None, ..Default::default() };
    let outcome = common::compile(&[(name, text.as_bytes())], &options);
    assert_eq!(outcome.program.is_some(), outcome.messages.is_empty());
    outcome.messages.lines().next().unwrap_or("").to_string()
}

/// A program, as its start, what opens a level, the middle, what closes a level, and its end.
const NESTINGS: [[&str; 5]; 17] = [
    ["int f(int x) { return ", "(", "x", ")", "; }"],
    ["int f(int x) { return ", "- ", "x", "", "; }"],
    ["int f(int x) { return ", "(char)", "x", "", "; }"],
    ["int f(int x) { return ", "", "x", " + x", "; }"],
    ["int f(int x) { return ", "", "x", " && x", "; }"],
    ["int f(int x) { return ", "x = ", "x", "", "; }"],
    ["int f(int x) { return ", "x ? x : ", "x", "", "; }"],
    ["int f(int x) { return ", "f(", "x", ")", "; }"],
    ["int f(int *x) { return ", "x[", "0", "]", "; }"],
    ["int f(int x) { return ", "sizeof ", "x", "", "; }"],
    ["void f(int x) { cout", "", "", " << x", "; }"],
    ["void f(int x) { while (cin", "", "", " >> x", "); }"],
    ["void f(int x) ", "{", "", "}", ""],
    ["void f(int x) { ", "if (x) x++; else ", ";", "", "}"],
    ["void f(int x) { ", "for (;;) ", ";", "", "}"],
    ["int ", "(", "x", ")", ";"],
    ["int x = ", "{", "1", "}", ";"],
];

fn nest([start, open, middle, close, end]: [&str; 5], depth: usize) -> String {
    [start, &open.repeat(depth), middle, &close.repeat(depth), end].concat()
}

#[test]
fn nesting_compiles_up_to_the_limit() {
    for shape in NESTINGS {
        assert_eq!(messages(&nest(shape, 9_990)), "", "{shape:?}");
    }
}

#[test]
fn nesting_is_refused_past_the_limit() {
    let others = [
        ["#if ", "!", "1", "", "\n#endif"],
        ["#if ", "", "1", "+1", "\n#endif"],
        ["", "struct {", "int x;", "} x;", ""],
        ["void f(", "void (", "", ")", ");"],
        ["", "typeof(", "int", ")", " x;"],
        ["int f() { return ", "({", "1", ";})", "; }"],
        ["int f() { return ", "printf(\"%d\", ", "1", ")", "; }"],
        ["int f(int x) { return ", "x += f(", "1", ")", "; }"],
        ["int x = ", "sizeof(int[", "1", "])", ";"],
        ["int f() { return ", "(int){", "1", "}", "; }"],
    ];
    for shape in NESTINGS.into_iter().chain(others) {
        assert!(messages(&nest(shape, 10_010)).contains("nests more than"), "{shape:?}");
    }
}

#[test]
fn cpp_nests_as_far_and_no_further() {
    for shape in [
        ["int f(int x) { return ", "f(", "x", ")", "; }"],
        ["int f(int x) { return ", "int(", "x", ")", "; }"],
        ["int f(int x) { return ", "static_cast<int>(", "x", ")", "; }"],
        ["int f(int x) { return ", "max(x, ", "x", ")", "; }"],
        ["int f(int x) { return ", "x ? x : ", "x", "", "; }"],
        ["int &f(int &x) { return ", "x ? x : ", "x", "", "; }"],
        ["void f(int x) { ", "++", "x", "", "; }"],
        ["void f(ostream &out) { out", "", "", " << 1", "; }"],
        ["void f(int x) { cin", "", "", " >> x", "; }"],
        ["void f() { cout", "", "", ".put(1)", "; }"],
        ["enum E {A}; E operator+(E, E) { return A", "", "", " + A", "; }"],
    ] {
        assert_eq!(messages_of("a.cpp", &nest(shape, 4_990)), "", "{shape:?}");
        assert!(messages_of("a.cpp", &nest(shape, 10_010)).contains("nests more"), "{shape:?}");
    }
    for shape in [
        ["int x = ", "*new int(", "1", ")", ";"],
        ["int x = ", "int{", "1", "}", ";"],
        ["int f(int) { return ", "f({", "1", "})", "; }"],
        ["void f() { ", "if (int x = 1) ", ";", "", "}"],
        ["int a[1]; void f() { ", "for (int x : a) ", ";", "", "}"],
        ["", "decltype(sizeof(", "int", "))", " x;"],
        ["", "enum E : ", "int", " {A}", ";"],
    ] {
        assert!(messages_of("a.cpp", &nest(shape, 10_010)).contains("nests more"), "{shape:?}");
    }
}

/// Definitions that each use the one before.
fn chain(first: &str, link: &str, count: usize, last: &str) -> String {
    let link =
        |n: usize| link.replace("NEXT", &format!("n{}", n + 1)).replace("THIS", &format!("n{n}"));
    let last = last.replace("THIS", &format!("n{count}"));
    format!("{first}\n{}{last}", (0..count).map(|n| link(n) + "\n").collect::<String>())
}

#[test]
fn explosions_are_refused() {
    for (text, message) in [
        (chain("#define n0", "#define NEXT THIS THIS", 40, "THIS"), "macros expand to more than"),
        (
            chain("#define n0(x) x", "#define NEXT(x) THIS(x##x)", 40, "THIS(a)"),
            "macros expand to more than",
        ),
        (nest(["#define f(x) x\n", "f(", "1", ")", ""], 1_100), "macro calls nest more than"),
        (chain("typedef int n0;", "typedef THIS *NEXT;", 1_100, ""), "type nests more than"),
        (
            chain("typedef int n0;", "typedef struct { THIS x; } NEXT;", 1_100, ""),
            "type nests more than",
        ),
        (
            chain("typedef int n0;", "typedef struct { THIS x, y; } NEXT;", 40, ""),
            "larger than 1024 MiB",
        ),
        ("int a[1 << 29];".into(), "larger than 1024 MiB"),
        ("int a[] = { [1 << 29] = 1 };".into(), "larger than 1024 MiB"),
        ("char a[1 << 30], b;".into(), "together exceed"),
        ("void f() { char a[1 << 29], b[1 << 29], c[1]; }".into(), "variables exceed"),
        ("char a[] = { [0 ... 1 << 29] = 1 };".into(), "ranges fill more than"),
        (
            "struct s { char a[1 << 29]; }; void f(struct s x) {}".into(),
            "cannot be passed by value",
        ),
    ] {
        let first = messages(&text);
        assert!(first.contains(message), "expected `{message}`, found `{first}`");
    }
}

#[test]
fn long_chains_and_shared_types_are_no_burden() {
    assert_eq!(messages(&chain("#define n0 int", "#define NEXT THIS", 20_000, "THIS x;")), "");
    assert_eq!(
        messages(&chain(
            "struct n0;",
            "struct NEXT { struct THIS *p; };",
            20_000,
            "struct THIS x;"
        )),
        ""
    );
    let twins = chain(
        "typedef int (*n0a)[], (*n0b)[1];",
        "typedef int (*NEXTa)(THISa, THISa), (*NEXTb)(THISb, THISb);",
        100,
        "THISa x; THISb x;",
    );
    assert_eq!(messages(&twins), "");
}

#[test]
fn errors_stop_at_a_hundred() {
    let text = nest(["void f() {", "f(1)(2);", "", "", "}"], 5_000);
    let messages = common::compile(&[("a.c", text.as_bytes())], &Default::default()).messages;
    assert_eq!(messages.matches("error:").count(), 101);
    assert!(messages.contains("too many errors"));
}

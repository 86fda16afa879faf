//! Programs of several files, includes, options, and text as people save it.

mod common;

use common::compile;
use hirc_c::{Assembly, MacroOption, Options, Warnings};

fn listing(files: &[(&str, &[u8])], options: &Options) -> String {
    let outcome = compile(files, options);
    outcome.program.unwrap_or_else(|| panic!("{}", outcome.messages)).to_string()
}

fn plain(text: &[u8]) -> String {
    listing(&[("a.c", text)], &Options::default())
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

fn with_assembly(defines: &[&str], needs: &[&str]) -> Options {
    let list = |names: &[&str]| names.iter().map(|name| name.to_string()).collect();
    Options {
        assembly: Some(Assembly { defines: list(defines), needs: list(needs) }),
        ..Options::default()
    }
}

#[test]
fn statics_of_different_files_stay_apart() {
    let a = b"static int f(void) { return 1; } int g(void); int main() { return f() + g(); }";
    let b = b"static int f(void) { return 2; } int g(void) { return f(); }";
    let text = listing(&[("a.c", a), ("b.c", b)], &Options::default());
    assert_has(&text, "retf f, 1");
    assert_has(&text, "retf f.1, 2");
    assert_has(&text, "callf &0, f.1, 0");
}

#[test]
fn files_that_disagree_are_refused() {
    for (user, definer, message) in [
        (
            "int f(); int main() { return f(1); }",
            "int f(int a, int b) { return a; }",
            "is given 1 argument",
        ),
        ("int main() { return f(1); }", "int f(double a) { return a; }", "is given `int`"),
        ("int main() { return f(); }", "double f(void) { return 1; }", "is taken to return `int`"),
        ("extern int *p; int main() { return *p; }", "int p[2];", "is used as `int *`"),
        ("extern int f; int main() { return f; }", "int f(void) { return 0; }", "is used as `int`"),
        ("int n = 1; int main() { return n; }", "int n = 2;", "`n` is defined twice"),
        (
            "int f(void); int main() { return f(); }",
            "static int f(void) { return 0; }",
            "never defined",
        ),
    ] {
        let outcome =
            compile(&[("a.c", user.as_bytes()), ("b.c", definer.as_bytes())], &Options::default());
        assert!(outcome.program.is_none(), "{user}");
        assert_has(&outcome.messages, message);
    }
}

#[test]
fn a_header_may_define_inline_functions_and_uninitialised_variables() {
    let header = "int shared; inline int twice(int n) { return 2 * n; }";
    let (a, b) = (
        format!("{header} int main() {{ return twice(shared); }}"),
        format!("{header} int shared = 4;"),
    );
    let text = listing(&[("a.c", a.as_bytes()), ("b.c", b.as_bytes())], &Options::default());
    assert_has(&text, "entry main, 1");
    assert_has(&text, "move $0_shared, 4");
}

#[test]
fn an_array_of_another_file_keeps_its_length() {
    let user = b"extern char a[]; int at(int i) { return a[i]; }";
    assert_has(
        &listing(&[("a.c", user), ("b.c", b"char a[7];")], &Options::default()),
        "bound %0_i, 7",
    );
}

#[test]
fn assembly_defines_what_c_only_declares() {
    let text = b"int abs(int), total; static int loop(void) { return 1; } int main() { return abs(loop()); }";
    let program =
        compile(&[("a.c", text)], &with_assembly(&["abs", "loop"], &["total"])).program.unwrap();
    assert_eq!(program.externs.values().map(|it| &it.name[..]).collect::<Vec<_>>(), ["abs"]);
    assert_eq!(
        program.data.values().map(|it| (&it.name[..], it.private)).collect::<Vec<_>>(),
        [("total", false)]
    );
    assert_eq!(
        program.functions.values().map(|it| &it.name[..]).collect::<Vec<_>>(),
        ["loop.1", "main"]
    );
}

#[test]
fn assembly_alone_gets_the_library_functions_that_it_needs() {
    let program = compile(&[], &with_assembly(&["main"], &["strdup", "nothing"])).program.unwrap();
    let public: Vec<_> =
        program.functions.values().filter(|it| !it.private).map(|it| &it.name[..]).collect();
    assert_eq!(public, ["strdup"]);
    assert!(program.entry.is_none() && program.functions.values().all(|it| it.library));
}

#[test]
fn the_library_allocates_with_the_users_malloc() {
    let text = plain(
        b"#include <string.h>
        void *malloc(size_t size) { static char pool[64]; return pool; }
        int main() { return *strdup(\"a\"); }",
    );
    assert!(!text.contains(".sbrk") && !text.contains("malloc.1"), "{text}");
}

#[test]
fn includes_are_found_beside_the_file_then_by_option() {
    let headers = [
        ("near.h", "#pragma once\nenum { NEAR = 1 };"),
        ("more/near.h", "#error not this one"),
        ("more/far.h", "#include \"../near.h\"\n#define FAR 20"),
        ("more/empty.h", ""),
        ("forced.h", "#define FORCED (300 * GIVEN)"),
    ];
    let macros = ["GIVEN", "GONE=1", "SUM(a,b)=a+b"].map(|it| MacroOption::Define(it.into()));
    let options = Options {
        include_dirs: vec!["more".into()],
        forced_includes: vec!["forced.h".into()],
        macros: macros.into_iter().chain([MacroOption::Undefine("GONE".into())]).collect(),
        ..Options::default()
    };
    let text = b"#include \"near.h\"\n#define HEADER <far.h>\n#include HEADER\n#include <empty.h>
        #ifndef GONE\nint main() { return SUM(NEAR, FAR) + FORCED; }\n#endif";
    let mut files = headers.map(|(name, text)| (name, text.as_bytes())).to_vec();
    files.push(("a.c", text));
    assert_has(&listing(&files, &options), "retf main, 321");
}

#[test]
fn includes_without_end_are_refused() {
    let message = |header: &str| {
        compile(&[("a.c", b"#include \"h.h\""), ("h.h", header.as_bytes())], &Options::default())
            .messages
    };
    assert_has(&message("#include \"h.h\""), "nests more than 200 deep");
    let padding = format!("/*{}*/\n", " ".repeat(1 << 20));
    assert_has(&message(&(padding + "#include \"h.h\"")), "MiB of text is included");
}

#[test]
fn warnings_follow_their_level() {
    let text = b"static int spare; int main() { int unused; }";
    let count = |warnings| {
        compile(&[("a.c", text)], &Options { warnings, ..Options::default() })
            .messages
            .matches("warning:")
            .count()
    };
    assert_eq!([Warnings::None, Warnings::Default, Warnings::All].map(count), [0, 1, 2]);
}

#[test]
fn a_shift_jis_comment_that_ends_in_a_backslash_byte_keeps_the_next_line() {
    assert_eq!(
        plain(b"int main() { // \x95\x5C\nreturn 3;\n}"),
        plain(b"int main() { return 3; }")
    );
    // In UTF-8 the backslash is a character of its own, and joins the lines.
    assert_eq!(plain("int main() { // é\\\nreturn 3;\n}".as_bytes()), plain(b"int main() {}"));
}

#[test]
fn odd_spaces_and_split_tokens_mean_nothing() {
    let odd = "int\u{A0}ma\\\nin()\u{3000}<% ret\\ \r\nurn\u{200B} 3; %>";
    assert_eq!(plain(odd.as_bytes()), plain(b"int main() { return 3; }"));
}

#[test]
fn bytes_in_strings_pass_through() {
    let outcome = compile(
        &[("a.c", b"void main() { cout << \"caf\xE9 \xC3\xA9 \\u00e9\"; }")],
        &Options::default(),
    );
    assert_eq!(
        outcome.program.unwrap().strings.values().next().unwrap(),
        b"caf\xE9 \xC3\xA9 \xC3\xA9"
    );
}

#[test]
fn names_beyond_ascii_get_plain_spellings() {
    assert_has(&plain("int tổng(int $) { return $; }".as_bytes()), "retf t_u1ED5ng, %0__u0024");
}

#[test]
fn the_debugger_learns_each_variable_and_its_scope() {
    use hirc_hir::debug::{SourceType, Storage};
    let text = b"struct Node { struct Node *next; char tag : 3; } root;
        int main() {
            for (int i = 0; i < 2; i++) {
                int list[3] = { i };
            }
        }";
    let debug = compile(&[("a.c", text)], &Options::default()).program.unwrap().debug;
    let [root, i, list] = &debug.variables[..] else { panic!("{:?}", debug.variables) };
    let SourceType::Record { size: 8, fields } = &debug.types[root.ty] else { panic!("{root:?}") };
    assert_eq!(debug.types[fields[0].ty], SourceType::Pointer(root.ty));
    assert_eq!((fields[1].offset, fields[1].bits), (4, Some((0, 3))));
    let lines = [root, i, list].map(|variable| variable.scope.clone().map(|scope| scope.1));
    assert_eq!(lines, [None, Some(3..=5), Some(4..=5)]);
    assert_eq!(debug.types[list.ty], SourceType::Array { element: i.ty, length: Some(3) });
    assert!(matches!(
        [root, i, list].map(|it| it.storage),
        [Storage::Data(_), Storage::Value(_), Storage::Behind(_)]
    ));
}

/// The library's headers stay declared for its later files, so no file's own names may clash with any.
#[test]
fn every_file_of_the_library_compiles_after_every_other() {
    let mut needs: Vec<String> = hirc_support::libc::defined_names().map(String::from).collect();
    for _ in ["forwards", "backwards"] {
        let assembly = Some(hirc_c::Assembly { needs: needs.clone(), defines: vec![] });
        let outcome = compile(&[], &Options { assembly, ..Options::default() });
        assert_eq!(outcome.messages, "");
        assert!(outcome.program.unwrap().functions.len() > needs.len() / 2);
        needs.reverse();
    }
}

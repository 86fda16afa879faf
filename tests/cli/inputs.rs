//! Files as people save them, and what is said about files that cannot be used.

use std::io::Write;

use goldenfile::Mint;

use crate::{FACT_C, FACT_HIR, FACT_OF_5, Folder, assembly};

fn ways_to_save(text: &str) -> [Vec<u8>; 6] {
    let utf16 = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    [
        format!("\u{FEFF}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace("  ", "\u{A0} ").into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ]
}

#[test]
fn programs_and_their_input_read_alike_however_saved() {
    let folder = Folder::with(&[]);
    let gcd = include_str!("../../examples/gcd.s");
    for (name, text, input, output) in [
        ("bài.C", FACT_C, "  5\n", FACT_OF_5),
        ("A.HIR", FACT_HIR, "  5\n", FACT_OF_5),
        ("A.ASM", gcd, "  84\n36\n", "gcd = 12"),
    ] {
        for (program, input) in ways_to_save(text).into_iter().zip(ways_to_save(input)) {
            folder.write(name, program);
            assert_eq!(folder.hirc_with_input(&format!("run {name}"), input).ok(), output);
        }
    }
}

#[test]
#[cfg(unix)]
fn a_files_name_stays_text_in_the_assembly() {
    let (name, folder) = ("a\nsyscall\"#\\ệ.c", Folder::with(&[]));
    folder.write(name, "int main() { int zero; cin >> zero; return 1 / zero; }");
    assert!(folder.hirc(&format!("{name} -o -")).ok().is_ascii());
    let message = format!("{name}:1: runtime error: division by zero\n");
    assert_eq!(folder.hirc_with_input(&format!("run {name}"), "0").error, message);
}

#[test]
fn raw_input_is_left_alone() {
    let folder = Folder::with(&[("a.c", "#include <stdio.h>\nint main() { return getchar(); }")]);
    folder.hirc_with_input("run a.c", "\r\n").ends(10, "");
    folder.hirc_with_input("run a.c --raw-input", "\r\n").ends(13, "");
}

#[test]
fn legacy_bytes_pass_through_or_are_converted() {
    let folder = Folder::with(&[]);
    folder.write("a.c", b"int main() { // \x95\x5C\n cout << \"\xE0\x41\"; }");
    assert_eq!(folder.command("run a.c -w").output().unwrap().stdout, b"\xE0\x41");
    assert_eq!(folder.hirc("run a.c -finput-charset=shift_jis").ok(), "漓");
}

#[test]
fn unusable_files_are_named() {
    let folder =
        Folder::with(&[("empty.c", " \n"), ("bin.c", "a\0\0b"), ("a.txt", "x"), ("dir.c/x", "")]);
    folder.hirc("empty.c").ends(1, "empty.c is empty");
    folder.hirc("bin.c").ends(1, "bin.c is a binary file");
    folder.hirc("a.txt").ends(1, "name it with -x");
    folder.hirc("gone.c").ends(1, "cannot read gone.c: there is no such file");
    folder.hirc("dir.c").ends(1, "cannot read dir.c");
}

#[test]
fn an_include_stays_within_the_submission() {
    let outer = Folder::with(&[("shared.s", "li $a0, 4"), ("work/own.s", "li $v0, 17")]);
    outer.write("work/a.s", assembly(".include \"own.s\";.include \"../shared.s\";syscall"));
    let from_work = |arguments| {
        let mut command = outer.command(arguments);
        command.current_dir(outer.path("work"));
        crate::Ran::of(command, "")
    };
    // One's own program may share assembly with other folders, but no other kind of file.
    from_work("run a.s").ends(4, "");
    outer.write("work/a.out", "");
    let graded = from_work("test a.s");
    assert!(graded.output.contains("it is outside this file's folder"), "{graded:?}");
    outer.write("notes.txt", "li $a0, 4");
    outer.write("work/b.s", assembly(".include \"../notes.txt\";li $v0, 17;syscall"));
    from_work("run b.s").ends(1, "it is outside this file's folder");
    from_work("run b.s -I ..").ends(4, "");
}

/// Each file in `tests/golden` has what hirc says about it, and its HIR and assembly, beside it.
/// `UPDATE_GOLDENFILES=1` rewrites them.
#[test]
fn golden_files() {
    let (mut mint, folder) = (Mint::new("tests/golden/expected"), Folder::with(&[]));
    for entry in std::fs::read_dir("tests/golden").unwrap().flatten().filter(|e| e.path().is_file())
    {
        let name = entry.file_name().into_string().unwrap();
        folder.write(&name, std::fs::read(entry.path()).unwrap());
        let results = if name.starts_with("errors") {
            vec![("txt", folder.hirc(&format!("run {name}")).error)]
        } else {
            let flags = [("hir", "--emit hir"), ("O0.s", "-O0"), ("O1.s", "-O1")];
            flags
                .map(|(kind, flag)| (kind, folder.hirc(&format!("{name} {flag} -o -")).ok()))
                .into()
        };
        for (kind, text) in results {
            mint.new_goldenfile(format!("{name}.{kind}"))
                .unwrap()
                .write_all(text.as_bytes())
                .unwrap();
        }
    }
}

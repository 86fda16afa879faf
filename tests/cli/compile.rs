//! `hirc FILE`: what is written, and where.

use hirc::Engine;

use crate::common::installed;
use crate::{FACT_C, FACT_HIR, FACT_OF_5, Folder, assembly};

#[test]
fn assembly_goes_to_the_current_folder_and_runs() {
    let folder = Folder::with(&[("src/fact.c", FACT_C)]);
    assert_eq!(folder.hirc("src/fact.c -S").ok(), "");
    assert_eq!(folder.hirc_with_input("run fact.s", "5").ok(), FACT_OF_5);
    assert_eq!(folder.hirc("src/fact.c -o -").ok(), folder.read("fact.s"));
}

#[test]
fn the_specifications_program_gives_its_listing() {
    let folder = Folder::with(&[("fact.c", FACT_C)]);
    assert_eq!(folder.hirc("fact.c --emit hir").ok(), FACT_HIR);
    assert_eq!(folder.hirc_with_input("-x hir - --emit hir", FACT_HIR).ok(), FACT_HIR);
}

#[test]
fn an_input_is_never_overwritten() {
    let folder =
        Folder::with(&[("fact.hir", FACT_HIR), ("a.c", "#include \"a.h\""), ("a.h", FACT_C)]);
    folder.hirc("fact.hir --emit hir -o ./fact.hir").ends(1, "is an input");
    folder.hirc("a.c -o a.h").ends(1, "is an input");
    assert_eq!(folder.read("a.h"), FACT_C);
}

#[test]
fn an_error_leaves_the_old_output_alone() {
    let folder = Folder::with(&[("a.c", "int main() { return x; }"), ("a.s", "old")]);
    folder.hirc("a.c").ends(1, "a.c:1:21: error: ");
    assert_eq!(folder.read("a.s"), "old");
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[test]
fn flags_are_taken_as_gcc_takes_them() {
    let program = "#include <b.h>\n#ifdef GONE\n#error\n#endif\nint main() { return A + B + C; }";
    let folder =
        Folder::with(&[("a.c", program), ("in/b.h", "#define B 20"), ("c.h", "#define C 3")]);
    let flags = "-DGONE -UGONE -UA -D A=100 -Iin -include c.h -std=c99 -g -Wall -Wextra -lm -O -O3";
    folder.hirc(&format!("run a.c {flags}")).ends(123, "");
    assert!(folder.hirc(&format!("-E a.c {flags}")).ok().contains("100 + 20 + 3"));
}

#[test]
fn warnings_can_be_silenced_or_made_errors() {
    let folder = Folder::with(&[("a.c", "main() { return 0; }")]);
    folder.hirc("a.c").ends(0, "a.c:1:1: warning: ");
    folder.hirc("a.c -w").ok();
    folder.hirc("a.c -Werror").ends(1, "a.c:1:1: error: ");
}

#[test]
fn targets_are_triples() {
    let folder = Folder::with(&[("fact.hir", FACT_HIR)]);
    let listing = |target: &str| folder.hirc(&format!("fact.hir -S -o - --target {target}")).ok();
    assert_eq!(listing("spim"), listing("mipsel-unknown-none"));
    assert_eq!(listing("mipsel-linux-gnu"), listing("mipsel-unknown-linux-gnu"));
    assert_ne!(listing("mars"), listing("mipsel-linux-gnu"));
    for other in ["mips-unknown-linux-gnu", "x86_64-unknown-linux-gnu", "nonsense"] {
        folder.hirc(&format!("fact.hir --target {other}")).ends(2, "the supported targets are");
    }
}

#[test]
fn the_linux_target_writes_an_executable() {
    if installed(Engine::Qemu) {
        let folder = Folder::with(&[("fact.hir", FACT_HIR)]);
        folder.hirc("fact.hir --target mipsel-unknown-linux-gnu").ok();
        assert!(std::fs::read(folder.path("fact")).unwrap().starts_with(b"\x7FELF"));
    }
}

#[test]
fn assembly_for_linux_needs_its_own_start() {
    if installed(Engine::Qemu) {
        let start = ".globl __start\n__start: li $a0, 3\nli $v0, 4001\nsyscall\n";
        let folder = Folder::with(&[("a.s", ".globl main\nmain: jr $ra\n"), ("b.s", start)]);
        folder.hirc("a.s --target mipsel-unknown-linux-gnu").ends(1, "`.globl __start`");
        folder.hirc("run a.s --on qemu").ends(1, "`.globl __start`");
        assert_eq!(folder.hirc("run a.s b.s --on qemu").status, 3);
    }
}

#[test]
fn segments_are_written_as_hex_or_binary() {
    let folder = Folder::with(&[("a.s", &assembly("addu $t0, $t1, $t2;.data;.word 0x41424344"))]);
    folder.hirc("a.s --emit hex").ok();
    assert_eq!(folder.read("a.hex"), "012a4021\n");
    assert!(folder.read("a.data.hex").starts_with("41424344\n"));
    folder.hirc("a.s --emit bin -o rom.bin").ok();
    assert!(folder.read("rom.data.bin").starts_with("DCBA"));
    folder.hirc("a.s").ends(2, "is assembly already");
}

#[test]
fn segments_are_not_written_over_an_included_file() {
    let files = [
        ("a.s", &*assembly("nop;.include \"rom.data.hex\"")),
        ("rom.data.hex", ".data\n.word 1\n"),
    ];
    let folder = Folder::with(&files);
    folder.hirc("a.s --emit hex -o rom.hex").ends(1, "rom.data.hex is an input");
    assert!(folder.read("rom.data.hex") == files[1].1 && !folder.path("rom.hex").exists());
}

/// C says how often a `volatile` object is read and written. Nothing else here needs memory.
#[test]
fn every_volatile_access_is_made() {
    let cases = [
        ("volatile int v;", "v; v = 1; v = 2;", 1, 2),
        ("const volatile char v = 1;", "n += v + v;", 2, 0),
        ("volatile int v[4];", "v[1] = v[i & 3]; v[1] = 0;", 1, 2),
        ("volatile struct { short a, b; } v;", "v.a = v.b; v.a++;", 2, 2),
        ("struct { volatile int a : 3; } v;", "v.a = 1; v.a;", 2, 1),
        ("volatile long long v;", "v = 0; (void)v;", 2, 2),
        ("double v;", "*(volatile double *)&v; n += *(volatile int *)&v;", 2, 0),
        ("", "volatile int v; v = 3; n += v * v;", 2, 1),
    ];
    for (global, body, loads, stores) in cases {
        let main = format!("int n = 0; for (int i = 0; i < 100; i++) {{ {body} }} return n & 0;");
        let folder = Folder::with(&[("a.c", &format!("{global} int main() {{ {main} }}"))]);
        for level in ["-O1", "-O2"] {
            let stats = folder.hirc(&format!("run a.c --stats=json {level}")).error;
            let stats: serde_json::Value = serde_json::from_str(&stats).unwrap();
            let count = |class: &str| stats["counts"][class].as_u64().unwrap_or(0);
            assert_eq!(
                [count("load"), count("store")],
                [100 * loads, 100 * stores],
                "{body} {level}"
            );
        }
    }
}

#[test]
fn passes_can_be_dumped_and_skipped() {
    let folder = Folder::with(&[("a.c", "int main() { int x = 6; return x * 7; }")]);
    let all = hirc_opt::passes();
    assert!(folder.hirc("a.c --emit ssa").ok().contains("42"));
    assert!(
        !folder.hirc(&format!("a.c -o - -O0 --disable-pass {}", all.join(","))).ok().contains("42")
    );
    folder.hirc("a.c --dump-after all").ends(0, "# after ");
    folder.hirc("a.c --disable-pass nonsense").ends(2, "nonsense");
}

#[test]
fn the_manual_and_completions_know_the_flags() {
    let folder = Folder::with(&[]);
    assert!(folder.hirc("completions bash").ok().contains("--max-steps"));
    folder.hirc("man pages").ok();
    assert!(folder.read("pages/hirc-test.1").contains("junit"));
}

#[test]
fn the_listing_does_not_grow_with_a_structure() {
    let lines = |length: u32| {
        let text = format!(
            "struct s {{ int cell[{length}]; }} g;\n\
             struct s same(struct s copy) {{ struct s local = copy, zero = {{ 0 }}; g = zero; return local; }}\n\
             int main(void) {{ g = same(g); }}"
        );
        let ran = Folder::with(&[("a.c", &text)]).hirc("a.c -O0 -o -");
        assert_eq!(ran.status, 0, "{ran:?}");
        ran.output.lines().count()
    };
    assert_eq!(lines(100), lines(1000));
}

//! `--io classic`: numbers are read by system calls, with no library code.

use hirc::Engine::{Mars, Qemu, Sim, Spim, Vm};

use crate::Folder;
use crate::common::installed;

const NUMBERS: &str = r#"
    #include <stdio.h>
    int main(void) {
        int a[2], i = 0; short h; signed char c; long long wide; unsigned u; float f; double d;
        int count = scanf("%d %i\n%*d%hd%hhd", &a[i++], &a[1], &h, &c);
        if (scanf("%lld %u", &wide, &u) != 2) return 1;
        scanf("%f%lf", &f, &d);
        printf("%d: %d %d %d %d %d %d", count, a[0], a[1], h, c, (int)(wide >> 32), (int)u);
        cin >> d >> i;
        printf(" %d", (int)(f * d) + i);
    }"#;

#[test]
fn numbers_are_read_by_system_calls() {
    let folder = Folder::with(&[("a.c", NUMBERS)]);
    for level in 0..3 {
        let listing = folder.hirc(&format!("a.c --io classic --no-checks -O{level} -o -"));
        assert_eq!((listing.status, &*listing.error), (0, ""));
        assert!(!listing.output.contains("jal"), "{}", listing.output);
    }
    for engine in [Sim, Vm, Spim, Mars, Qemu].into_iter().filter(|&engine| installed(engine)) {
        let input = "1\n-2\n99\n65539\n255\n-5\n6\n2.5\n0.1\n4\n30\n";
        let ran = folder.hirc_with_input(&format!("run a.c --io classic --on {engine}"), input);
        assert_eq!(ran.output, "4: 1 -2 3 -1 -1 6 40", "{engine}: {}", ran.error);
    }
}

#[test]
fn the_library_reads_for_a_program_that_also_reads_characters() {
    for other in ["getchar()", "scanf(\"%c\", &c)", "scanf(\",%d\", &n)"] {
        let text = format!(
            "#include <stdio.h>\nint main(void) {{ int n; char c; (void)&c; \
             int read = scanf(\"%d %d\", &n, &n); {other}; printf(\"%d\", read); }}"
        );
        let folder = Folder::with(&[("a.c", &text)]);
        assert_eq!(folder.hirc_with_input("run a.c --io classic", "1 x").output, "1", "{other}");
        let ran = folder.hirc("a.c --io classic");
        assert!(ran.error.contains("`--io classic` is ignored"), "{other}: {}", ran.error);
    }
}

#[test]
fn a_loop_that_waits_for_the_end_of_input_gets_a_warning() {
    let text = "#include <stdio.h>\nint main(void) { int n; while (scanf(\"%d\", &n) == 1) {} }";
    let ran = Folder::with(&[("a.c", text)]).hirc("a.c --io classic");
    assert!(ran.error.contains("a.c:2:32: warning: with `--io classic`, `scanf` never"), "{ran:?}");
}

#[test]
fn a_real_number_cannot_be_read_beside_characters() {
    let text =
        "entry main, 0\nfunc main\nfunci 0, 1\nvar &0, f64\nread &0\ncall .getchar, 0\nefunc main";
    let ran = Folder::with(&[("a.hir", text)]).hirc("a.hir");
    assert!(ran.error.starts_with("a.hir:5:1: error: `read` takes a real number only"), "{ran:?}");
}

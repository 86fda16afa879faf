//! Hunts miscompilations with seeded random programs: the VM and the compiled code must agree.
//!
//! `HIRC_SEEDS=1000..2000` chooses other seeds. A finding is reduced and saved in `target/tmp`.

mod c;
mod compare;
mod crowded;
mod dice;
mod gcc;
mod hir;
mod large;
mod plan;
mod reduce;
mod simple_c;
#[path = "../common/skip.rs"]
mod skip;

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

use compare::{BUILDS, Build, Language, Subject, Unfit};

/// Of each kind of failure. A broken pass fails most programs, and the rest would tell no more.
const MOST_REDUCED: usize = 2;

fn seeds(default: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var("HIRC_SEEDS") else { return default };
    let (first, end) = text.split_once("..").expect("HIRC_SEEDS should look like 0..100");
    first.parse().unwrap()..end.parse().unwrap()
}

fn save(name: &str, text: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path.display().to_string()
}

/// Reduces a program that a build gets wrong, and describes what is left.
fn finding(language: Language, seed: u64, marked: &str, build: &Build, kind: &str) -> String {
    let check = |text: &str| Subject::new(language, text).ok()?.check(build);
    let reduced = reduce::reduce(marked, |text| check(text).is_some_and(|f| f.kind == kind));
    let name = format!("random_{seed}{}.{}", build.flags.replace(' ', ""), language.extension());
    let path = save(&name, &reduced);
    let input = save("random.in", compare::INPUT);
    let detail = check(&reduced).unwrap().detail;
    format!("hirc run --verify {} {path} < {input}\n{detail}", build.flags)
}

/// Straight to the terminal, so that a long run shows its findings as they come.
fn report(text: String) {
    std::io::stderr().write_all((text + "\n").as_bytes()).unwrap();
}

fn hunt(language: Language, generate: fn(u64) -> String, default: Range<u64>) {
    let (mut compared, mut raised, mut too_long) = (0, 0, 0);
    let mut failures = BTreeMap::<String, usize>::new();
    for seed in seeds(default) {
        let marked = generate(seed);
        let text = reduce::without_brackets(&marked);
        let subject = match Subject::new(language, &text) {
            Ok(subject) => subject,
            Err(Unfit::TooLong) => {
                too_long += 1;
                continue;
            }
            Err(Unfit::Invalid(reason)) => {
                let path = save(&format!("invalid_{seed}.{}", language.extension()), &text);
                panic!("{path} is not a valid program:\n{reason}");
            }
        };
        compared += 1;
        raised += usize::from(subject.raises());
        for (build, failure) in BUILDS.iter().filter_map(|b| Some((b, subject.check(b)?))) {
            let count = failures.entry(failure.kind.clone()).or_default();
            *count += 1;
            if *count <= MOST_REDUCED {
                report(format!("{language:?}: seed {seed} fails: {}", failure.kind));
                report(finding(language, seed, &marked, build, &failure.kind));
            }
        }
    }
    report(format!("{language:?}: {compared} compared ({raised} raise), {too_long} ran too long"));
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(too_long <= 1 + compared / 10, "too many programs ran too long to compare");
}

#[test]
fn random_hir() {
    hunt(Language::Hir, hir::generate, 0..30);
}

#[test]
fn random_simple_c() {
    hunt(Language::SimpleC, simple_c::generate, 0..20);
}

#[test]
fn random_c() {
    hunt(Language::C, c::generate, 0..12);
}

/// GCC takes longer than all of hirc's builds together, so it sees one program in this many.
const JUDGED_BY_GCC: usize = 4;

#[test]
fn random_c_agrees_with_gcc() {
    if !gcc::is_installed() {
        return skip::skip("mipsel-linux-gnu-gcc and qemu-mipsel");
    }
    let (mut judged, mut wrong) = (0, vec![]);
    for seed in seeds(0..40).step_by(JUDGED_BY_GCC) {
        let marked = c::generate(seed);
        // `None` for a program that ends in a run-time error, which GCC does not check for.
        let differs = |text: &str| {
            let subject = Subject::new(Language::C, text).ok().filter(|s| !s.raises())?;
            Some(subject.output() != gcc::output(text))
        };
        let verdict = differs(&reduce::without_brackets(&marked));
        judged += usize::from(verdict.is_some());
        if verdict == Some(true) && wrong.len() < MOST_REDUCED {
            let reduced = reduce::reduce(&marked, |text| differs(text) == Some(true));
            wrong.push(save(&format!("random_{seed}_gcc.c"), &reduced));
        }
    }
    report(format!("GCC: {judged} judged"));
    assert!(wrong.is_empty(), "the VM and GCC disagree on {wrong:?}");
}

#[test]
fn programs_over_the_budgets() {
    for text in large::programs() {
        let Ok(subject) = Subject::new(Language::SimpleC, &text) else { panic!("unfit:\n{text}") };
        for build in &BUILDS {
            assert_eq!(subject.check(build).map(|failure| failure.detail), None, "{}", build.flags);
        }
    }
}

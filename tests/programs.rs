//! Runs every test program, example and benchmark on every engine, through the code of `hirc test`.

mod common;

use std::path::PathBuf;
use std::time::Duration;

use common::installed;
use hirc::Engine::{self, Mars, Qemu, Sim, Spim, Vm};
use hirc::test::{Plan, Summary, Verdict, find};
use hirc_opt::Level::{self, O0, O1, O2};

const PROGRAMS: &[&str] = &["tests/programs", "examples"];
const BENCHMARKS: &[&str] = &["tests/bench"];
const ALL_LEVELS: &[Level] = &[O0, O1, O2];

fn plan(engine: Engine, levels: &[Level]) -> Plan {
    let mut plan = Plan::new(&[engine], levels);
    plan.settings.back_end.opt.verify = true;
    // The limits are only there to end a miscompiled program, on however busy a machine.
    plan.options.limits.steps = Some(2_000_000_000);
    plan.options.limits.time = Some(Duration::from_secs(120));
    plan
}

fn must_pass(folders: &[&str], plan: Plan) {
    if !plan.engines.iter().all(|&engine| installed(engine)) {
        return;
    }
    let folders: Vec<_> = folders.iter().map(PathBuf::from).collect();
    let runs = plan.run(&find(&folders, None, &[]).unwrap(), &|_| {});
    let failures = runs.iter().filter(|run| matches!(run.verdict, Verdict::Failed(..)));
    let (failures, summary) =
        (failures.map(ToString::to_string).collect::<String>(), Summary::of(&runs));
    assert!(summary.passed > 0 && summary.failed == 0, "{failures}{summary}");
}

#[test]
fn programs_on_the_vm() {
    must_pass(PROGRAMS, plan(Vm, ALL_LEVELS));
}

/// The levels for reading must also keep the calling convention, and use no unset register.
#[test]
fn programs_on_the_simulator_keep_the_convention() {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_hirc"));
    command.arg("test").args(PROGRAMS).args(["-O0", "--max-steps=2G", "--max-time=120"]);
    command.args(["-O1", "--check=unset-register,not-restored,clobbered"]).assert().success();
}

#[test]
fn the_check_finds_nothing_in_the_programs() {
    let mut plan = plan(Sim, &[O1]);
    plan.options.check = true;
    must_pass(&[PROGRAMS, BENCHMARKS].concat(), plan);
}

#[test]
fn programs_on_the_simulator() {
    must_pass(PROGRAMS, plan(Sim, &[O0, O2]));
}

#[test]
fn programs_on_spim() {
    must_pass(PROGRAMS, plan(Spim, ALL_LEVELS));
}

#[test]
fn programs_on_mars() {
    must_pass(PROGRAMS, plan(Mars, ALL_LEVELS));
}

#[test]
fn programs_on_qemu() {
    must_pass(PROGRAMS, plan(Qemu, ALL_LEVELS));
}

#[test]
fn benchmarks_on_the_vm() {
    must_pass(BENCHMARKS, plan(Vm, &[O1]));
}

#[test]
fn benchmarks_on_the_simulator() {
    must_pass(BENCHMARKS, plan(Sim, ALL_LEVELS));
}

#[test]
fn benchmarks_without_checks_on_the_simulator() {
    let mut plan = plan(Sim, &[O2]);
    plan.settings.back_end.opt.checks = false;
    must_pass(BENCHMARKS, plan);
}

#[test]
fn benchmarks_on_qemu() {
    must_pass(BENCHMARKS, plan(Qemu, ALL_LEVELS));
}

#[test]
#[ignore = "takes minutes"]
fn benchmarks_on_spim_and_mars() {
    must_pass(BENCHMARKS, plan(Spim, ALL_LEVELS));
    must_pass(BENCHMARKS, plan(Mars, ALL_LEVELS));
}

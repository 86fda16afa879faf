//! The Test button: the cases among a program's files, judged as `hirc test` judges them.

use std::collections::{BTreeMap, BTreeSet};

use hirc_build::Settings;
use hirc_grade::{Case, Cause, Observed, Trial, Verdict, clean, for_checked_build};
use hirc_host::{Host, Limits, Machine, Pause, UNLIMITED};
use hirc_run::{Check, Options, Report, Runnable};
use serde::Serialize;

use crate::folder::Folder;
use crate::source::Source;

/// The extensions of a case's files. The first two are no case without one of the others.
const PARTS: [&str; 6] = ["in", "png", "out", "err", "status", "toml"];

#[derive(Serialize)]
pub struct Outcome {
    passed: bool,
    summary: &'static str,
    detail: String,
}

/// The case that a file belongs to, and which part of it the file is.
fn part_of(file: &str) -> Option<(&str, &str)> {
    file.rsplit_once('.').filter(|(_, part)| PARTS.contains(part))
}

pub fn names(files: &[String]) -> BTreeSet<&str> {
    let parts = files.iter().filter_map(|file| part_of(file));
    parts.filter(|(_, part)| !PARTS[..2].contains(part)).map(|(name, _)| name).collect()
}

pub fn test(source: &Source, name: &str) -> Outcome {
    let verdict = read(source, name).and_then(|case| judge(source, &case));
    let verdict = verdict.unwrap_or_else(|early| early);
    let (summary, detail) = verdict.words();
    Outcome { passed: verdict == Verdict::Passed, summary, detail: detail.into() }
}

fn read(source: &Source, name: &str) -> Result<Case, Verdict> {
    let own = |(file, bytes)| part_of(file).filter(|it| it.0 == name).map(|it| (it.1, bytes));
    let mut parts: BTreeMap<_, _> = source.files().filter_map(own).collect();
    let toml = parts.remove("toml").map(|bytes| Case::from_toml(&format!("{name}.toml"), &bytes));
    let toml = toml.transpose().map_err(|it| Verdict::failed(Cause::NotRun, it.render(false)))?;
    let text = |part| parts.get(part).map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    let status = text("status").map(|text| text.trim().parse()).transpose().map_err(|_| {
        Verdict::failed(Cause::NotRun, format!("{name}.status must hold one number from 0 to 255"))
    })?;
    let mut case = toml.unwrap_or_default();
    if case.devices.bitmap.is_some() {
        let picture = parts.get("png").ok_or("there is no such file".into());
        let unreadable =
            |why| Verdict::failed(Cause::NotRun, format!("cannot read {name}.png: {why}"));
        case.devices.picture =
            Some(picture.and_then(|it| hirc_run::from_png(it)).map_err(unreadable)?);
    }
    Ok(Case {
        status,
        error: text("err").unwrap_or_default(),
        input: clean(&parts.remove("in").unwrap_or_default()),
        output: parts.remove("out"),
        ..case
    })
}

fn judge(source: &Source, case: &Case) -> Result<Verdict, Verdict> {
    let mut settings = Settings { keep_names: case.reaches_inside(), ..source.settings() };
    let (program, limits) =
        (Runnable::on_simulator(source.load(settings.clone())?)?, case.limits(Limits::COURSEWORK));
    settings.c.checks_memory =
        Check::need_checked_build(case.checks.as_deref().unwrap_or_default());
    let checked = settings.c.checks_memory.then(|| source.load(settings)).transpose()?;
    let Some(checked) = checked.filter(|build| build.checked().is_some()) else {
        return Ok(run(source, case, &program, limits)?.1);
    };
    let unchecked = Case { checks: None, ..case.clone() };
    let (ordinary, verdict) = run(source, &unchecked, &program, limits)?;
    let (found, _) =
        run(source, case, &Runnable::on_simulator(checked)?, for_checked_build(limits))?;
    Ok(case.judge_checked(verdict, &ordinary, &found))
}

fn run(
    source: &Source,
    case: &Case,
    program: &Runnable,
    limits: Limits,
) -> Result<(Report, Verdict), Verdict> {
    let folder = Folder::new(source, |file| part_of(file).is_none());
    let mut host = Host::new(limits).with_files(folder);
    host.give_input(&case.input);
    host.end_input();
    let mut trial = Trial::start(case, program, &Options::default(), host, &|_| true)?;
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let ending = loop {
        let pause = trial.run.run(UNLIMITED);
        let written = trial.run.host().take_written();
        output.extend(written.output);
        error.extend(written.error);
        if let Pause::Ended(ending) = pause {
            break ending;
        }
    };
    let observed = Observed { report: trial.run.report(ending), output, error };
    let verdict = trial.judge(&observed, false);
    Ok((observed.report, verdict))
}

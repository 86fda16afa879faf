//! Compiles one submission and runs it on its cases, one after another.

use std::collections::HashMap;
use std::io::{self, Cursor};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use hirc_build::{Build, Language};
use hirc_grade::{Case, Cause, Observed, Trial, Verdict, clean, for_checked_build};
use hirc_host::native::{self, Driver};
use hirc_host::{Ending, Host};
use hirc_opt::Level;
use hirc_run::{Check, Runnable};
use hirc_source::{Provider, printable_name};
use serde::{Deserialize, Serialize};

use super::devices::save_screenshot;
use super::fence::Fence;
use super::plan::{Outcome, Variant};
use super::workspace::Workspace;
use super::{Plan, Submission};
use crate::disk::Disk;
use crate::engine::{Options, Prepared};
use crate::log::Log;
use crate::{Engine, Error, Streams};

/// What is happening to a submission. Whoever watches knows from this how long it may take.
#[derive(Serialize, Deserialize)]
pub enum Event {
    Compiling,
    Running,
    /// The next of the job's runs is over.
    Done(Outcome),
    /// The worker is about to give up, because it takes more memory than it may.
    OutOfMemory,
}

/// What a step gives, or the verdict that ends the run early.
type Step<T> = Result<T, Verdict>;

/// Makes these of the submission's runs, in order.
pub fn perform(
    plan: &Plan,
    submission: &Submission,
    variants: Range<usize>,
    tell: &mut dyn FnMut(Event),
) {
    let shared = &plan.settings.c.include_dirs;
    let fence =
        submission.reach.as_ref().map(|reach| Fence::new(reach, &submission.with, shared).into());
    let mut performer = Performer {
        plan,
        submission,
        fence,
        tell,
        builds: Vec::new(),
        cases: HashMap::new(),
        screenshot: None,
    };
    for &variant in &plan.variants(submission)[variants] {
        let start = Instant::now();
        let crashed = |_| Err(Verdict::failed(Cause::Crashed, "hirc itself failed"));
        let outcome =
            catch_unwind(AssertUnwindSafe(|| performer.run(variant))).unwrap_or_else(crashed);
        let outcome = outcome.unwrap_or_else(Outcome::from);
        (performer.tell)(Event::Done(Outcome { time: start.elapsed(), ..outcome }));
    }
}

/// All that tells one build of a submission from another.
#[derive(Clone, Copy, PartialEq)]
struct Recipe {
    engine: Engine,
    level: Option<Level>,
    keep_names: bool,
    checks_memory: bool,
}

struct Performer<'a> {
    plan: &'a Plan,
    submission: &'a Submission,
    fence: Option<Arc<Fence>>,
    tell: &'a mut dyn FnMut(Event),
    builds: Vec<(Recipe, Step<Rc<Prepared>>)>,
    /// The cases whose output came from the reference engine, by index.
    cases: HashMap<usize, Step<Case>>,
    /// Where the bitmap of the run at hand goes.
    screenshot: Option<PathBuf>,
}

impl Performer<'_> {
    fn run(&mut self, variant: Variant) -> Step<Outcome> {
        let Variant { engine, level, case: index } = variant;
        if let Some(problem) = &self.submission.problem {
            return Err(Verdict::failed(Cause::NoProgram, problem));
        }
        let is_assembly = |language| matches!(language, Some(Language::Assembly));
        let has_assembly = self.plan.languages(self.submission).any(is_assembly);
        if has_assembly && matches!(engine, Engine::Vm | Engine::Qemu) {
            return Err(Verdict::skipped("this engine does not run assembly for SPIM and MARS"));
        }
        let mut case = self.submission.cases[index].read().map_err(not_run)?;
        if case.reaches_inside() && engine != Engine::Sim {
            return Err(Verdict::NEEDS_SIMULATOR);
        }
        let files = &self.submission.cases[index];
        self.plan.devices.complete(&mut case.devices, files).map_err(not_run)?;
        if case.devices.are_used() && engine != Engine::Sim {
            return Err(Verdict::NEEDS_DEVICES);
        }
        let program = self.submission.sources.first();
        self.screenshot = program.and_then(|it| self.plan.devices.screenshot(it, files, variant));
        let has_picture = case.devices.picture.is_some()
            || (case.devices.bitmap.is_some() && self.screenshot.is_some());
        case.forbidden.extend_from_slice(&self.plan.forbidden);
        if !self.plan.raw_input {
            case.input = clean(&case.input);
        }
        let recipe =
            Recipe { engine, level, keep_names: case.reaches_inside(), checks_memory: false };
        let prepared = self.prepared(recipe)?;
        let reference =
            if has_assembly || case.devices.are_used() { Engine::Sim } else { Engine::Vm };
        let expects_nothing = case.output.is_none() && !case.reaches_inside() && !has_picture;
        if expects_nothing && engine != reference {
            case = self.with_reference(index, case, Recipe { engine: reference, ..recipe })?;
        } else if expects_nothing && (engine != Engine::Sim || !case.has_rules()) {
            return Err(Verdict::skipped(
                "there is no expected output, and this engine is the reference",
            ));
        }
        let kinds = case.checks.clone().unwrap_or_else(|| self.plan.options.run.checks.clone());
        let is_c = |language| matches!(language, Some(Language::C | Language::Cpp));
        let is_checked_apart = engine == Engine::Sim
            && Check::need_checked_build(&kinds)
            && self.plan.languages(self.submission).any(is_c);
        if is_checked_apart {
            case.checks = Some(Vec::new());
        }
        let (Observed { report, .. }, mut verdict) = self.observe(&prepared, &case, recipe)?;
        if is_checked_apart {
            (case.checks, self.screenshot) = (Some(kinds), None);
            let recipe = Recipe { checks_memory: true, ..recipe };
            let prepared = self.prepared(recipe)?;
            let (checked, _) = self.observe(&prepared, &case, recipe)?;
            verdict = case.judge_checked(verdict, &report, &checked.report);
        }
        let mut outcome = Outcome { status: Some(report.ending.status()), ..verdict.into() };
        if let Some(stats) = report.stats {
            (outcome.instructions, outcome.cost, outcome.counts) =
                (Some(stats.instructions), stats.cost, stats.counts);
        }
        Ok(outcome)
    }

    /// The case, expecting what the program does on the reference engine.
    fn with_reference(&mut self, index: usize, mut case: Case, reference: Recipe) -> Step<Case> {
        if let Some(known) = self.cases.get(&index) {
            return known.clone();
        }
        let prepared = self.prepared(reference)?;
        let (observed, _) = self.observe(&prepared, &case, reference)?;
        let case = if let Ending::Limit(limit) = observed.report.ending {
            let why = format!("there is no expected output, and on {} {limit}", reference.engine);
            Err(not_run(Error::input(why)))
        } else {
            case.expect(observed);
            Ok(case)
        };
        self.cases.insert(index, case.clone());
        case
    }

    fn prepared(&mut self, recipe: Recipe) -> Step<Rc<Prepared>> {
        // A level's runs stand together, so the builds at other levels are done with for now.
        self.builds.retain(|(built, _)| built.level == recipe.level);
        if let Some((_, prepared)) = self.builds.iter().find(|(built, _)| *built == recipe) {
            return prepared.clone();
        }
        (self.tell)(Event::Compiling);
        let sources = self.roots();
        let mut prepared = self.compile(&sources, recipe);
        if self.roots() != sources {
            drop(prepared);
            prepared = self.compile(&self.roots(), recipe);
        }
        self.builds.push((recipe, prepared.clone()));
        prepared
    }

    /// The source files, without those that another has turned out to include, such as `macros.s`.
    fn roots(&self) -> Vec<PathBuf> {
        let all = || self.submission.sources.iter().map(|file| file.to_path_buf());
        let is_root =
            |file: &PathBuf| self.fence.as_ref().is_none_or(|fence| !fence.was_included(file));
        if all().any(|file| is_root(&file)) {
            all().filter(is_root).collect()
        } else {
            all().collect()
        }
    }

    fn compile(&self, sources: &[PathBuf], recipe: Recipe) -> Step<Rc<Prepared>> {
        let mut settings = self.plan.settings.clone();
        (settings.keep_names, settings.c.checks_memory) = (recipe.keep_names, recipe.checks_memory);
        settings.back_end.target = recipe.engine.target();
        if let Some(level) = recipe.level {
            settings.back_end.opt.level = level;
        }
        let provider: Arc<dyn Provider> = match &self.fence {
            Some(fence) => fence.clone(),
            None => Arc::new(Disk),
        };
        let with = self.submission.with.iter().map(|file| file.to_path_buf());
        let files: Vec<_> = sources.iter().cloned().chain(with).collect();
        let build = Build::load(&files, provider, settings)?;
        let prepared = Prepared::new(build, recipe.engine, &mut Log::new(io::sink(), false));
        prepared.map(Rc::new).map_err(|error| Verdict::failed(Cause::DoesNotCompile, error))
    }

    fn observe(
        &mut self,
        prepared: &Prepared,
        case: &Case,
        recipe: Recipe,
    ) -> Step<(Observed, Verdict)> {
        let scratch = tempfile::tempdir().map_err(not_run)?;
        let mut options = self.plan.options.clone();
        (options.run.stats, options.limits) = (true, case.limits(options.limits));
        if recipe.checks_memory {
            options.limits = for_checked_build(options.limits);
        }
        let workspace = |folder: &Path| {
            let fence = self.fence.clone().filter(|_| !self.plan.options.any_file)?;
            Some(Workspace::new(fence, self.plan.options.folder.clone(), folder))
        };
        let workspace = workspace(scratch.path());
        if workspace.is_some() || options.folder.is_none() {
            options.folder = Some(scratch.path().into());
        }
        if let Prepared::Bundled(runnable) = prepared {
            let host = workspace.into_iter().fold(options.host(), Host::with_files);
            return self.on_bundled(runnable, case, &options, host);
        }
        let second = tempfile::tempdir().map_err(not_run)?;
        if let Some(workspace) = workspace {
            self.rehearse(workspace, case, recipe, &options, second.path())?;
            options.folder = Some(second.path().into());
        }
        (self.tell)(Event::Running);
        let (input, mut output, mut error) =
            (Box::new(Cursor::new(case.input.clone())), Vec::new(), Vec::new());
        let report =
            prepared.run(&options, Streams { input, output: &mut output, error: &mut error });
        let observed = Observed { report: report.map_err(not_run)?, output, error };
        let verdict = case.judge(&observed, self.plan.ignore_trailing_space);
        Ok((observed, verdict))
    }

    /// An outside engine opens any file, so the program runs on the simulator first. That shows
    /// whether it reaches out of its folder, and which files to put in `folder` for it.
    fn rehearse(
        &mut self,
        workspace: Workspace,
        case: &Case,
        recipe: Recipe,
        options: &Options,
        folder: &Path,
    ) -> Step<()> {
        let (prepared, record) =
            (self.prepared(Recipe { engine: Engine::Sim, ..recipe })?, workspace.record());
        if let Prepared::Bundled(runnable) = &*prepared {
            self.on_bundled(runnable, case, options, options.host().with_files(workspace))?;
        }
        if record.borrow().has_strayed {
            let why =
                format!("it opens a file outside its folder, which {} would allow", recipe.engine);
            return Err(Verdict::Failed(Cause::Forbidden, why));
        }
        record.borrow().copy_to(folder).map_err(not_run)
    }

    fn on_bundled(
        &mut self,
        runnable: &Runnable,
        case: &Case,
        options: &Options,
        host: Host,
    ) -> Step<(Observed, Verdict)> {
        (self.tell)(Event::Running);
        let is_own = |name: &str| match &self.fence {
            Some(fence) => fence.is_own(Path::new(name)),
            None => !self
                .submission
                .with
                .iter()
                .any(|file| printable_name(&file.to_string_lossy()) == name),
        };
        let mut trial = Trial::start(case, runnable, &options.run, host, &is_own)?;
        let (mut output, mut error) = (Vec::new(), Vec::new());
        let streams =
            native::Streams { input: &mut &case.input[..], output: &mut output, error: &mut error };
        let ending = Driver::new(streams).finish(&mut trial.run).map_err(not_run)?;
        save_screenshot(&mut trial.run, &case.devices, self.screenshot.as_deref())
            .map_err(not_run)?;
        let observed = Observed { report: trial.run.report(ending), output, error };
        let verdict = trial.judge(&observed, self.plan.ignore_trailing_space);
        Ok((observed, verdict))
    }
}

fn not_run(error: impl Into<Error>) -> Verdict {
    Verdict::failed(Cause::NotRun, error.into())
}

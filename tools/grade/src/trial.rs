//! One case on a bundled machine. The caller drives the machine, and gives it the case's input.

use hirc_build::Linked;
use hirc_host::{Ending, Host, Machine};
use hirc_run::{Options, Run, Runnable};

use crate::forbidden::{self, IsOwn};
use crate::harness::Harness;
use crate::{Case, Cause, Forbidden, Observed, Verdict};

pub struct Trial<'a> {
    pub run: Run,
    case: &'a Case,
    is_own: IsOwn<'a>,
    /// Present on the simulator.
    inside: Option<(&'a Linked, Harness<'a>)>,
}

impl<'a> Trial<'a> {
    /// A run that is about to take its first step, unless the verdict is clear without one.
    ///
    /// Only the simulator holds a program to the case's [rules](Case::has_rules).
    pub fn start(
        case: &'a Case,
        runnable: &'a Runnable,
        options: &Options,
        host: Host,
        is_own: IsOwn<'a>,
    ) -> Result<Trial<'a>, Verdict> {
        let mut options = Options { stats: true, ..options.clone() };
        options.watched_calls = case.forbidden.iter().filter_map(Forbidden::system_call).collect();
        if let Some(kinds) = &case.checks {
            options.checks = kinds.clone();
        }
        let mut run = runnable.start(&options, case.devices.attach(host.with_pretended_time()));
        let inside = match (runnable, run.simulator()) {
            (Runnable::Simulator(linked), Some(simulator)) => {
                forbidden::check_text(&case.forbidden, linked, is_own)?;
                case.devices.stop_after.inspect(|&time| simulator.stop_after_keys(time));
                Some((&**linked, Harness::new(case, linked, simulator)?))
            }
            _ if case.reaches_inside() => return Err(Verdict::NEEDS_SIMULATOR),
            _ if case.devices.are_used() => return Err(Verdict::NEEDS_DEVICES),
            _ => None,
        };
        Ok(Trial { run, case, is_own, inside })
    }

    /// Judges the run, once it has ended.
    pub fn judge(&mut self, observed: &Observed, ignore_trailing_space: bool) -> Verdict {
        let verdict = self.case.judge(observed, ignore_trailing_space);
        let mut verdict = self.look_inside(observed, &verdict).err().unwrap_or(verdict);
        if let (Verdict::Failed(_, why), Some(address)) =
            (&mut verdict, self.run.host().missed_device())
        {
            *why += &format!(
                "\nthe program uses the device at {address:#010x}; give the case `keys`, or add --devices"
            );
        }
        match (verdict, self.case.heading()) {
            (Verdict::Failed(cause, why), Some(heading)) => {
                Verdict::Failed(cause, format!("{heading}\n{why}"))
            }
            (verdict, _) => verdict,
        }
    }

    /// Fails if there is something more telling than the verdict on the streams and the status.
    fn look_inside(&mut self, observed: &Observed, outward: &Verdict) -> Result<(), Verdict> {
        let (Some((linked, harness)), Some(simulator)) = (&self.inside, self.run.simulator())
        else {
            return Ok(());
        };
        forbidden::check_calls(simulator, linked, self.is_own)?;
        let case = self.case;
        match observed.report.ending {
            Ending::Exit(status)
                if case.call.is_some() && case.status.is_none() && !simulator.has_returned() =>
            {
                let why = format!(
                    "expected: a return\n     got: the program ended, with status {status}"
                );
                return Err(Verdict::Failed(Cause::WrongResult, why));
            }
            Ending::Exit(_) => {}
            // The fault or the limit is the news, unless the case expected it.
            _ if *outward != Verdict::Passed => return Ok(()),
            _ => {}
        }
        case.devices.check(simulator)?;
        let differences = harness.differences(simulator);
        if !differences.is_empty() {
            return Err(Verdict::Failed(Cause::WrongResult, differences.join("\n")));
        }
        match case
            .budget
            .filter(|&budget| simulator.steps() > budget && *outward == Verdict::Passed)
        {
            Some(budget) => Err(Verdict::Failed(
                Cause::OverBudget,
                format!("expected: at most {budget} instructions\n     got: {}", simulator.steps()),
            )),
            None => Ok(()),
        }
    }
}

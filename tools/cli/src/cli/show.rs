//! `hirc run --show`: the values of expressions at the end of a run.

use hirc_debug::{Postmortem, Reading};
use hirc_run::{Report, Runnable};

use crate::engine::{self, Options, Prepared};
use crate::{Error, Result, Streams};

/// Runs the program, unless one of the expressions could never have a value.
pub fn run(
    prepared: &Prepared,
    mut options: Options,
    streams: Streams,
    expressions: &[String],
) -> Result<(Report, Vec<Reading>)> {
    let (Prepared::Bundled(runnable @ Runnable::Simulator(linked)), [_, ..]) =
        (prepared, expressions)
    else {
        return Ok((prepared.run(&options, streams)?, Vec::new()));
    };
    let mut postmortem = Postmortem::new(linked.clone());
    for text in expressions {
        postmortem.add(text).map_err(|why| Error::usage(format!("--show `{text}`: {why}")))?;
    }
    options.run.keep_callers = postmortem.has_locals();
    let mut run = runnable.start(&options.run, options.host());
    run.simulator().into_iter().for_each(|simulator| postmortem.begin(simulator));
    let report = engine::finish(&mut run, &options, streams)?;
    Ok((report, run.into_simulator().map(|it| postmortem.read(it)).unwrap_or_default()))
}

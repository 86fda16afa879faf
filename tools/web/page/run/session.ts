// Runs the program. Every run is under the debugger, so any can be paused and stepped backwards.
//
// The page asks the worker for one short slice of the run at a time. So output never piles up, and
// to stop is only to ask no more.

import { converse } from "../devices/dialogs.ts";
import { placeName, showProblems } from "../editor/problems.ts";
import { runner } from "../engine/engine.ts";
import type { Motion, Progress, Reason } from "../engine/protocol.ts";
import { isAssembly, opened, program, source } from "../work/workspace.ts";
import { terminal } from "./console.ts";
import { Pacer } from "./pacer.ts";
import { breakpoints, debugging, devices, fullSpeed, halt, isMoving, phase, snapshot, status, steps } from "./state.ts";

/** A motion that takes longer than this many milliseconds is shown as a run. */
const BLINK = 150;

/** Each run has its own. An answer that comes after its run was stopped is dropped. */
let pacer: Pacer | null = null;
/** What the running program was built from. */
let built = "";
let isTravelling = false;

const fingerprint = () => JSON.stringify([source(), { ...program.value.settings, bitmap: "" }]);

export function stop(why = isMoving() ? "Stopped." : "") {
  pacer?.wake();
  [pacer, isTravelling] = [null, false];
  void runner.abandon();
  terminal.rest();
  [snapshot.value, halt.value, debugging.value, phase.value, status.value] = [null, null, false, "idle", why];
}

/** Runs a job of the current run. If it fails, the run is over. */
async function within(job: (isCurrent: () => boolean) => Promise<void>) {
  const own = pacer;
  try {
    await job(() => pacer === own);
  } catch (error) {
    if (pacer !== own) return;
    stop();
    throw error;
  }
}

/** Starts afresh, and either runs or stops at the first line. */
export async function start(run: boolean) {
  const wasDebugging = debugging.value && !run;
  stop("");
  terminal.clear();
  devices.value = null;
  [pacer, built, steps.value, phase.value, debugging.value] = [new Pacer(), fingerprint(), 0, "running", wasDebugging];
  await within(async (isCurrent) => {
    await runner.abandon();
    const { check, leaks, arguments: words } = program.value.settings;
    const request = { source: source(), run, check, leaks, arguments: words.match(/\S+/g) ?? [], breakpoints: breakpoints.value };
    const problems = await runner.ask("start", request);
    if (!isCurrent()) return;
    showProblems(problems);
    if (problems.some(({ isError }) => isError)) return stop("It cannot run until the errors under the editor are mended.");
    await travel(isCurrent);
  });
}

export async function go(motion: Motion, backwards = false) {
  const isOver = phase.value === "ended" || phase.value === "failed";
  if (!pacer || isTravelling || isMoving() || (isOver && !backwards)) return;
  isTravelling = true;
  await within(async (isCurrent) => {
    await runner.ask("go", { motion, backwards });
    await travel(isCurrent);
  });
}

export async function pause() {
  if (!isTravelling) return;
  await runner.ask("interrupt");
  pacer?.wake();
}

async function travel(isCurrent: () => boolean) {
  const [own, since] = [pacer, performance.now()];
  isTravelling = true;
  while (own && isCurrent()) {
    const asked = performance.now();
    const progress: Progress = await runner.ask("advance", { budget: own.budget, now: Date.now() });
    if (!isCurrent()) return;
    const { output, state } = progress;
    for (const { bytes, isError } of output) terminal.write(bytes, isError);
    const ran = progress.steps - steps.value;
    [steps.value, devices.value] = [progress.steps, progress.devices];
    if (!(await converse(progress.devices))) return stop("Stopped.");
    if (progress.devices.question) continue;
    if (state.type === "stopped") return settle(state.reason, isCurrent);
    if (state.type === "needsInput" || asked - since > BLINK) {
      [snapshot.value, halt.value] = [null, state.type === "needsInput" ? halt.value : null];
      phase.value = state.type === "needsInput" ? "needsInput" : "running";
    }
    const [took, { usesKeyboard, usesKeypad }] = [performance.now() - asked, progress.devices];
    const asleep = state.type === "sleep" ? state.milliseconds : state.type === "needsInput" ? Infinity : 0;
    if ((usesKeyboard || usesKeypad) && !fullSpeed.value) await own.keepPace(ran, took, asleep);
    else if (state.type === "running") own.took(took);
    else await own.sleep(asleep);
  }
}

/** Asks how the stopped program stands, and tells the panels. */
async function settle(reason: Reason, isCurrent: () => boolean) {
  const now = await runner.ask("snapshot");
  if (!isCurrent()) return;
  isTravelling = false;
  terminal.rest();
  const { ending, frames, selected } = now;
  const place = frames[selected]?.place ?? null;
  const where = place ? ` at ${placeName(place)}` : ` in ${frames[selected]?.function ?? "the library"}`;
  // A compiled check has printed its own message, and the debugger has gone back to its line.
  const failure = reason === "failedLine" ? terminal.lastError() : (ending?.complaint ?? null);
  const hasExited = ending !== null && failure === null;
  if (ending?.complaint) terminal.complain(`${ending.complaint}\n`);
  // Assembly that prints nothing leaves its results in the registers.
  debugging.value ||= !hasExited || (isAssembly() && terminal.isEmpty());
  halt.value = hasExited ? null : { place, failure };
  snapshot.value = now;
  phase.value = hasExited ? "ended" : ending ? "failed" : "paused";
  if (hasExited) status.value = ending.status === 0 ? "Finished." : `Finished with exit status ${ending.status}.`;
  else if (failure !== null) status.value = `Failed${where}. Step back to see why.`;
  else if (reason === "finding") status.value = `The check found a mistake${where}. Step back to see why.`;
  else status.value = `${reason === "breakpoint" ? "Breakpoint" : reason === "beginning" ? "Back at the start," : "Paused"}${where}.`;
}

/** Looks at the stopped program again, after a value was changed or another call chosen. */
export async function refresh() {
  const own = pacer;
  const now = await runner.ask("snapshot");
  if (pacer !== own || isTravelling) return;
  snapshot.value = now;
  if (halt.value) halt.value = { ...halt.value, place: now.frames[now.selected]?.place ?? null };
}

export function enableSession() {
  terminal.onInput = async (text) => {
    await runner.ask("input", { text });
    if (phase.value === "needsInput") phase.value = "running";
    pacer?.wake();
  };
  breakpoints.watch(() => pacer && void runner.ask("breakpoints", { places: breakpoints.value }));
  // The lines that the debugger knows are those of the program as it was built.
  program.watch(() => pacer && built !== fingerprint() && stop(phase.value === "ended" ? "" : "Stopped, because the program was changed."));
  opened.watch(() => {
    stop("");
    terminal.clear();
    [steps.value, devices.value] = [0, null];
  });
}

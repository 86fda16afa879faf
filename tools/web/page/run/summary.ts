// What is said of a run besides its output: its state, its counts, the check's findings, and its files.

import { goTo } from "../editor/editor.ts";
import { placeName } from "../editor/problems.ts";
import { runner } from "../engine/engine.ts";
import type { Place } from "../engine/protocol.ts";
import { languageOf } from "../engine/reference.ts";
import { ask } from "../ui/dialog.ts";
import { button, byId, counted, figure, fill, find, hint, make, onClick, prose, sentence } from "../ui/dom.ts";
import { coalesced, whenever } from "../ui/signal.ts";
import { addWithConsent, download } from "../work/disk.ts";
import { changeSettings, program, source } from "../work/workspace.ts";
import { debugging, halt, phase, snapshot, status, steps } from "./state.ts";

/** In milliseconds. To draw the count after every slice would take time from the run, and be a blur. */
const COUNT_INTERVAL = 250;

const DOING: Partial<Record<string, string>> = { running: "Running…", needsInput: "Waiting for you to type, and press Enter." };

async function showCounts() {
  const row = (name: string, count: number) => make("tr", {}, make("th", { scope: "row" }, name), make("td", {}, figure(count)));
  const { counts = [], cost = 0 } = snapshot.value ?? {};
  const classes = snapshot.value ? [...counts.map(([name, count]) => row(sentence(name), count)), row("Cost", cost)] : [];
  const table = make("table", { className: "figures" }, row("All instructions", steps.value), ...classes);
  const note = "These are real instructions, as MARS counts them, with those of the library. In the cost, a divide counts 25, a multiply 4, a load or store 3, a branch or jump 2, and the rest 1.";
  await ask({ title: "Instructions run", body: [table, hint(note)] });
}

/** A line under a finding, which leads to its own place. */
function noteOf({ text, place }: { text: string; place: Place | null }) {
  const words = make("span", {}, ...prose(sentence(`${text}${place ? `, at ${placeName(place)}` : ""}`)));
  return button(words, () => place && goTo(place, 0), "note");
}

async function listExtras() {
  const now = snapshot.value;
  const findings = (now?.findings ?? []).flatMap(({ message, place, notes }) => {
    const text = make("span", {}, make("b", {}, `Check${place ? ` in ${placeName(place)}` : ""}`), " ", ...prose(sentence(message)));
    return [button(text, () => place && goTo(place, 0), "warning"), ...notes.map(noteOf)];
  });
  const isClean = now?.ending && findings.length === 0 && program.value.settings.check;
  fill(byId("findings"), ...findings, isClean ? hint("The check found no mistake.") : null);
  if (!now) return;
  for (const file of await runner.ask("writtenFiles")) {
    const actions = [button("Download", () => download(file)), button("Add to this program", () => addWithConsent([file]))];
    if (snapshot.value === now) byId("findings").append(make("p", {}, `The program wrote ${file.name}. `, ...actions));
  }
}

export function enableSummary() {
  const check = find("check", HTMLInputElement);
  check.onchange = () => changeSettings({ check: check.checked });
  const leaks = find("leaks", HTMLInputElement);
  leaks.onchange = () => changeSettings({ leaks: leaks.checked });
  whenever([program], () => {
    const has = (language: string) => source().inputs.some((name) => languageOf(name) === language);
    check.checked = program.value.settings.check;
    leaks.checked = program.value.settings.leaks;
    byId("checking").hidden = !check.checked && !has("asm") && !has("c");
    byId("leaking").hidden = !check.checked || !has("c");
  });
  onClick("count", showCounts);
  onClick("look", () => (debugging.value = true));
  whenever([phase, status], () => (byId("status").textContent = DOING[phase.value] ?? status.value));
  whenever([halt], () => byId("status").classList.toggle("bad", Boolean(halt.value?.failure)));
  whenever([phase, debugging], () => {
    byId("look").hidden = phase.value !== "ended" || debugging.value;
    document.body.dataset.phase = phase.value;
  });
  const showCount = () => Object.assign(byId("count"), { hidden: steps.value === 0, textContent: counted(steps.value, "instruction") });
  const showCountCalmly = coalesced(async () => {
    showCount();
    await new Promise((resolve) => setTimeout(resolve, COUNT_INTERVAL));
  });
  steps.watch(showCountCalmly);
  whenever([phase, snapshot], showCount);
  snapshot.watch(() => void listExtras());
}

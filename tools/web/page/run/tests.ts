// The Test button: runs the program on the cases among its files, as `hirc test` would.

import { compiler, runner } from "../engine/engine.ts";
import { choice } from "../ui/choice.ts";
import { byId, counted, fill, make, onClick } from "../ui/dom.ts";
import { Signal, coalesced, whenever } from "../ui/signal.ts";
import { opened, program, source } from "../work/workspace.ts";
import { stop } from "./session.ts";
import { phase, status } from "./state.ts";

const tab = new Signal<"console" | "tests">("console");
let cases: string[] = [];
/** Stands for the round of tests that is under way. */
let round: object | null = null;

async function runTests() {
  stop("");
  const [own, tested] = [(round = {}), source()];
  const [total, list] = [make("p", { role: "status" }, "Testing…"), make("ul")];
  fill(byId("tests-panel"), total, list);
  [byId("tests-tab").hidden, tab.value] = [false, "tests"];
  await runner.abandon();
  let passes = 0;
  for (const name of cases) {
    const { passed, summary, detail } = await runner.ask("test", { source: tested, case: name });
    if (round !== own) return;
    passes += Number(passed);
    const heading = make("b", {}, `${passed ? "✓" : "✗"} ${name}`);
    list.append(make("li", { className: passed ? "passed" : "wrong" }, heading, ` ${summary}`, detail && make("pre", {}, detail)));
  }
  total.textContent = status.value = `${passes} of ${counted(cases.length, "test")} passed.`;
}

function leaveTests() {
  [round, tab.value, byId("tests-tab").hidden] = [null, "console", true];
}

export function enableTests() {
  choice("bottom-tabs", tab);
  onClick("test", runTests);
  const findCases = async () => {
    cases = await compiler.ask("cases", { names: program.value.files.map(({ name }) => name) });
    byId("test").hidden = cases.length === 0;
  };
  whenever([program], coalesced(findCases));
  phase.watch(() => phase.value !== "idle" && leaveTests());
  opened.watch(leaveTests);
}

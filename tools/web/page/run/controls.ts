// The buttons and keys that run and step the program.

import { choice } from "../ui/choice.ts";
import { byId, onClick } from "../ui/dom.ts";
import { whenever } from "../ui/signal.ts";
import { downloadActiveFile } from "../work/commands.ts";
import { go, pause, start, stop } from "./session.ts";
import { debugging, halt, isMoving, phase, snapshot, stepBy } from "./state.ts";

const isPaused = () => phase.value === "paused";
/** From a line that has just failed, it would only fail again. */
const canContinue = () => isPaused() && !halt.value?.failure;
const canGoBack = () => snapshot.value !== null;
const canStop = () => isMoving() || debugging.value;
const byLine = () => stepBy.value === "line";

interface Control {
  /** As `aria-keyshortcuts` spells it. F7 and F8 are MARS's. */
  key?: string;
  isOn: () => boolean;
  action: () => unknown;
}

const CONTROLS: Record<string, Control> = {
  run: { key: "Control+Enter", isOn: () => true, action: () => (isMoving() ? pause() : canContinue() ? go("continue") : start(true)) },
  debug: { isOn: () => !isMoving(), action: () => start(false).then(() => byId("step").focus()) },
  stop: { key: "Control+.", isOn: canStop, action: () => stop() },
  step: {
    key: "F7",
    isOn: () => isPaused() || phase.value === "idle",
    action: () => (isPaused() ? go(byLine() ? "step" : "stepInstruction") : start(false)),
  },
  over: { key: "F10", isOn: isPaused, action: () => go(byLine() ? "next" : "nextInstruction") },
  out: { key: "Shift+F7", isOn: () => isPaused() && (snapshot.value?.depth ?? 0) > (snapshot.value?.selected ?? 0) + 1, action: () => go("finish") },
  back: { key: "F8", isOn: canGoBack, action: () => go(byLine() ? "step" : "stepInstruction", true) },
  rewind: { key: "Shift+F8", isOn: canGoBack, action: () => go("continue", true) },
};

function press(event: KeyboardEvent) {
  const name = `${event.ctrlKey || event.metaKey ? "Control+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key}`;
  const saving = name === "Control+s" && { isOn: () => true, action: downloadActiveFile };
  const control = Object.values(CONTROLS).find(({ key }) => key === name) ?? saving;
  if (!control || event.altKey || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  event.stopPropagation();
  if (control.isOn()) control.action();
}

export function enableControls() {
  for (const [id, { key, isOn, action }] of Object.entries(CONTROLS)) {
    onClick(id, () => isOn() && action());
    if (key) Object.assign(byId(id), { ariaKeyShortcuts: key, title: `${byId(id).title} (${key.replace("Control", "Ctrl")})` });
  }
  addEventListener("keydown", press, { capture: true });
  choice("step-by", stepBy);
  whenever([phase, debugging, snapshot], () => {
    // A button that is really disabled would drop the keyboard's focus.
    for (const [id, { isOn }] of Object.entries(CONTROLS)) byId(id).ariaDisabled = String(!isOn());
    byId("run").textContent = isMoving() ? "Pause" : canContinue() ? "Continue" : "Run";
    byId("run").classList.toggle("pauses", isMoving());
    byId("stop").textContent = debugging.value && !isMoving() && !canContinue() ? "Close" : "Stop";
    byId("debug").textContent = debugging.value ? "Restart" : "Step through";
    byId("stepping").hidden = !debugging.value;
  });
}

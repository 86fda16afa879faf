// The Devices tab. It opens by itself when the program first turns to a device, and passes on keys.

import { sideTab } from "../code/side.ts";
import { runner } from "../engine/engine.ts";
import type { Action, Devices } from "../engine/protocol.ts";
import { devices, fullSpeed, isMoving, phase } from "../run/state.ts";
import { byId, find } from "../ui/dom.ts";
import { coalesced, whenever } from "../ui/signal.ts";
import { enableBitmap, redrawBitmap } from "./bitmap.ts";
import { drawKeypad, showDigits } from "./lab.ts";
import { Screen } from "./screen.ts";
import { play, silence } from "./sound.ts";

const NAMED_KEYS: Partial<Record<string, number>> = { Backspace: 8, Enter: 10, Escape: 27, Delete: 127 };

const [keyboard, screenView, lab] = [byId("keyboard"), byId("screen"), find("lab", HTMLDetailsElement)];
let screen = new Screen();
/** The devices that this run has used. */
const used = new Set<string>();

function act(action: Action) {
  if (isMoving() || phase.value === "paused") void runner.ask("act", { action });
}

/** Gives whether this is the run's first use of the device. */
function reveal(device: string): boolean {
  if (used.has(device)) return false;
  used.add(device);
  sideTab.value = "devices";
  return true;
}

const drawScreen = coalesced(async () => {
  await new Promise(requestAnimationFrame);
  screenView.textContent = screen.text;
  screenView.scrollTop = screenView.scrollHeight;
});

function show({ signals, digits, usesKeyboard, usesKeypad }: Devices) {
  for (const signal of signals) {
    if (signal.type === "note") play(signal);
    if (signal.type === "note" || signal.type === "message") continue;
    if (reveal("screen")) screenView.hidden = false;
    screen.take(signal);
    drawScreen();
  }
  showDigits(digits);
  if ((usesKeypad || digits.some(Boolean)) && reveal("lab")) lab.open = true;
  if (usesKeyboard && reveal("keyboard") && isMoving()) keyboard.focus();
}

function reset() {
  used.clear();
  [screen, screenView.hidden] = [new Screen(), true];
  showDigits([0, 0]);
}

function explain() {
  const isListening = devices.value?.usesKeyboard && (isMoving() || phase.value === "paused");
  const keys = document.activeElement === keyboard ? "Your keys go to the program." : "Click here to send your keys to the program.";
  const text = isListening ? keys : used.size > 0 ? "" : "MARS's keyboard and display are at 0xffff0000. They appear here when the program uses them.";
  if (byId("keys-note").textContent !== text) byId("keys-note").textContent = text;
  byId("pace").toggleAttribute("hidden", !devices.value?.usesKeyboard && !devices.value?.usesKeypad);
}

export function enableDevices() {
  enableBitmap();
  drawKeypad(act);
  whenever([devices], () => (devices.value ? show(devices.value) : reset()));
  whenever([devices, phase], explain);
  sideTab.watch(redrawBitmap);
  let before = phase.value;
  phase.watch(() => {
    if (phase.value === "idle" && before !== "ended") silence();
    if (phase.value === "running" && before === "paused" && used.has("keyboard")) keyboard.focus();
    before = phase.value;
  });
  keyboard.onfocus = keyboard.onblur = explain;
  keyboard.onkeydown = (event) => {
    const key = event.key.length === 1 ? event.key.charCodeAt(0) : NAMED_KEYS[event.key];
    if (key === undefined || key > 255 || event.metaKey || (event.ctrlKey && !event.altKey)) return;
    event.preventDefault();
    act({ key });
  };
  const speed = find("full-speed", HTMLInputElement);
  speed.onchange = () => (fullSpeed.value = speed.checked);
}

// Starts the page. Each part draws its own panel from the signals of `work/workspace.ts` and `run/state.ts`.

import { enableCompiling } from "./code/compiled.ts";
import { enableMachineCode } from "./code/machine.ts";
import { enableMips } from "./code/mips.ts";
import { enableSide } from "./code/side.ts";
import { enableStages } from "./code/stages.ts";
import { enableDevices } from "./devices/panel.ts";
import { enableEditor } from "./editor/editor.ts";
import { enableFiles } from "./editor/files.ts";
import { enableProblems } from "./editor/problems.ts";
import { Abandoned } from "./engine/engine.ts";
import { enableInspector } from "./inspect/inspector.ts";
import { enableConsole } from "./run/console.ts";
import { enableControls } from "./run/controls.ts";
import { enableSession } from "./run/session.ts";
import { enableSummary } from "./run/summary.ts";
import { enableTests } from "./run/tests.ts";
import { byId, find, messageOf, onClick } from "./ui/dom.ts";
import { notify } from "./ui/notice.ts";
import { enableSplitters } from "./ui/splitter.ts";
import { enableTheme } from "./ui/theme.ts";
import { enableCommands } from "./work/commands.ts";
import { acceptDrops } from "./work/disk.ts";
import { followLink } from "./work/link.ts";

// Whatever a command fails with is shown, so that no click is ignored in silence.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  if (!(event.reason instanceof Abandoned)) notify(messageOf(event.reason));
});

enableTheme();
await followLink();
addEventListener("hashchange", () => void followLink());
byId("loading").remove();
document.body.classList.add("ready");

enableSession();
enableCommands();
acceptDrops();
enableEditor();
enableFiles();
enableProblems();
enableSide();
enableMips();
enableMachineCode();
enableStages();
enableDevices();
enableTests();
enableConsole();
enableControls();
enableSummary();
enableInspector();
enableSplitters();
enableCompiling();
onClick("show-help", () => find("help", HTMLDialogElement).showModal());

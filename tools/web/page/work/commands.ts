// The File and Examples menus, and the dialogs that they open.

import { goTo } from "../editor/editor.ts";
import { ask, askText, field } from "../ui/dialog.ts";
import { button, byId, fill, hint, make, onClick } from "../ui/dom.ts";
import { menu } from "../ui/menu.ts";
import { Signal, whenever } from "../ui/signal.ts";
import { download, downloadAssembly, pickFiles } from "./disk.ts";
import { EXAMPLES, NEW_ASSEMBLY, NEW_C, NEW_CPP } from "./examples.ts";
import { share } from "./link.ts";
import type { Program } from "./program.ts";
import { load, remove, savedPrograms } from "./storage.ts";
import { activeFile, change, changeSettings, fileNamed, isAssembly, open, openId, program, saving } from "./workspace.ts";

const SAVING = { unchanged: "", saved: "Saved in this browser", failed: "Not saved" };

/** Opens a template, with the caret on its line of spaces. */
function begin(template: Program) {
  const [{ name, text }] = template.files;
  open(template);
  goTo({ file: name, line: text.split("\n").findIndex((line) => /^ +$/.test(line)) + 1 }, Infinity);
}

async function myPrograms() {
  const list = make("ul", { className: "programs" });
  const row = ({ id, program: { name, files }, savedAt }: ReturnType<typeof savedPrograms>[number]) => {
    const choose = button(name, () => {
      list.closest("dialog")?.close();
      const kept = load(id);
      if (kept) open(kept);
    });
    const time = new Date(savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    choose.append(" ", make("small", {}, `${files.map((file) => file.name).join(", ")} · ${time}`));
    const discard = button("Delete", async () => {
      if (!(await ask({ title: `Delete “${name}”?`, body: [hint("This cannot be undone.")], accept: "Delete" }))) return;
      remove(id);
      if (id === openId()) open(NEW_C);
      draw();
    });
    discard.ariaLabel = `Delete ${name}`;
    return make("li", {}, choose, discard);
  };
  const draw = () => fill(list, ...savedPrograms().map(row));
  draw();
  const note = "Every program that you change is kept here, in this browser only. Download what you must not lose.";
  await ask({ title: "My programs", body: [hint(note), list] });
}

async function rename() {
  const name = await askText("Rename this program", "Name", program.value.name, (text) => (text ? null : "Give it a name."));
  if (name) change({ name });
}

async function editSettings() {
  const { settings } = program.value;
  const [delaySlots, spim] = [settings.delaySlots, settings.spim].map((checked) => make("input", { type: "checkbox", checked }));
  const words = make("input", { value: settings.arguments, spellcheck: false });
  const body = [
    make("label", { className: "tick" }, delaySlots, "Branches and jumps in my assembly have delay slots"),
    make("label", { className: "tick" }, spim, "Follow SPIM, not MARS, where the two differ"),
    field("Arguments for the program, with spaces between", words),
  ];
  if (!(await ask({ title: "Settings of this program", body, accept: "OK" }))) return;
  changeSettings({ delaySlots: delaySlots.checked, spim: spim.checked, arguments: words.value });
}

export function downloadActiveFile() {
  const file = fileNamed(activeFile.value);
  if (file) download(file);
}

export function enableCommands() {
  menu("file-menu", () => [
    { label: "New C program", action: () => begin(NEW_C) },
    { label: "New C++ program", action: () => begin(NEW_CPP) },
    { label: "New MIPS program", action: () => begin(NEW_ASSEMBLY) },
    { label: "Open files…", action: () => pickFiles(false) },
    { label: "My programs…", action: myPrograms },
    "",
    { label: `Download ${activeFile.value}`, note: "Ctrl+S", action: downloadActiveFile },
    ...(isAssembly() ? [] : [{ label: "Download as .s for MARS", action: downloadAssembly }]),
    "",
    { label: "Rename this program…", action: rename },
    { label: "Settings…", action: editSettings },
  ]);
  menu("examples", () =>
    Object.entries(EXAMPLES).flatMap(([heading, programs]) => [
      heading,
      ...programs.map((example) => ({ label: example.name, note: example.files[0]?.name ?? "", action: () => open(example) })),
    ]),
  );
  onClick("share", share);
  onClick("program-name", rename);
  const name = new Signal(program.value.name);
  program.watch(() => (name.value = program.value.name));
  whenever([name, saving], () => {
    byId("program-name").textContent = program.value.name;
    byId("saving").textContent = SAVING[saving.value];
    document.title = `${program.value.name} – hirc`;
  });
}

// The program that is open. Every change is saved at once.

import type { Place, Source, SourceFile } from "../engine/protocol.ts";
import { languageOf } from "../engine/reference.ts";
import { clearNotice, notify } from "../ui/notice.ts";
import { Signal } from "../ui/signal.ts";
import { FIRST_EXAMPLE } from "./examples.ts";
import { type Program, type Settings, sourceOf } from "./program.ts";
import { type Kept, isOvertaken, lastOpen, rememberInTab, save, savedPrograms } from "./storage.ts";

let kept: Kept = lastOpen() ?? { program: FIRST_EXAMPLE, id: null, seen: null };

export const program = new Signal(kept.program);
/** Counts the programs that have been opened. */
export const opened = new Signal(0);
export const activeFile = new Signal(kept.program.files[0]?.name ?? "");
export const saving = new Signal<"unchanged" | "saved" | "failed">(kept.id ? "saved" : "unchanged");

/** The source line that the user points at, in whichever panel. */
export const pointedAt = new Signal<Place | null>(null);

export const source = (): Source => sourceOf(program.value, (name) => languageOf(name) !== null);
export const isAssembly = () => source().inputs.every((name) => languageOf(name) === "asm");
export const fileNamed = (name: string) => program.value.files.find((file) => file.name === name);
export const openId = () => kept.id;

/** Opens a saved program, or a new one that is saved only when it is changed. */
export function open(next: Kept | Program) {
  if (saving.value === "failed" && !confirm("Your changes could not be saved. Leave them?")) return;
  kept = "program" in next ? next : { program: next, id: null, seen: null };
  rememberInTab(kept);
  clearNotice();
  saving.value = kept.id ? "saved" : "unchanged";
  pointedAt.value = null;
  // A copy, so that opening the same example again counts as a change.
  program.value = { ...kept.program };
  activeFile.value = kept.program.files[0]?.name ?? "";
  opened.value++;
}

function unusedName(wanted: string): string {
  const taken = new Set(savedPrograms().map(({ program }) => program.name));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted} (${number})`;
  return name;
}

export function change(changes: Partial<Program>) {
  const next = { ...program.value, ...changes };
  const isCopy = isOvertaken(kept);
  const id = isCopy ? null : kept.id;
  if (!id) next.name = unusedName(next.name);
  try {
    kept = save(next, id);
    rememberInTab(kept);
    saving.value = "saved";
    if (isCopy) notify(`Another tab has changed this program, so this tab goes on with a copy, “${next.name}”. Both are in My programs.`);
  } catch {
    if (saving.value !== "failed") notify("This browser is not saving your work: its storage is full or turned off. Download your files from the File menu.");
    saving.value = "failed";
  }
  program.value = next;
}

export function changeSettings(changes: Partial<Settings>) {
  change({ settings: { ...program.value.settings, ...changes } });
}

export function changeFile(name: string, changes: Partial<SourceFile>) {
  change({ files: program.value.files.map((file) => (file.name === name ? { ...file, ...changes } : file)) });
}

/** A file that has the name of one of these gives way to it. */
export function addFiles(files: SourceFile[]) {
  const byName = new Map([...program.value.files, ...files].map((file) => [file.name, file]));
  change({ files: [...byName.values()] });
  activeFile.value = files[0]?.name ?? activeFile.value;
}

addEventListener("beforeunload", (event) => {
  if (saving.value === "failed") event.preventDefault();
});

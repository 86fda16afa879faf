// The row of the program's files, above the editor.

import { languages } from "../engine/reference.ts";
import { ask, askText } from "../ui/dialog.ts";
import { button, byId, fill, hint } from "../ui/dom.ts";
import { menu } from "../ui/menu.ts";
import { whenever } from "../ui/signal.ts";
import { pickFiles } from "../work/disk.ts";
import { activeFile, addFiles, change, changeFile, fileNamed, program } from "../work/workspace.ts";
import { view } from "./editor.ts";

function objection(name: string): string | null {
  if (fileNamed(name)) return "This program has a file of that name.";
  if (/[/\\]/.test(name)) return "A name cannot hold a slash.";
  if (/.\.\w+$/.test(name)) return null;
  return `End the name with an extension, such as .h, .txt or one of: ${Object.keys(languages).join(", ")}.`;
}

async function newFile() {
  const name = await askText("New file", "Name, such as helpers.c or sort.s. A program's files are built together.", "", objection);
  if (!name) return;
  addFiles([{ name, text: "" }]);
  view.focus();
}

async function renameFile() {
  const old = activeFile.value;
  const name = await askText(`Rename ${old}`, "Name. Its extension tells the language.", old, (name) => (name === old ? null : objection(name)));
  if (!name) return;
  changeFile(old, { name });
  activeFile.value = name;
}

async function deleteFile() {
  const name = activeFile.value;
  if (!(await ask({ title: `Delete ${name}?`, body: [hint("This cannot be undone.")], accept: "Delete" }))) return;
  const files = program.value.files.filter((file) => file.name !== name);
  change({ files });
  activeFile.value = files[0]?.name ?? "";
}

export function enableFiles() {
  const row = byId("files");
  let drawn = "";
  whenever([program, activeFile], () => {
    const names = program.value.files.map(({ name }) => name);
    if (drawn !== (drawn = JSON.stringify(names))) fill(row, ...names.map((name) => button(name, () => (activeFile.value = name))));
    for (const tab of row.children) tab.ariaCurrent = String(tab.textContent === activeFile.value);
  });
  menu("files-menu", () => [
    { label: "New file…", action: newFile },
    { label: "Add files from disk…", action: () => pickFiles(true) },
    { label: `Rename ${activeFile.value}…`, action: renameFile },
    ...(program.value.files.length > 1 ? [{ label: `Delete ${activeFile.value}…`, action: deleteFile }] : []),
  ]);
}

// Files from and to the user's disk: by picker, by drop and by download.

import { compiler } from "../engine/engine.ts";
import type { SourceFile } from "../engine/protocol.ts";
import { languageOf } from "../engine/reference.ts";
import { ask, field } from "../ui/dialog.ts";
import { byId, hint, make, messageOf } from "../ui/dom.ts";
import { notify } from "../ui/notice.ts";
import { blobOf, hasRawBytes, pack } from "./bytes.ts";
import { MAX_BYTES, newProgram } from "./program.ts";
import { addFiles, change, fileNamed, open, source } from "./workspace.ts";

const numbered = (prefix: string, numbers: number[]) => numbers.map((number) => `${prefix}-${number}`);

/** Those of the Encoding Standard, which are what hirc reads. UTF-8 and UTF-16 need no naming. */
const ENCODINGS = [
  ...numbered("windows", [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874]),
  ...["GBK", "gb18030", "Big5", "Shift_JIS", "EUC-JP", "ISO-2022-JP", "EUC-KR"],
  ...numbered("ISO-8859", [2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16]),
  ...["KOI8-R", "KOI8-U", "IBM866", "macintosh", "x-mac-cyrillic"],
];

/** Shows how a file that is not UTF-8 reads in each encoding. Gives null if the user cancels. */
async function chooseEncoding(name: string, raw: string, decode: (charset: string) => Promise<string>) {
  const menu = make("select", {}, ...ENCODINGS.map((name) => new Option(name)), new Option("Keep the bytes as they are", ""));
  const preview = make("pre", { className: "preview", tabIndex: 0 });
  const chosen = async () => (menu.value ? decode(menu.value) : raw);
  let objection: string | null = null;
  const show = async () => {
    objection = null;
    const text = await chosen().catch((error: unknown) => (objection = messageOf(error)));
    preview.textContent = objection ?? text.split("\n").filter((line) => /\P{ASCII}/u.test(line)).slice(0, 6).join("\n");
  };
  menu.onchange = show;
  await show();
  const body = [hint("This file is not UTF-8. Choose the encoding in which these lines read rightly."), field("Encoding", menu), preview];
  return (await ask({ title: `Open ${name}`, body, accept: "Open", objection: () => objection })) ? chosen() : null;
}

async function read(file: File): Promise<SourceFile | null> {
  const { name } = file;
  if (file.size > MAX_BYTES) throw new Error(`The file ${name} is larger than the page's limit of ${MAX_BYTES >> 20} MiB.`);
  const bytes = pack(new Uint8Array(await file.arrayBuffer()));
  const decode = (charset: string | null) => compiler.ask("decode", { name, bytes, charset });
  const raw = await decode(null);
  // ISO-2022-JP is all ASCII, but for the escape that starts its other characters.
  const isUnsure = (hasRawBytes(raw) || raw.includes("\x1b$B")) && !raw.includes("\0");
  const text = isUnsure ? await chooseEncoding(name, raw, decode) : raw;
  return text === null ? null : { name, text };
}

export async function addWithConsent(files: SourceFile[]) {
  const taken = files.filter(({ name, text }) => (fileNamed(name)?.text ?? text) !== text).map(({ name }) => name);
  const body = [hint(`This program already has ${taken.join(", ")}. What is there will be lost.`)];
  if (taken.length === 0 || (await ask({ title: "Replace files?", body, accept: "Replace" }))) addFiles(files);
}

/** Files with no source among them cannot be a program, and so join the one that is open. */
async function take(chosen: File[], isAdding: boolean) {
  const files = new Map<string, SourceFile>();
  for (const one of chosen) {
    const file = await read(one);
    if (!file) return;
    files.set(file.name, file);
  }
  const first = [...files.values()].find(({ name }) => languageOf(name));
  if (first && !isAdding) {
    open(newProgram(first.name.replace(/\.[^.]*$/, ""), [...new Set([first, ...files.values()])]));
    change({});
  } else if (files.size > 0) {
    await addWithConsent([...files.values()]);
  }
}

export function pickFiles(isAdding: boolean) {
  const input = make("input", { type: "file", multiple: true });
  input.onchange = () => take([...(input.files ?? [])], isAdding);
  input.click();
}

export function acceptDrops() {
  const listen = (type: "dragover" | "drop", action: (files: FileList, target: Node) => unknown) => {
    const handle = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      // The editor would paste the file's text.
      event.stopPropagation();
      action(event.dataTransfer.files, event.target as Node);
    };
    addEventListener(type, handle, { capture: true });
  };
  listen("dragover", () => null);
  listen("drop", (files, target) => take([...files], byId("file-bar").contains(target)));
}

export function download({ name, text }: SourceFile) {
  const href = URL.createObjectURL(blobOf(text));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function downloadAssembly() {
  const now = source();
  const { listing } = await compiler.ask("compile", { source: now });
  const compiled = now.inputs.find((name) => languageOf(name) !== "asm");
  if (!listing || !compiled) return notify("There is no assembly to download until the program's errors are mended.");
  const stem = compiled.replace(/\.[^.]*$/, "");
  download({ name: fileNamed(`${stem}.s`) ? `${stem}-compiled.s` : `${stem}.s`, text: listing.text });
}

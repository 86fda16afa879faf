// The bitmap display: a stretch of the program's memory, drawn as pixels.

import { runner } from "../engine/engine.ts";
import { devices, phase, snapshot } from "../run/state.ts";
import { byId, find } from "../ui/dom.ts";
import { Signal, coalesced, whenever } from "../ui/signal.ts";
import type { Program } from "../work/program.ts";
import { changeSettings, program } from "../work/workspace.ts";

/** MARS's largest display. */
const MAX_SIDE = 1024;

/** The base addresses that MARS offers, by the names that `--bitmap` has for them. */
const BASES: Record<string, string> = { global: "0x10000000", gp: "0x10008000", static: "0x10010000", heap: "0x10040000", mmio: "0xffff0000" };

interface Bitmap {
  columns: number;
  rows: number;
  base: string;
}

function parse(text: string): Bitmap | null {
  const [, columns, rows, base = ""] = /^(\d+)x(\d+)@\$?(\w+)$/.exec(text.toLowerCase()) ?? [];
  const bitmap = { columns: Number(columns), rows: Number(rows), base: Object.hasOwn(BASES, base) ? (BASES[base] ?? "") : base };
  const fits = [bitmap.columns, bitmap.rows].every((side) => side >= 1 && side <= MAX_SIDE);
  return fits && /^0x[\da-f]{1,7}[048c]$/.test(bitmap.base) ? bitmap : null;
}

/** Unless the user has chosen, a comment that gives `--bitmap`, or a call of `mars_open_display`, does. */
export function bitmapOf({ settings, files }: Program): Bitmap | null {
  const text = files.map((file) => file.text).join("\n");
  const [, columns, rows] = /mars_open_display\(\s*(\d+)\s*,\s*(\d+)\s*\)/.exec(text) ?? [];
  return parse(settings.bitmap || (/--bitmap[ =]([\w@$]+)/.exec(text)?.[1] ?? `${columns}x${rows}@heap`));
}

const spell = ({ columns, rows, base }: Bitmap) => `${columns}x${rows}@${base}`;
const canvas = find("bitmap", HTMLCanvasElement);
let bitmap: Bitmap | null = null;

async function draw() {
  const [own, began] = [bitmap, performance.now()];
  if (!own || phase.value === "idle" || !devices.value || !canvas.checkVisibility()) return;
  const runs = await runner.ask("picture", { bitmap: spell(own) }).catch(() => []);
  const image = new ImageData(own.columns, own.rows);
  const bytes = new DataView(image.data.buffer);
  let at = 0;
  for (const [count, colour] of runs) {
    for (const end = at + 4 * count; at < end; at += 4) bytes.setUint32(at, (colour << 8) | 0xff);
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  // However large the picture, most of the time goes to the program.
  await new Promise((resolve) => setTimeout(resolve, Math.min(100, performance.now() - began)));
  await new Promise(requestAnimationFrame);
}

export const redrawBitmap = coalesced(draw);

export function enableBitmap() {
  const [has, columns, rows] = ["has-bitmap", "bitmap-columns", "bitmap-rows"].map((id) => find(id, HTMLInputElement));
  const base = find("bitmap-base", HTMLSelectElement);
  const show = () => {
    const next = bitmapOf(program.value);
    const shown = next ?? { columns: 32, rows: 32, base: BASES.gp };
    const offers = Object.entries(BASES).map(([name, address]) => new Option(`${address} ${name === "gp" ? "$gp" : name}`, address));
    base.replaceChildren(...offers, ...(Object.values(BASES).includes(shown.base) ? [] : [new Option(shown.base)]));
    [has.checked, columns.value, rows.value, base.value] = [next !== null, String(shown.columns), String(shown.rows), shown.base];
    canvas.hidden = byId("bitmap-settings").hidden = next === null;
    if (JSON.stringify(next) === JSON.stringify(bitmap)) return;
    [bitmap, canvas.width, canvas.height] = [next, shown.columns, shown.rows];
    canvas.style.setProperty("--shape", String(shown.columns / shown.rows));
    redrawBitmap();
  };
  has.onchange = columns.onchange = rows.onchange = base.onchange = () => {
    const typed = `${columns.value.trim()}x${rows.value.trim()}@${base.value}`;
    if (!has.checked || parse(typed)) changeSettings({ bitmap: has.checked ? typed : "none" });
    else show();
  };
  const wanted = new Signal("");
  whenever([program], () => (wanted.value = JSON.stringify(bitmapOf(program.value))));
  whenever([wanted], show);
  devices.watch(() => (devices.value ? redrawBitmap() : canvas.getContext("2d")?.reset()));
  snapshot.watch(redrawBitmap);
}

// Bundles the page into one file: node build/page.mjs MODULE.wasm PAGE.html

import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { licences } from "./licences.mjs";

const MAX_BYTES = 8 << 20;
const EXAMPLES = [".c", ".cpp", ".s", ".in", ".out", ".hir", ".infix", ".nuiyap", ".simple", ".tinyc"];

const [modulePath = "", pagePath = ""] = process.argv.slice(2);
const root = join(import.meta.dirname, "..");

/**
 * esbuild writes no `</script` or `</style`, so its output can stand in the page as it is.
 * @param {string} entry
 */
async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [join(root, "page", entry)],
    loader: Object.fromEntries(EXAMPLES.map((extension) => [extension, "text"])),
    format: "esm",
    target: "es2024",
    bundle: true,
    minify: true,
    write: false,
  });
  const text = outputFiles[0]?.text ?? "";
  // In a script, this would change how the browser looks for the script's end.
  if (text.includes("<!--")) throw new Error(`${entry} holds the start of an HTML comment`);
  return text;
}

const script = await bundle("main.ts");
const hash = createHash("sha256").update(script).digest("base64");

/** @type {Record<string, string>} */
const slots = {
  // The browser itself then keeps the page from making any request, or running any other script.
  policy: `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'`,
  style: await bundle("style/index.css"),
  licences: licences(root).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  module: gzipSync(readFileSync(modulePath), { level: 9 }).toString("base64"),
  worker: await bundle("engine/worker.ts"),
  script,
};

// One pass, so that nothing put in can be taken for a slot.
const page = readFileSync(join(root, "page/index.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => slots[String(name)] ?? "");
const size = Buffer.byteLength(page);
if (size > MAX_BYTES) throw new Error(`the page has ${size} bytes, which is over the limit of ${MAX_BYTES}`);
writeFileSync(`${pagePath}.new`, page);
renameSync(`${pagePath}.new`, pagePath);
console.log(`${pagePath}: ${(size / 2 ** 20).toFixed(1)} MiB`);

// Gathers the licence notices of all that the page contains: its npm packages and its crates.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{name: string, folder: string, terms?: string}} Part */

/**
 * @param {string} root
 * @returns {Part[]}
 */
function packages(root) {
  /** @type {{packages: Record<string, {version: string, dev?: boolean}>}} */
  const lock = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  const shipped = Object.entries(lock.packages).filter(([path, { dev }]) => path && !dev);
  return shipped.map(([path, { version }]) => ({ name: `${path.replace(/.*node_modules\//, "")} ${version}`, folder: join(root, path) }));
}

/**
 * @param {string} root
 * @returns {Part[]}
 */
function crates(root) {
  const cargo = (/** @type {string} */ words) => execFileSync("cargo", words.split(" "), { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  const target = "wasm32-unknown-unknown";
  const linked = cargo(`tree --locked --package hirc-web --target ${target} --edges normal,no-proc-macro --prefix none`).split("\n");
  /** @type {{packages: {name: string, version: string, source: string | null, manifest_path: string, license: string, authors: string[]}[]}} */
  const metadata = JSON.parse(cargo(`metadata --locked --format-version 1 --filter-platform ${target}`));
  const shipped = metadata.packages.filter(({ name, version, source }) => source && linked.some((line) => line.startsWith(`${name} v${version}`)));
  return shipped.map(({ name, version, manifest_path, license, authors }) => ({
    name: `${name} ${version}`,
    folder: dirname(manifest_path),
    terms: `By ${authors.join(", ") || "its authors"}, under ${license}. Other entries here give the text.`,
  }));
}

/**
 * Of a choice between MIT and Apache, MIT is taken. Some crates name their licence but ship no file of it.
 * @param {Part} part
 */
function noticeOf({ name, folder, terms }) {
  const all = readdirSync(folder).filter((file) => /^(licen[cs]e|copying)/i.test(file));
  const files = all.some((file) => /mit/i.test(file)) ? all.filter((file) => !/apache/i.test(file)) : all;
  if (files.length === 0 && terms) return terms;
  if (files.length === 0) throw new Error(`${name} has no licence file`);
  return files.map((file) => readFileSync(join(folder, file), "utf8").trim()).join("\n\n");
}

/** @param {string} root The folder of `package.json`. */
export function licences(root) {
  /** @type {Map<string, string[]>} */
  const byNotice = new Map();
  for (const part of [{ name: "hirc", folder: root }, ...packages(root), ...crates(root)]) {
    const notice = noticeOf(part);
    byNotice.set(notice, [...(byNotice.get(notice) ?? []), part.name]);
  }
  const library = "== Rust's standard library\n\nCopyright (c) The Rust Project Contributors, under the MIT licence as above.";
  return [...[...byNotice].map(([notice, names]) => `== ${names.join(", ")}\n\n${notice}`), library].join("\n\n\n");
}

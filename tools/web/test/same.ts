// The test programs give the same assembly and output in the page as on the command line. HIRC names the command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Answer, Requests, Source } from "../page/engine/protocol.ts";
import { ROOT, required } from "./browser.ts";
import { story } from "./suite.ts";

const HIRC = required("HIRC");

const programs = ["tests/programs", "examples"].flatMap((folder) => {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
  const sources = names.filter((name) => /\.(c|cpp|s|hir|tinyc|simple|infix|nuiyap)$/.test(name) && !name.startsWith("games"));
  return sources.map((name) => join(ROOT, folder, name));
});

/** Runs in the page: starts one more worker from the page's own script and module, and drives it as the page does. */
async function startWorker() {
  const embedded = (id: string) => document.getElementById(id)?.textContent ?? "";
  const packed = new Blob([Uint8Array.from(atob(embedded("module")), (byte) => byte.charCodeAt(0))]);
  const bytes = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const worker = new Worker(URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" })));
  worker.postMessage(await WebAssembly.compile(bytes));
  const ask = async <Type extends keyof Requests>(type: Type, fields: Requests[Type][0]) => {
    worker.postMessage({ type, ...fields });
    const { data } = await new Promise<MessageEvent<Answer>>((resolve) => (worker.onmessage = resolve));
    if ("Err" in data) throw new Error(data.Err);
    return data.Ok as Requests[Type][1];
  };
  return async (source: Source, input: string) => {
    const decoded = source.files.map(async ({ name, text }) => ({ name, text: await ask("decode", { name, bytes: text, charset: null }) }));
    source.files = await Promise.all(decoded);
    const { listing } = await ask("compile", { source });
    await ask("start", { source, run: true, check: false, leaks: false, arguments: [], breakpoints: [] });
    await ask("input", { text: input });
    await ask("input", { text: null });
    let output = "";
    for (let state = "running"; state !== "stopped"; ) {
      const progress = await ask("advance", { budget: 1e7, now: Date.now() });
      output += progress.output.map(({ isError, bytes }) => (isError ? "" : bytes)).join("");
      state = progress.state.type;
    }
    return { assembly: listing?.text ?? "", output };
  };
}

story("the test programs give the command's assembly and output, at every level", async ({ page }) => {
  assert(programs.length > 100);
  const build = await page.evaluateHandle(startWorker);
  for (const path of programs) {
    const [name, inputPath] = [basename(path), path.replace(/\.\w+$/, ".in")];
    const input = existsSync(inputPath) ? readFileSync(inputPath, "utf8") : "";
    const hirc = (...words: string[]) => spawnSync(HIRC, words, { cwd: dirname(path), input: Buffer.from(input), encoding: "latin1", maxBuffer: Infinity }).stdout;
    for (const level of [0, 1, 2]) {
      const source = { files: [{ name, text: readFileSync(path, "latin1") }], inputs: [name], level, delaySlots: false, spim: false };
      const inPage = page.evaluate(([build, source, input]) => build(source, input), [build, source, input] as const);
      const wanted = { assembly: hirc(name, `-O${level}`, "-S", "-o", "-"), output: hirc("run", name, `-O${level}`, "--raw-input") };
      assert.deepEqual(await inPage, wanted, `${path} at -O${level}`);
    }
  }
});

story("the download for MARS is the command's listing", async (student) => {
  await student.choose(/-O2/);
  const { stdout } = spawnSync(HIRC, ["total.c", "-O2", "-S", "-o", "-"], { cwd: join(ROOT, "examples"), encoding: "utf8" });
  assert.equal((await student.download("for MARS")).toString(), stdout);
});

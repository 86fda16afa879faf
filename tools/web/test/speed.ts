// Measures how soon the page is ready, how long a recompilation takes, and its simulator beside MARS.
// HIRC_PAGE names the page, and MARS_JAR names MARS.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { Profile, ROOT, type Student, launch, required } from "./browser.ts";

const MARS = required("MARS_JAR");
const BENCHMARKS = ["fib", "matmul", "nqueens", "quicksort"];
/** How often a benchmark is repeated in one run, so that each engine runs for some seconds. */
const ROUNDS = { page: 100, mars: 3 };

const browser = await launch();
const system = await browser.newBrowserCDPSession();
const folder = mkdtempSync(join(tmpdir(), "hirc-"));

/** In milliseconds: the time that passed, and the processor time of every thread of the pages. */
interface Times {
  wall: number;
  processor: number;
}

async function timed(action: () => Promise<unknown>): Promise<Times> {
  const used = async () => {
    const { processInfo } = await system.send("SystemInfo.getProcessInfo");
    return new Map(processInfo.filter(({ type }) => type === "renderer").map(({ id, cpuTime }) => [id, cpuTime]));
  };
  const [before, start] = [await used(), performance.now()];
  await action();
  const wall = performance.now() - start;
  return { wall, processor: 1000 * [...(await used())].reduce((sum, [id, time]) => sum + time - (before.get(id) ?? 0), 0) };
}

function report(what: string, all: Times[]) {
  const median = (key: keyof Times) => all.map((times) => times[key]).sort((a, b) => a - b)[all.length >> 1].toFixed(0);
  console.log(`${what}: ${median("wall")} ms, and ${median("processor")} ms of processor time; median of ${all.length}`);
}

/** From opening the file in a new profile until the first example's MIPS is shown. */
async function ready(): Promise<Times> {
  const profile = await Profile.in(browser);
  const times = await timed(async () => (await profile.open()).sees("#mips .line"));
  await profile.context.close();
  return times;
}

/** 200 lines with loops, arrays and printf. */
function twoHundredLines(): string {
  const part = (n: number) => `int part${n}(int *a, int n)\n{\n    int best = ${n};\n    for (int i = 0; i < n; i++) {\n        if (a[i] % ${n + 2} == 0)\n            best += a[i] * i;\n        else\n            a[i] = best - a[n - 1 - i];\n    }\n    return best;\n}\n`;
  const numbers = [...Array(16).keys()];
  const calls = numbers.map((n) => `    printf("%5d %s\\n", part${n}(a, 50), name);\n`).join("");
  return `#include <stdio.h>\n${numbers.map(part).join("")}int a[50];\nchar name[20];\nint main(void)\n{\n${calls}    return 1\n    ;\n}\n`;
}

/** From a key until the panel holds the new MIPS and is laid out. */
async function recompile({ page }: Student): Promise<Times> {
  let wall = 0;
  const shown = () =>
    new Promise<number>((resolve) => {
      const start = performance.now();
      new MutationObserver((_, observer) => {
        observer.disconnect();
        resolve(document.body.offsetHeight && performance.now() - start);
      }).observe(document.getElementById("mips") ?? document, { childList: true });
      document.execCommand("insertText", false, "+1");
    });
  const { processor } = await timed(async () => (wall = await page.evaluate(shown)));
  await page.waitForTimeout(150);
  return { wall, processor };
}

/** The instructions that MARS ran, and its processor time in milliseconds. */
function inMars(assembly: Buffer | string, input: string): { count: number; time: number } {
  writeFileSync(join(folder, "p.s"), assembly);
  const { stdout } = spawnSync("bash", ["-c", 'java -jar "$0" nc ic p.s; times', MARS], { cwd: folder, input, encoding: "utf8" });
  const [count = "", , children = ""] = stdout.trim().split(/\n+/).slice(-3);
  const seconds = [...children.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  assert(Number(count) > 0, stdout);
  return { count: Number(count), time: 1000 * seconds };
}

/** Runs in the page. Playwright's own waiting looks at every frame, which would count as the page's time. */
const ended = () =>
  new Promise<void>((resolve) => {
    const look = () => document.body.dataset.phase === "ended" && resolve();
    new MutationObserver(look).observe(document.body, { attributes: true });
    look();
  });

/** Both run the same assembly, which reads how often to repeat itself. Gives the ratio of their speeds. */
async function simulate(student: Student, name: string, marsStart: number): Promise<number> {
  const read = (extension: string) => readFileSync(join(ROOT, "tests/bench", name + extension), "utf8");
  const text = `${read(".c").replace("main(", "benchmark(")}\nint main() { int n; cin >> n; while (n--) benchmark(); return 0; }`;
  const input = (rounds: number) => `${rounds}\n${`${read(".in").trim()}\n`.repeat(rounds)}`;
  await student.load({ [`${name}.c`]: text });
  await student.choose(/-O2/);
  const mars = inMars(await student.download("for MARS"), input(ROUNDS.mars));
  await student.press("Run");
  await student.reaches("needsInput");
  await student.page.keyboard.insertText(input(ROUNDS.page));
  const { wall, processor } = await timed(async () => {
    await student.page.keyboard.press("Enter");
    await student.page.evaluate(ended);
  });
  const count = Number((await student.text("#count")).replace(/\D/g, ""));
  const [own, peer] = [count / processor / 1000, mars.count / (mars.time - marsStart) / 1000];
  console.log(`  ${name}: ${own.toFixed(1)} million a second (${(count / wall / 1000).toFixed(1)} by the clock), MARS ${peer.toFixed(2)}`);
  return own / peer;
}

async function repeat(count: number, measure: () => Promise<Times>) {
  const all = [];
  while (all.length < count) all.push(await measure());
  return all;
}

try {
  report("Ready", await repeat(5, ready));
  const student = await (await Profile.in(browser)).open();
  await student.load({ "long.c": twoHundredLines() });
  for (const level of ["-O0", "-O1", "-O2"]) {
    await student.choose(new RegExp(level));
    await student.page.locator(".cm-content").focus();
    for (const key of ["Control+End", "ArrowUp", "ArrowUp", "ArrowUp", "End"]) await student.page.keyboard.press(key);
    await student.page.waitForTimeout(2000);
    report(`200 lines at ${level}`, await repeat(21, () => recompile(student)));
  }
  const marsStart = inMars("li $v0, 10\nsyscall", "").time;
  let product = 1;
  for (const name of BENCHMARKS) product *= await simulate(student, name, marsStart);
  console.log(`Simulation: ${(product ** (1 / BENCHMARKS.length)).toFixed(0)} times MARS's speed, as a geometric mean`);
  console.log(`The machine's load was ${loadavg()[0].toFixed(1)}.`);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}

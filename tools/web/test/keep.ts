// Keeping, opening and sharing work.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { deflateSync } from "node:zlib";
import { ADDRESS, PAGE, Profile } from "./browser.ts";
import { browser, review, story } from "./suite.ts";

const linkTo = (stored: object) => `${ADDRESS}#program=${deflateSync(JSON.stringify(stored)).toString("base64url")}`;

story("work survives a reload, and a crash", async (student, profile) => {
  await student.write("// mine");
  await student.page.reload();
  await student.sees(".cm-content", "// mine");
  await student.write("// later");
  await student.sees("#saving", "Saved");
  const [crashed, tools] = [student.page.waitForEvent("crash"), await profile.context.newCDPSession(student.page)];
  tools.send("Page.crash").catch(() => null);
  await crashed;
  await (await profile.open()).sees(".cm-content", "// later");
});

story("the page works from a static host too", async (_, profile) => {
  const host = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE)));
  await once(host.listen(0, "127.0.0.1"), "listening");
  try {
    const student = await profile.open(`http://127.0.0.1:${(host.address() as AddressInfo).port}/hirc.html`);
    await student.press("Run");
    await student.answer("4");
    await student.sees("#output", "The sum is 10.");
  } finally {
    host.close().closeAllConnections();
  }
});

story("two tabs do not overwrite each other", async (first, profile) => {
  await first.write("// both");
  const second = await profile.open();
  await second.sees(".cm-content", "// both");
  await first.write("// first");
  await second.page.waitForFunction(() => JSON.stringify(localStorage).includes("// first"));
  await second.write("// second");
  await second.sees("#notice", "a copy");
  for (const [student, text] of [[first, "// first"], [second, "// second"]] as const) {
    await student.page.reload();
    await student.sees(".cm-content", text);
  }
  await second.menu("File", "My programs");
  assert.equal(await second.page.locator(".programs li").count(), 2);
  await review(second, "programs");
});

story("an instructor's link carries cases, and neither runs nor replaces work", async (instructor) => {
  await instructor.load({
    "twice.c": '#include <stdio.h>\nint twice(int n) { return n * n; }\nint main(void) { int n; scanf("%d", &n); printf("%d", twice(n)); }',
    "two.in": "2",
    "two.out": "4",
    "call.toml": 'call = "twice"\nargs = [5]\nreturns = 10',
  });
  await instructor.press("Share");
  const link = await instructor.page.getByLabel("Link").inputValue();
  await review(instructor, "share");

  const profile = await Profile.in(browser);
  await (await profile.open()).write("// my own work");
  const student = await profile.open(link);
  await student.sees(".cm-content", "n * n");
  await student.reaches("idle");
  await student.press("Test");
  await student.sees("#tests-panel", /1 of 2 tests passed[^]*twice\(5\)[^]*25/);
  await review(student, "tests");
  await student.write('#include <stdio.h>\nint twice(int n) { return 2 * n; }\nint main(void) { printf("4"); }');
  await student.press("Test");
  await student.sees("#tests-panel", "2 of 2 tests passed");
  await student.menu("File", "My programs");
  await student.press(/^Add up numbers/);
  await student.sees(".cm-content", "// my own work");
  await profile.context.close();
  assert.deepEqual(profile.faults, []);
});

story("links of version 1 open, and others are refused in words", async (_, profile) => {
  const files = [{ name: "a.s", text: "main: nop" }];
  await (await profile.open(linkTo({ version: 1, name: "Old", files }))).sees("#program-name", "Old");
  await (await profile.open(linkTo({ version: 2, name: "New", files }))).sees("#notice", "newer hirc");
  await (await profile.open(linkTo({ version: 1, name: "Empty", files: [] }))).sees("#notice", "damaged");
  await (await profile.open(linkTo({ version: 1, name: "Cut", files }).slice(0, -9))).sees("#notice", "damaged");
});

story("files open in any encoding, by picker or by drop, and download", async (student) => {
  await student.load({ "wide.c": Buffer.from("\ufeff// naïve\r\n", "utf16le") });
  assert.equal((await student.download("Download wide.c")).toString(), "// naïve\n");

  const cyrillic = Buffer.from([0x2f, 0x2f, 0xe4, 0xe0]);
  await student.pick({ "old.c": cyrillic });
  await student.page.getByLabel("Encoding").selectOption("windows-1251");
  await student.sees("dialog[open] pre", "да");
  await review(student, "encoding");
  await student.press("Open");
  await student.sees(".cm-content", "//да");

  await student.pick({ "raw.c": cyrillic });
  await student.page.getByLabel("Encoding").selectOption("");
  await student.press("Open");
  assert.deepEqual(await student.download("Download raw.c"), cyrillic);

  await student.pick({ "essay.c": "%PDF-1.7" });
  await student.sees("#notice", "PDF");

  const dataTransfer = await student.page.evaluateHandle(() => {
    const dropped = new DataTransfer();
    dropped.items.add(new File(["main: nop"], "dropped.s"));
    return dropped;
  });
  await student.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await student.sees("#files", /^dropped\.s$/);
});

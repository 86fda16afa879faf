// What every test of the page has: a fresh profile, and the checks that hold in any state.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { Profile, type Student, launch } from "./browser.ts";

export const browser = await launch();
after(() => browser.close());

/** A test fails too if a request leaves the page, or a script of it throws. */
export function story(name: string, body: (student: Student, profile: Profile) => Promise<void>) {
  void test(name, async () => {
    const profile = await Profile.in(browser);
    try {
      await body(await profile.open(), profile);
    } finally {
      await profile.context.close();
      assert.deepEqual(profile.faults, []);
    }
  });
}

/** Has axe-core look at the page, light and dark. With HIRC_SCREENSHOTS, each look is saved in that folder. */
export async function review({ page }: Student, state: string) {
  await page.evaluate(axe.source);
  for (const theme of ["dark", "light"]) {
    await page.evaluate((theme) => (document.documentElement.dataset.theme = theme), theme);
    const folder = process.env.HIRC_SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${state}-${theme}.png`) });
    // Only the colours differ between the two.
    const options: axe.RunOptions = { resultTypes: ["violations"], ...(theme === "dark" && { runOnly: ["color-contrast"] }) };
    const { violations } = await page.evaluate((options) => (window as unknown as { axe: typeof axe }).axe.run(options), options);
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    const found = serious.flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html} ${node.failureSummary}`));
    assert.deepEqual(found, [], `${state}, ${theme}`);
  }
}

// Opens the built page from disk in Chromium. HIRC_PAGE names the page.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContext, type Page, chromium } from "playwright-core";

export function required(variable: string): string {
  const path = process.env[variable];
  assert(path, `set ${variable}`);
  return resolve(process.env.INIT_CWD ?? ".", path);
}

/** The repository. npm runs scripts in the folder of `package.json`. */
export const ROOT = resolve("../..");
export const PAGE = required("HIRC_PAGE");
export const ADDRESS = pathToFileURL(PAGE).href;

export function launch(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = paths.find((path) => existsSync(path));
  assert(executablePath, "Chromium is not on PATH");
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run"];
  return chromium.launch({ executablePath, args: [...quiet, "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
}

/** One student's browser profile, on a small laptop. */
export class Profile {
  /** Requests that left a page, and errors in its scripts. */
  readonly faults: string[] = [];
  #opened = new Set<string>();

  private constructor(readonly context: BrowserContext) {
    context.setDefaultTimeout(60_000);
    context.on("request", (request) => {
      const url = request.url().replace(/#.*/, "");
      if (!this.#opened.has(url) && !/^(blob|data):/.test(url)) this.faults.push(`a request for ${url}`);
    });
    context.on("weberror", (error) => this.faults.push(String(error.error().stack)));
    context.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
  }

  static async in(browser: Browser, colorScheme: "light" | "dark" = "light") {
    return new Profile(await browser.newContext({ viewport: { width: 1366, height: 768 }, colorScheme }));
  }

  async open(address = ADDRESS): Promise<Student> {
    this.#opened.add(address.replace(/#.*/, ""));
    const student = new Student(await this.context.newPage());
    await student.page.goto(address);
    await student.ready();
    return student;
  }
}

/** What a user does in one tab. */
export class Student {
  constructor(readonly page: Page) {}

  ready = () => this.page.locator(".cm-content").waitFor();
  press = (name: string | RegExp) => this.page.getByRole("button", { name, exact: true }).click();
  tab = (name: string) => this.page.getByRole("tab", { name, exact: true }).click();
  choose = (name: string | RegExp) => this.page.getByRole("radio", { name, exact: true }).click();
  text = async (selector: string) => (await this.page.locator(selector).textContent()) ?? "";
  sees = (selector: string, hasText: string | RegExp = "") => this.page.locator(selector, { hasText }).first().waitFor();
  reaches = (...phases: string[]) => this.page.locator(phases.map((phase) => `body[data-phase=${phase}]`).join()).waitFor();

  async menu(name: string, item: string) {
    await this.press(name);
    await this.page.locator(".menu:popover-open button", { hasText: item }).click();
  }

  /** Replaces the text of the file that is showing. */
  async write(text: string) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async pick(files: Record<string, string | Buffer>) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.menu("File", "Open files");
    await (await chooser).setFiles(Object.entries(files).map(([name, bytes]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(bytes) })));
  }

  /** Opens files as a new program. */
  async load(files: Record<string, string | Buffer>) {
    await this.pick(files);
    await this.sees("#files [aria-current=true]", Object.keys(files)[0]);
  }

  async answer(line: string) {
    await this.reaches("needsInput");
    await this.page.keyboard.type(`${line}\n`);
  }

  async download(item: string): Promise<Buffer> {
    const download = this.page.waitForEvent("download");
    await this.menu("File", item);
    return Buffer.concat(await (await (await download).createReadStream()).toArray());
  }
}

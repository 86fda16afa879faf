// hirc in a worker. The page has two, so that compiling and running never wait for each other.

import { fromBase64, inflate } from "../work/bytes.ts";
import type { Answer, Requests } from "./protocol.ts";

/** The build puts these in the page, as scripts that the browser does not run. */
const embedded = (id: string) => document.getElementById(id)?.textContent ?? "";

const module = inflate(fromBase64(embedded("module")), "gzip").then((bytes) => WebAssembly.compile(bytes));
const script = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));

/** How long a request that nobody wants any more may go on, in milliseconds. */
const PATIENCE = 200;

/** What a request fails with when its worker is replaced. */
export class Abandoned extends Error {}

class Engine {
  /** A worker answers in order, so the first of these is the next to be answered. */
  #waiting: ((answer: Answer | null) => void)[] = [];
  #worker = this.#spawn();

  async #spawn() {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Answer>) => this.#waiting.shift()?.(data);
    worker.postMessage(await module);
    return worker;
  }

  async ask<Type extends keyof Requests>(type: Type, fields: Requests[Type][0] = {}): Promise<Requests[Type][1]> {
    const worker = await this.#worker;
    const answer = await new Promise<Answer | null>((resolve) => {
      this.#waiting.push(resolve);
      worker.postMessage({ type, ...fields });
    });
    if (!answer) throw new Abandoned();
    if ("Err" in answer) throw new Error(answer.Err);
    return answer.Ok as Requests[Type][1];
  }

  /** Makes sure that nothing asked so far keeps the worker busy. Its state is lost if it has to be replaced. */
  async abandon() {
    const worker = await this.#worker;
    const last = this.#waiting.at(-1);
    for (let waited = 0; last && this.#waiting.includes(last); waited += 10) {
      if (waited < PATIENCE) {
        await new Promise((resolve) => setTimeout(resolve, 10));
      } else {
        worker.onmessage = null;
        worker.terminate();
        this.#worker = this.#spawn();
        for (const resolve of this.#waiting.splice(0)) resolve(null);
      }
    }
  }
}

export const compiler = new Engine();
export const runner = new Engine();

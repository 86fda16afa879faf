// The worker's script. It is sent the module, and then answers each request in turn.

import { instantiate } from "./module.ts";
import type { Answer } from "./protocol.ts";

function explain(error: unknown): string {
  // Browsers give a worker less stack than the command has, and name its overflow differently.
  return /stack|recursion/i.test(String(error))
    ? "This program is nested too deeply for the browser. The hirc command can compile it."
    : `hirc failed inside, or ran out of memory (${String(error)}). Your work is kept.`;
}

onmessage = ({ data: module }: MessageEvent<WebAssembly.Module>) => {
  let ask = instantiate(module);
  onmessage = ({ data: request }: MessageEvent<object>) => {
    try {
      postMessage(ask(request));
    } catch (error) {
      // A trap can leave the instance's memory in any state.
      ask = instantiate(module);
      postMessage({ Err: explain(error) } satisfies Answer);
    }
  };
};

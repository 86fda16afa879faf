// Links that carry a whole program in their fragment, which a browser sends to no server.

import { ask, field } from "../ui/dialog.ts";
import { button, hint, make } from "../ui/dom.ts";
import { notify } from "../ui/notice.ts";
import { deflate, fromBase64, inflate, toBase64 } from "./bytes.ts";
import { MAX_BYTES, TooNew, deserialise, serialise } from "./program.ts";
import { open, program } from "./workspace.ts";

const PREFIX = "#program=";

export async function share() {
  const link = location.href.replace(/#.*/, "") + PREFIX + toBase64(await deflate(serialise(program.value)));
  const input = make("input", { value: link, readOnly: true, onfocus: () => input.select() });
  const copied = make("span", { role: "status" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      copied.textContent = " Copied.";
    } catch {
      input.focus();
      copied.textContent = " Press Ctrl+C to copy it.";
    }
  };
  const body = [
    field("Link", input),
    make("p", {}, button("Copy the link", copy, "primary"), copied),
    hint("The link holds all the files and settings, test cases included. Whoever opens it gets their own copy."),
    location.protocol === "file:" && hint("This page is a file on your computer, so the link works only here. For others to open it, use a copy of the page on a web site."),
  ];
  await ask({ title: "Share this program", body });
}

/** Opens the program in the address, if there is one. It is not run, and not saved until it is changed. */
export async function followLink() {
  if (!location.hash.startsWith(PREFIX)) return;
  const packed = location.hash.slice(PREFIX.length);
  // Or else a reload would bring back the link's program in place of the changed one.
  history.replaceState(null, "", location.href.replace(/#.*/, ""));
  try {
    open(deserialise(new TextDecoder().decode(await inflate(fromBase64(packed), "deflate", MAX_BYTES))));
    notify("This program came from a link. Your own work is untouched, under File, My programs.");
  } catch (error) {
    notify(error instanceof TooNew ? "This link was made by a newer hirc than this page." : "This link is damaged, or too large. Perhaps it was cut short when it was copied.");
  }
}

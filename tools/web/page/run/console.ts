// The console: what the program prints, and a place to type when it asks.

import type { Bytes } from "../engine/protocol.ts";
import { byId, fill, find, make, onClick } from "../ui/dom.ts";
import { unpack } from "../work/bytes.ts";
import { isMoving, phase } from "./state.ts";
import { type Extent, type Piece, append, tail } from "./transcript.ts";

const KEPT: Extent = { characters: 400_000, lines: 10_000 };
/** While more than this comes between two frames, only so much is drawn: nobody could read it. */
const FLOOD: Extent = { characters: 4_000, lines: 60 };

const [panel, output, asking] = [byId("console-panel"), byId("output"), byId("asking")];
const input = find("input", HTMLTextAreaElement);
const span = ({ kind, text }: Piece) => make("span", { className: kind }, text);
// One for each stream, as a character's bytes may come in different slices.
const newDecoders = () => ({ output: new TextDecoder("utf-8", { ignoreBOM: true }), error: new TextDecoder() });

class Terminal {
  /** Takes what the user typed, or null for the end of the input. */
  onInput: (text: string | null) => unknown = () => {};
  #all: Piece[] = [];
  #undrawn: Piece[] = [];
  /** The characters that have come since `#all` was last cut to size. */
  #grown = 0;
  #hasLost = false;
  #isDrawnWhole = true;
  #frame = 0;
  #decoders = newDecoders();

  clear() {
    [this.#all, this.#undrawn, this.#hasLost, this.#isDrawnWhole] = [[], [], false, true];
    this.#decoders = newDecoders();
    input.value = "";
    fill(output);
  }

  write(bytes: Bytes, isError: boolean) {
    const kind = isError ? "error" : "output";
    this.add({ kind, text: this.#decoders[kind].decode(unpack(bytes), { stream: true }) });
  }

  /** Adds a message of hirc's, on a line of its own. */
  complain(text: string) {
    if (this.#all.at(-1)?.text.endsWith(text)) return;
    this.add({ kind: "error", text: this.#all.at(-1)?.text.endsWith("\n") === false ? `\n${text}` : text });
  }

  add(piece: Piece) {
    append(this.#all, piece);
    append(this.#undrawn, piece);
    this.#grown += piece.text.length;
    if (this.#grown > KEPT.characters) this.#trim();
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  isEmpty = () => this.#all.length === 0;
  lastError = () => this.#all.findLast(({ kind }) => kind === "error")?.text.trim().split("\n").at(-1) ?? "The program failed here.";

  /** The program has stopped printing for now, so all that is kept can be drawn. */
  rest() {
    this.#draw();
    if (this.#isDrawnWhole) return;
    this.#trim();
    this.#redraw(this.#all, this.#hasLost);
    this.#isDrawnWhole = true;
  }

  #trim() {
    const { pieces, isCut } = tail(this.#all, KEPT);
    [this.#all, this.#grown] = [pieces, 0];
    this.#hasLost ||= isCut;
    if (isCut) [this.#undrawn, this.#isDrawnWhole] = [[], false];
  }

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#isDrawnWhole &&= !tail(this.#undrawn, FLOOD).isCut;
    if (this.#isDrawnWhole) {
      const isAtEnd = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 30;
      output.append(...this.#undrawn.map(span));
      if (isAtEnd) panel.scrollTop = panel.scrollHeight;
    } else {
      this.#redraw(tail(this.#all, FLOOD).pieces, false);
    }
    this.#undrawn = [];
  }

  #redraw(pieces: Piece[], hasLost: boolean) {
    fill(output, hasLost && make("i", { className: "hint" }, "(Earlier output is left out.)\n"));
    for (const piece of pieces) output.append(span(piece));
    panel.scrollTop = panel.scrollHeight;
  }
}

export const terminal = new Terminal();

function send(isEnd: boolean) {
  if (!isMoving()) return;
  const text = isEnd || input.value.endsWith("\n") ? input.value : `${input.value}\n`;
  input.value = "";
  terminal.add({ kind: "input", text });
  // As on the command line, a no-break space that was pasted from a document counts as a space.
  if (text) terminal.onInput(text.replace(/[\u00a0\u2007\u202f]/g, " "));
  if (isEnd) terminal.onInput(null);
}

export function enableConsole() {
  let before: Element | null = null;
  input.onkeydown = (event) => {
    const isEnd = event.ctrlKey && event.key === "d";
    if (event.isComposing || !(isEnd || (event.key === "Enter" && !event.shiftKey))) return;
    event.preventDefault();
    send(isEnd);
  };
  onClick("end-input", () => send(true));
  // Opening the debugger narrows the console, which would push the last lines out of view.
  new ResizeObserver(() => (panel.scrollTop = panel.scrollHeight)).observe(panel);
  panel.onclick = () => getSelection()?.isCollapsed && input.focus();
  phase.watch(() => {
    // Between two questions the box stays, so that what is typed ahead is not lost.
    if (phase.value === "running") return asking.classList.remove("wanted");
    const isWanted = phase.value === "needsInput";
    if (!isWanted && asking.contains(document.activeElement) && before instanceof HTMLElement) before.focus();
    asking.hidden = !isWanted;
    asking.classList.toggle("wanted", isWanted);
    if (!isWanted) return;
    terminal.rest();
    if (document.activeElement !== input) before = document.activeElement;
    input.focus();
    panel.scrollTop = panel.scrollHeight;
  });
}

// The display of the memory-mapped terminal: text, with a cursor that the program can move.

import type { ScreenSignal } from "../engine/protocol.ts";

/** Earlier rows scroll away, and longer ones wrap. */
const MAX_ROWS = 500;
const MAX_COLUMNS = 400;

const [BACKSPACE, NEWLINE, RETURN] = [8, 10, 13];

export class Screen {
  #rows = [""];
  #row = 0;
  #column = 0;

  get text() {
    return this.#rows.join("\n");
  }

  take(signal: ScreenSignal) {
    if (signal.type === "clear") [this.#rows, this.#row, this.#column] = [[""], 0, 0];
    else if (signal.type === "cursor") this.#moveTo(Math.min(signal.row, MAX_ROWS - 1), Math.min(signal.column, MAX_COLUMNS - 1));
    else if (signal.code === NEWLINE) this.#moveTo(this.#row + 1, 0);
    else if (signal.code === RETURN) this.#column = 0;
    else if (signal.code === BACKSPACE) this.#column = Math.max(0, this.#column - 1);
    else this.#put(String.fromCharCode(signal.code));
  }

  #put(character: string) {
    const row = this.#rows[this.#row].padEnd(this.#column);
    this.#rows[this.#row] = row.slice(0, this.#column) + character + row.slice(++this.#column);
    if (this.#column === MAX_COLUMNS) this.#moveTo(this.#row + 1, 0);
  }

  #moveTo(row: number, column: number) {
    while (this.#rows.length <= row) this.#rows.push("");
    const gone = this.#rows.splice(0, this.#rows.length - MAX_ROWS).length;
    [this.#row, this.#column] = [row - gone, column];
  }
}

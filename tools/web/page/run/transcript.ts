// The end of what a run has printed and read. An endless printer must not fill the memory.

export interface Piece {
  kind: "output" | "error" | "input";
  text: string;
}

export interface Extent {
  characters: number;
  lines: number;
}

/** The last pieces, the first of them cut so that all fit. `isCut` tells whether anything was left out. */
export function tail(pieces: Piece[], { characters, lines }: Extent): { pieces: Piece[]; isCut: boolean } {
  const kept: Piece[] = [];
  for (const { kind, text } of pieces.toReversed()) {
    let start = text.length;
    for (; start > 0 && characters > 0; start--, characters--) {
      if (text[start - 1] === "\n" && lines-- === 0) break;
    }
    kept.push({ kind, text: text.slice(start) });
    if (start > 0) return { pieces: kept.reverse(), isCut: true };
  }
  return { pieces, isCut: false };
}

/** Joins a piece to the last one if it can. */
export function append(pieces: Piece[], piece: Piece) {
  const last = pieces.at(-1);
  if (last?.kind === piece.kind) last.text += piece.text;
  else if (piece.text) pieces.push({ ...piece });
}

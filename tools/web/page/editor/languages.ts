// Colours each language. C has CodeMirror's own mode; the rest are told by a few patterns.

import { HighlightStyle, StreamLanguage, indentService, syntaxHighlighting } from "@codemirror/language";
import { c, cpp } from "@codemirror/legacy-modes/mode/clike";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { languageOf, lookUp } from "../engine/reference.ts";

type Rule = [pattern: RegExp, style: string | ((word: string, isFirst: boolean) => string | null)];

const LABEL = /^\s*[A-Za-z_.$][\w.$]*:$/;
const STRING: Rule = [/^(?:"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?)/, "string"];
const NUMBER: Rule = [/^\d[\w.]*/, "number"];
const MNEMONIC: Rule = [/^[\w.]+/, (_, isFirst) => (isFirst ? "keyword" : null)];
const C_COMMENT: Rule = [/^(?:\/\/.*|\/\*.*?(?:\*\/|$))/, "comment"];

function language(comment: string, rules: Rule[]): Extension {
  const parser = StreamLanguage.define({
    token(stream) {
      if (stream.eatSpace()) return null;
      const isFirst = !stream.string.slice(0, stream.pos).trim();
      const style = rules.find(([pattern]) => stream.match(pattern))?.[1];
      if (!style) stream.next();
      return typeof style === "function" ? style(stream.current(), isFirst) : (style ?? null);
    },
    languageData: { commentTokens: { line: comment }, wordChars: "$.", indentOnInput: LABEL },
  });
  const indent = indentService.of((context, position) => {
    const { text } = context.lineAt(position, -1);
    // Without a break, this is a line that is being typed. A label goes to the margin.
    return context.simulatedBreak === null && LABEL.test(text) ? 0 : indentAfter(text);
  });
  return [parser, indent];
}

/** A new line lines up with the code of the one before, past any label. */
function indentAfter(line: string): number {
  const [lead = ""] = /^\s*(?:[\w.$]+:[ \t]*)?/.exec(line) ?? [];
  const width = [...lead].reduce((column, character) => (character === "\t" ? column + 8 - (column % 8) : column + 1), 0);
  return /:\s*$/.test(line) && lead === line ? Math.max(8, line.search(/\S/)) : width;
}

const among = (words: string) => (word: string) => (words.split(" ").includes(word.toLowerCase()) ? "keyword" : null);

const ASSEMBLY = language("#", [
  [/^#.*/, "comment"],
  STRING,
  [/^[\w.$]+(?=\s*:)/, "labelName"],
  NUMBER,
  [/^\$\w+/, "typeName"],
  [/^[\w.]+/, (word) => (word.startsWith(".") ? "meta" : lookUp(word) ? "keyword" : null)],
]);

const HIR = language("#", [
  [/^#.*/, "comment"],
  STRING,
  [/^~\w+/, "labelName"],
  [/^[@%&$!^?][\w.]+/, "typeName"],
  NUMBER,
  MNEMONIC,
]);

const INFIX = language("//", [
  C_COMMENT,
  STRING,
  NUMBER,
  [/^\w+/, among("and begin div do else end if int mod not or read repeat return then until while write")],
]);

const NUIYAP = language("*", [
  [/^\*.*/, (_, isFirst) => (isFirst ? "comment" : null)],
  C_COMMENT,
  STRING,
  NUMBER,
  [/^\w+/, among("asm break call continue else function if l return var while")],
]);

/** The listings of the courses' machines. */
const LISTING = language(";", [[/^;.*/, "comment"], STRING, [/^[\w.$]+(?=:)/, "labelName"], NUMBER, MNEMONIC]);

const C = StreamLanguage.define(c);
const CPP = StreamLanguage.define(cpp);

const BY_NAME: Record<string, Extension> = { c: C, tinyc: C, asm: ASSEMBLY, hir: HIR, simple: INFIX, infix: INFIX, nuiyap: NUIYAP };

export function languageFor(file: string): Extension {
  if (/\.(cpp|cc|cxx|c\+\+|cp|hpp)$/i.test(file)) return CPP;
  const name = /\.h$/i.test(file) ? "c" : languageOf(file);
  return name ? (BY_NAME[name] ?? LISTING) : [];
}

/** The classes are those of the explorer's views, so that all panels colour alike. */
export const colouring = syntaxHighlighting(
  HighlightStyle.define([
    { tag: [tags.keyword, tags.meta], class: "keyword" },
    { tag: tags.typeName, class: "name" },
    { tag: [tags.string, tags.number, tags.atom], class: "literal" },
    { tag: tags.comment, class: "comment" },
    { tag: tags.labelName, class: "label" },
  ]),
);

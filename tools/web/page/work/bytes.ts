// Bytes, and their forms as text.

import type { Bytes } from "../engine/protocol.ts";

type Data = Uint8Array<ArrayBuffer>;

/** hirc keeps a byte that is not UTF-8 as a private-use character, from this one on. */
const RAW_BYTES = 0x10ff00;
const RAW_BYTE = /([\u{10ff00}-\u{10ffff}])/u;

export function unpack(text: Bytes): Data {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export const pack = (bytes: Data): Bytes => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

export const fromBase64 = (text: string) => unpack(atob(text.replaceAll("-", "+").replaceAll("_", "/")));

/** In the alphabet that a link can hold. */
export const toBase64 = (bytes: Data) => btoa(pack(bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

export const hasRawBytes = (text: string) => RAW_BYTE.test(text);

/** The bytes that a file's text stands for. */
export function blobOf(text: string): Blob {
  const raw = (character: string) => Uint8Array.of((character.codePointAt(0) ?? 0) - RAW_BYTES);
  return new Blob(text.split(RAW_BYTE).map((part, index) => (index % 2 ? raw(part) : part)));
}

const collect = async (stream: ReadableStream) => new Uint8Array(await new Response(stream).arrayBuffer());

export const deflate = (text: string) => collect(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate")));

/** Fails once there are more than `most` bytes, as a few can stand for very many. */
export function inflate(bytes: Data, format: CompressionFormat, most = Infinity): Promise<Data> {
  const counter = new TransformStream<Data, Data>({
    transform(chunk, next) {
      if ((most -= chunk.length) < 0) throw new RangeError("too large");
      next.enqueue(chunk);
    },
  });
  return collect(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format)).pipeThrough(counter));
}

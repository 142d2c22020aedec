/** The contract, stated again without zutf: the Encoding Standard's decoders, one byte at a time. */

export const UNICODE = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"] as const;
export const ENCODINGS = [...UNICODE, "latin1", "windows-1252"] as const;
export const WINDOWS_1252_ROW = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Each reader returns a length, and a code point or the name of a problem. */
function readUtf8(src, at) {
  const lead = src[at];
  if (lead < 0x80) return [1, lead];
  if (lead < 0xc2 || lead > 0xf4)
    return [1, lead < 0xc0 ? "stray-continuation" : lead < 0xc2 ? "overlong" : "out-of-range"];
  const needed = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  const lower = { 224: 0xa0, 240: 0x90 }[lead] ?? 0x80;
  const upper = { 237: 0x9f, 244: 0x8f }[lead] ?? 0xbf;
  let value = lead % (64 >> needed);
  for (let seen = 1; seen <= needed; seen++) {
    const byte = src[at + seen];
    if (byte === undefined) return [seen, "incomplete"];
    if (byte < 0x80 || byte > 0xbf) return [seen, "missing-continuation"];
    if (seen === 1 && byte < lower) return [1, "overlong"];
    if (seen === 1 && byte > upper) return [1, lead === 0xed ? "surrogate" : "out-of-range"];
    value = value * 64 + (byte % 64);
  }
  return [needed + 1, value];
}

function readWide(src, at, size, isBig) {
  const unitAt = (start) =>
    Array.from({ length: size }, (_, index) => src[start + index] * 256 ** (isBig ? size - 1 - index : index)).reduce(
      (a, b) => a + b,
    );
  const left = src.length - at;
  if (left < size) return [left, "incomplete"];
  const unit = unitAt(at);
  if (unit > 0x10ffff) return [size, "out-of-range"];
  if (unit < 0xd800 || unit > 0xdfff) return [size, unit];
  if (size === 4 || unit > 0xdbff) return [size, "surrogate"];
  if (left < 4) return [left, "incomplete"];
  const pair = String.fromCharCode(unit, unitAt(at + 2));
  return pair.isWellFormed() ? [4, pair.codePointAt(0)] : [2, "surrogate"];
}

export function read(src, at, encoding) {
  if (encoding === "utf-8") return readUtf8(src, at);
  if (encoding.startsWith("utf")) return readWide(src, at, encoding.includes("16") ? 2 : 4, encoding.endsWith("be"));
  return [1, (encoding === "windows-1252" && WINDOWS_1252_ROW[src[at] - 0x80]?.charCodeAt(0)) || src[at]];
}

const encoder = new TextEncoder();

function write(value, encoding): number[] | undefined {
  const text = String.fromCodePoint(value);
  if (encoding === "utf-8") return [...encoder.encode(text)];
  if (encoding === "latin1") return value < 256 ? [value] : undefined;
  if (encoding === "windows-1252") {
    if (WINDOWS_1252_ROW.includes(text)) return [0x80 + WINDOWS_1252_ROW.indexOf(text)];
    return value < 0x80 || (value >= 0xa0 && value < 256) ? [value] : undefined;
  }
  const units = encoding.includes("16")
    ? text.split("").map((unit) => [unit.charCodeAt(0) % 256, unit.charCodeAt(0) >> 8])
    : [[value % 256, (value >> 8) % 256, value >> 16, 0]];
  return units.flatMap((unit) => (encoding.endsWith("be") ? unit.reverse() : unit));
}

/** What `transcodeInto` must report and write. */
export function oracle(src, from, to, { errors = "strict", stream = false } = {}, room = Number.POSITIVE_INFINITY) {
  const output: number[] = [];
  let consumed = 0;
  const stop = (status, extra = {}) => ({
    result: { status, consumed, produced: output.length, ...extra },
    output: Uint8Array.from(output),
  });
  while (consumed < src.length) {
    const [length, value] = read(src, consumed, from);
    let bytes = typeof value === "number" ? write(value, to) : undefined;
    if (!bytes) {
      if (value === "incomplete" && (stream || errors === "strict")) return stop("incomplete");
      if (errors === "strict") return stop("invalid", { error: typeof value === "number" ? "unmappable" : value });
      bytes = errors === "skip" ? [] : (write(0xfffd, to) ?? [0x3f]);
    }
    if (output.length + bytes.length > room) return stop("output-full");
    output.push(...bytes);
    consumed += length;
  }
  return stop("ok");
}

/** A string's units as they are, lone surrogates too. */
export function unitsOf(text: string): Uint8Array {
  return new Uint8Array(Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0)).buffer);
}

export function bytesOf(text: string, encoding: string): Uint8Array {
  return oracle(unitsOf(text), "utf-16le", encoding, { errors: "replace" }).output;
}

export function stringOf(utf16le: Uint8Array): string {
  return Array.from(new Uint16Array(utf16le.slice().buffer), (unit) => String.fromCharCode(unit)).join("");
}

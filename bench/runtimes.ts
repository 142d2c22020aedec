/** The sections that race zutf's JavaScript API against the runtime that is running this file. */

import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import process from "node:process";
import { parseArgs } from "node:util";
import { backend, decode, encodeInto, utf8ToUtf16Into } from "zutf";
import { geometricMean, printTable, type Runner, race, ratio } from "./race.ts";
import { loadTexts } from "./texts.ts";

declare const Deno: { dlopen(path: string, symbols: object): { symbols: { empty: Call } } };
type Call = (src: Uint8Array, dst: Uint16Array) => number;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { corpus: { type: "string" } } });
const { bun, deno, node } = process.versions;
const title = `${bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node.js ${node}`}, ${backend()}`;
const PACE = { rounds: 21, turnMilliseconds: 8 };

let loops = 0;

/** Compiles a loop of its own for each contender, since a shared one would inline only the first. */
function loop(expression: string, scope: Record<string, unknown>): Runner {
  const body = `let sum = ${loops++}; for (let turn = 0; turn < repeats; turn++) sum = (sum + ${expression}) | 0; return sum;`;
  return new Function(...Object.keys(scope), `return (repeats) => { ${body} };`)(...Object.values(scope));
}

function emptyCall(): Call {
  const path = `${process.cwd()}/zig-out/bench/empty.so`;
  if (deno) return Deno.dlopen(path, { empty: { parameters: ["buffer", "buffer"], result: "i32" } }).symbols.empty;
  const { dlopen }: typeof import("bun:ffi") = createRequire(import.meta.url)("bun:ffi");
  return dlopen(path, { empty: { args: ["buffer", "buffer"], returns: "i32" } }).symbols.empty;
}

function calls(): void {
  const empty = emptyCall();
  const rows = ["thirty-two bytes of ASCII text..", "привет мир, 你好 abcd"].map((text) => {
    const scope = { src: new TextEncoder().encode(text), dst: new Uint16Array(32), empty, utf8ToUtf16Into };
    if (utf8ToUtf16Into(scope.src, scope.dst).consumed !== 32 || !String.fromCharCode(...scope.dst).startsWith(text))
      throw new Error("wrong output");
    const [ours, floor] = race(
      [loop("utf8ToUtf16Into(src, dst).produced", scope), loop("empty(src, dst)", scope)],
      PACE,
    );
    return [text.length === 32 ? "ASCII" : "mixed", ours, floor, ours - floor];
  });
  printTable(`${title}: a 32-byte utf8ToUtf16Into, in ns`, ["text", "zutf", "empty call", "difference"], rows);
}

/** Speeds of `decode` and `encodeInto` in GB/s of UTF-8, each followed by its ratios to the built-ins. */
function raceStrings(original: string): number[] {
  const bytes = new TextEncoder().encode(original);
  const [decoder, fatal, encoder] = [new TextDecoder(), new TextDecoder("utf-8", { fatal: true }), new TextEncoder()];
  const [text, dst] = [
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes),
    new Uint8Array(3 * original.length),
  ];
  const { produced } = encodeInto(text, dst);
  if (decode(bytes) !== decoder.decode(bytes) || !Buffer.from(bytes).equals(dst.subarray(0, produced)))
    throw new Error("wrong output");
  const scope = { bytes, text, dst, decode, encodeInto, decoder, fatal, encoder };
  // Two at a time, so that a third contender's garbage falls on neither.
  const duel = (ours: string, theirs: string): [number, number] => {
    const [time, builtinTime] = race([loop(ours, scope), loop(theirs, scope)], PACE);
    return [bytes.length / time, builtinTime / time];
  };
  // Reading a unit makes a string built in pieces pay for being joined.
  return [
    ...duel("decode(bytes).charCodeAt(0)", "decoder.decode(bytes).charCodeAt(0)"),
    duel("decode(bytes).charCodeAt(0)", "fatal.decode(bytes).charCodeAt(0)")[1],
    ...duel("encodeInto(text, dst).produced", "encoder.encodeInto(text, dst).written"),
  ];
}

function strings(): void {
  const files = loadTexts(values.corpus).map((file) => ({ ...file, figures: raceStrings(file.text) }));
  const nonAscii = files.filter((file) => !file.isAscii);
  const rows: [string, number[]][] = [
    ...files.map((file): [string, number[]] => [`${file.group}/${file.name}`, file.figures]),
    [
      "**not ASCII, geometric mean**",
      files[0].figures.map((_, column) => geometricMean(nonAscii.map((file) => file.figures[column]))),
    ],
    ["16 bytes, ASCII", raceStrings("sixteen bytes ok")],
    ["16 bytes, mixed", raceStrings("мир, 你好 !")],
    ...[64, 1024, 8192].map((length): [string, number[]] => [
      `${length} bytes, ASCII`,
      raceStrings("lorem ip".repeat(length / 8)),
    ]),
  ];
  printTable(
    `${title}: strings, in GB/s of UTF-8`,
    ["text", "decode", "to TextDecoder", "to a fatal one", "encodeInto", "to TextEncoder"],
    rows.map(([name, figures]) => [
      name,
      ...figures.map((figure, column) => (column % 3 === 0 ? figure : ratio(figure))),
    ]),
  );
}

if (positionals[0] === "calls") calls();
else strings();

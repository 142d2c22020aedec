/** The calls that programs make, against the runtime's own, by text and size. */

import assert from "node:assert/strict";
import { Buffer, isUtf8, transcode } from "node:buffer";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { conclude, publish, runtimeColumn } from "../support/figures.ts";
import { loop, printTable, race, ratio } from "../support/race.ts";
import { latin1Texts, randomSource, type Text } from "../support/texts.ts";

const SIZES = [16, 64, 256, 2048, 16384, 65536];
const EXCERPTS = 32;
const PACE = { rounds: 48, turnMilliseconds: 2, isMean: true };
/** Dead arrays are collected in rare, long pauses, which take longer to average out. */
const ALLOCATING_PACE = { rounds: 24, turnMilliseconds: 12, isMean: true };

/** What each contender computes from `bytes`, `units`, `chunk` or `text`, and how to reduce that to a number. */
const CALLS: Record<string, [ours: string, theirs: string, reduction: string]> = {
  decode: ["decode(bytes)", "decoder.decode(bytes)", ".charCodeAt(0)"],
  "decode UTF-16": ['decode(units, "utf-16le")', "wideDecoder.decode(units)", ".charCodeAt(0)"],
  "web, whole": ["webDecoder.decode(bytes)", "decoder.decode(bytes)", ".charCodeAt(0)"],
  "web, streaming": [
    "webDecoder.decode(chunk, { stream: true })",
    "decoder.decode(chunk, { stream: true })",
    ".charCodeAt(0)",
  ],
  encode: ["encode(text)", "encoder.encode(text)", ".length"],
  // Strict mode must find a lone surrogate before it writes, so the built-in is given that job too.
  encodeInto: ["encodeInto(text, dst).produced", "(isWellFormed(text) && encoder.encodeInto(text, dst).written)", ""],
  isValid: ['isValid(bytes, "utf-8")', "isUtf8(bytes)", ""],
  transcode: ['transcode(bytes, "utf-8", "utf-16le")', 'builtinTranscode(bytes, "utf8", "utf16le")', ".length"],
};

/** Shown beside the grid, and left out of its totals. */
const FURTHER_CALLS: typeof CALLS = {
  "encodeInto, replacing": [
    'encodeInto(text, dst, "utf-8", REPLACE).produced',
    "encoder.encodeInto(text, dst).written",
    "",
  ],
};

const BEYOND_ASCII = /[^\0-\x7f]/;
const BEYOND_LATIN1 = /[^\0-\xff]/;

/** For each kind of text, where to take excerpts and what each must contain. */
export function kindsOf(texts: Text[]): Record<string, [string[], RegExp]> {
  const western = latin1Texts(texts).map(({ text }) => text);
  const share = (text: string, pattern: RegExp): number => (text.split(pattern).length - 1) / text.length;
  return {
    ASCII: [western.map((text) => text.replace(/[^\0-\x7f]/g, "")), /./],
    "Latin-1": [western.filter((text) => share(text, BEYOND_ASCII) > 0.005), BEYOND_ASCII],
    other: [
      texts.map(({ text }) => text.replaceAll("\ufeff", "")).filter((text) => share(text, BEYOND_LATIN1) > 0.04),
      BEYOND_LATIN1,
    ],
  };
}

/** Whole characters, of at most `size` bytes. */
function excerptsOf([sources, required]: [string[], RegExp], size: number): Uint8Array[] {
  const random = randomSource(size);
  const files = sources.map((text) => Buffer.from(text.repeat(2 + Math.floor(size / text.length))));
  return Array.from({ length: EXCERPTS }, (_, index) => {
    const file = files[index % files.length];
    const boundary = (offset: number): number => ((file[offset] & 0xc0) === 0x80 ? boundary(offset - 1) : offset);
    while (true) {
      const start = boundary(random(file.length - size));
      const excerpt = file.subarray(start, boundary(start + size));
      if (required.test(excerpt.toString())) return new Uint8Array(excerpt);
    }
  });
}

function scopeFor(excerpts: Uint8Array[]): Record<string, unknown> {
  // Parsing gives flat strings, one byte a unit where that will do.
  const strings: string[] = excerpts.map((bytes) => JSON.parse(JSON.stringify(Buffer.from(bytes).toString())));
  const all = new Uint8Array(Buffer.concat(excerpts));
  const cut = (index: number): number => Math.floor((index * all.length) / EXCERPTS);
  return {
    ...zutf,
    isUtf8,
    isWellFormed: (text: string): boolean => text.isWellFormed(),
    REPLACE: { errors: "replace" },
    builtinTranscode: transcode,
    bytesList: excerpts,
    unitsList: strings.map((text) => new Uint8Array(Buffer.from(text, "utf16le"))),
    // These end wherever they happen to, as a socket's do.
    chunkList: excerpts.map((_, index) => all.subarray(cut(index), cut(index + 1))),
    textList: strings,
    dst: new Uint8Array(3 * Math.max(...strings.map(({ length }) => length))),
    decoder: new TextDecoder(),
    wideDecoder: new TextDecoder("utf-16le"),
    webDecoder: new web.TextDecoder(),
    encoder: new TextEncoder(),
  };
}

function cell([ours, theirs, reduction]: (typeof CALLS)[string], excerpts: Uint8Array[]): number {
  const scope = scopeFor(excerpts);
  const calls = [ours, theirs].map((call) =>
    call.replace(/\((bytes|units|chunk|text)\b/g, `($1List[turn % ${EXCERPTS}]`),
  );
  const [actual, expected] = calls.map((call) => {
    const compute = new Function(...Object.keys(scope), "turn", `return ${call};`);
    const results = excerpts.map((_, turn) => compute(...Object.values(scope), turn));
    return results.map((result) => (result instanceof Uint8Array ? Buffer.from(result).toString("hex") : result));
  });
  assert.deepEqual(actual, expected, ours);
  const [time, builtinTime] = race(
    calls.map((call) => loop(call + reduction, scope)),
    reduction === ".length" ? ALLOCATING_PACE : PACE,
  );
  return builtinTime / time;
}

/** `only` is a pattern for the calls to run. */
export function grid(texts: Text[], title: string, only = ""): void {
  const kinds = Object.entries(kindsOf(texts)).map(([kind, source]) => ({
    kind,
    sizes: SIZES.map((size) => excerptsOf(source, size)),
  }));
  const rows = Object.entries({ ...CALLS, ...FURTHER_CALLS })
    .filter(([call]) => new RegExp(only).test(call))
    .flatMap(([call, contenders]) =>
      kinds.map(({ kind, sizes }) => ({ call, kind, ratios: sizes.map((excerpts) => cell(contenders, excerpts)) })),
    );
  printTable(
    `${title}: speed as a ratio to the built-in, by bytes of UTF-8`,
    ["call", "text", ...SIZES.map(String)],
    rows.map(({ call, kind, ratios }) => [call, kind, ...ratios.map(ratio)]),
  );
  const all = rows.flatMap(({ call, ratios }) => (call in CALLS ? ratios : []));
  const decoding = rows
    .filter(({ call, kind }) => call === "decode" && kind !== "ASCII")
    .flatMap(({ ratios }) => ratios.slice(SIZES.indexOf(256)));
  const column = runtimeColumn();
  conclude("grid", "`decode` of non-ASCII UTF-8, from 256 bytes", column, decoding);
  for (const name of Object.keys(CALLS))
    conclude(
      "grid",
      name,
      column,
      rows.flatMap(({ call, ratios }) => (call === name ? ratios : [])),
    );
  conclude("grid", "all 144 cells", column, all);
  const slow = all.filter((value) => value < 0.8).length;
  console.log(`${slow} of ${all.length} cells are under 0.8×.`);
  publish("grid", "cells under 0.8×", column, `${slow}`);
}

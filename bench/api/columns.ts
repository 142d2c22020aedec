/** `decodeMany`, `encodeMany` and `mapOffsets`, against the loops that programs write today. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { makeData, makeVector, Utf8 } from "apache-arrow";
import { decodeMany, encodeMany, mapOffsets } from "zutf";
import { stringsOf } from "../../examples/arrow_column.ts";
import { publish, runtimeColumn, summary } from "../support/figures.ts";
import { printTable, type Runner, race, ratio } from "../support/race.ts";
import { randomSource, type Text } from "../support/texts.ts";

const PACE = { rounds: 10, turnMilliseconds: 5, isMean: true };
const [decoder, encoder] = [new TextDecoder("utf-8", { ignoreBOM: true }), new TextEncoder()];

function decodeByLoop(bytes: Uint8Array, offsets: Int32Array): string[] {
  const texts = new Array<string>(offsets.length - 1);
  for (let index = 0; index < texts.length; index++)
    texts[index] = decoder.decode(bytes.subarray(offsets[index], offsets[index + 1]));
  return texts;
}

/** `bytes` is room enough. It makes no exact copy. */
function encodeByLoop(texts: string[], bytes: Uint8Array): Int32Array {
  const offsets = new Int32Array(texts.length + 1);
  for (let index = 0; index < texts.length; index++)
    offsets[index + 1] = offsets[index] + encoder.encodeInto(texts[index], bytes.subarray(offsets[index])).written;
  return offsets;
}

/** Ascending offsets at the starts of characters, in text that it does not validate. */
function mapByLoop(bytes: Uint8Array, offsets: Uint32Array): Uint32Array {
  const mapped = new Uint32Array(offsets.length);
  for (let index = 0, at = 0, units = 0; index < offsets.length; index++) {
    for (const end = offsets[index]; at < end; at++) {
      const byte = bytes[at];
      if ((byte & 0xc0) !== 0x80) units += byte >= 0xf0 ? 2 : 1;
    }
    mapped[index] = units;
  }
  return mapped;
}

const kept: unknown[] = [];

function repeating(work: () => unknown): Runner {
  return (repeats) => {
    for (let repeat = 0; repeat < repeats; repeat++) kept[0] = work();
  };
}

/** How many times as long `theirs` takes. */
function duel(ours: () => unknown, theirs: () => unknown): number {
  const [time, theirTime] = race([repeating(ours), repeating(theirs)], PACE);
  return theirTime / time;
}

/** Strings of their own, as a parser leaves them, of `average` characters. */
function fieldsOf(text: string, average: number): string[] {
  const [random, characters, fields] = [randomSource(average), [...text], [] as string[]];
  for (let at = 0; at < characters.length; ) {
    const length = 1 + random(2 * average - 1);
    fields.push(characters.slice(at, at + length).join(""));
    at += length;
  }
  return JSON.parse(JSON.stringify(fields));
}

function columnRatios(text: string, average: number): number[] {
  const fields = fieldsOf(text, average);
  const { bytes, offsets } = encodeMany(fields);
  const room = new Uint8Array(3 * text.length);
  const column = makeVector(makeData({ type: new Utf8(), length: fields.length, data: bytes, valueOffsets: offsets }));
  assert.deepEqual(
    [decodeMany(bytes, offsets), stringsOf(column), offsets],
    [decodeByLoop(bytes, offsets), fields, encodeByLoop(fields, room)],
  );
  return [
    duel(
      () => decodeMany(bytes, offsets),
      () => decodeByLoop(bytes, offsets),
    ),
    duel(
      () => stringsOf(column),
      () => column.toArray(),
    ),
    duel(
      () => encodeMany(fields),
      () => encodeByLoop(fields, new Uint8Array(room.length)),
    ),
    duel(
      () => encodeMany(fields),
      () => encodeByLoop(fields, room),
    ),
  ];
}

/**
 * With one null in sixteen, and with four other bytes before each field as in Parquet, as a ratio to the plain call.
 */
function optionRatios(text: string): number[] {
  const fields = fieldsOf(text, 40).map((field, index) => (index % 16 === 3 ? "" : field));
  const { bytes, offsets } = encodeMany(fields);
  const validity = Uint8Array.from({ length: Math.ceil(fields.length / 8) }, (_, index) => (index % 2 ? 0xff : 0xf7));
  const spaced = encodeMany(fields.map((field) => `????${field}`));
  const starts = spaced.offsets.slice(0, -1).map((offset) => offset + 4);
  const lengths = starts.map((start, index) => spaced.offsets[index + 1] - start);
  const calls = [
    () => decodeMany(bytes, offsets, "utf-8", { validity }),
    () => decodeMany(spaced.bytes, starts, "utf-8", { lengths }),
  ];
  for (const call of calls) assert.equal(call().join(), fields.join());
  return calls.map((call) => duel(call, () => decodeMany(bytes, offsets)));
}

function positionsIn(text: string): [Uint8Array, Uint32Array] {
  const [random, bytes] = [randomSource(20), new Uint8Array(Buffer.from(text))];
  const offsets = Uint32Array.from({ length: bytes.length / 20 }, () => {
    let at = random(bytes.length);
    while ((bytes[at] & 0xc0) === 0x80) at--;
    return at;
  });
  return [bytes, offsets.sort()];
}

function mappingRatio(text: string): number {
  const [bytes, offsets] = positionsIn(text);
  assert.deepEqual(mapOffsets(bytes, offsets, "utf-8", "utf-16"), mapByLoop(bytes, offsets));
  return duel(
    () => mapOffsets(bytes, offsets, "utf-8", "utf-16"),
    () => mapByLoop(bytes, offsets),
  );
}

/** The cost of ten times the input, for each function. */
function growth(text: string): string[] {
  const [small, large] = [text, text.repeat(10)].map((whole) => {
    const fields = fieldsOf(whole, 40);
    const [column, [bytes, offsets]] = [encodeMany(fields), positionsIn(whole)];
    const reversed = offsets.slice().reverse();
    return [
      () => decodeMany(column.bytes, column.offsets),
      () => encodeMany(fields),
      () => mapOffsets(bytes, offsets, "utf-8", "utf-16"),
      () => mapOffsets(bytes, reversed, "utf-8", "utf-16"),
    ];
  });
  return small.map((work, index) => ratio(duel(work, large[index])));
}

export function columns(texts: Text[], title: string): void {
  // The long texts that mix a script with markup.
  const mixed = texts.filter(({ text, isAscii }) => !isAscii && text.length > 100_000).map(({ text }) => text);
  const kinds = { "not ASCII": mixed, ASCII: mixed.slice(0, 2).map((text) => text.replace(/[^\0-\x7f]/g, "k")) };
  const rows = Object.entries(kinds).flatMap(([kind, sources]) =>
    [10, 40, 200].map((average) => {
      const ratios = sources.map((text) => columnRatios(text, average));
      return [kind, `${average}`, ...[0, 1, 2, 3].map((column) => summary(ratios.map((row) => row[column])))];
    }),
  );
  printTable(
    `${title}: columns, geometric mean (and worst file)`,
    [
      "text",
      "characters",
      "decodeMany / loop",
      "Arrow example / toArray",
      "encodeMany / loop",
      "… into a used buffer",
      "mapOffsets / loop",
    ],
    rows.map((row) => [...row, row[1] === "40" ? summary(kinds[row[0] as "ASCII"].map(mappingRatio)) : ""]),
  );
  for (const [, average, decoding, , encoding] of rows.filter(([kind]) => kind !== "ASCII")) {
    publish("columns", `\`decodeMany\`, ${average} characters`, runtimeColumn(), decoding);
    publish("columns", `\`encodeMany\`, ${average} characters`, runtimeColumn(), encoding);
  }
  const withOptions = mixed.map(optionRatios);
  printTable(
    `${title}: decodeMany with an option, to without`,
    ["validity", "lengths"],
    [[0, 1].map((column) => summary(withOptions.map((row) => row[column])))],
  );
  printTable(
    `${title}: the cost of ten times the input`,
    ["decodeMany", "encodeMany", "mapOffsets", "mapOffsets, reversed"],
    [growth(mixed[0])],
  );
}

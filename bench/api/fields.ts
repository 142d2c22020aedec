/** Fields that a driver reads out of one packet and writes into one, by their places. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import { decode, encode, encodeInto } from "zutf";
import { conclude, runtimeColumn } from "../support/figures.ts";
import { printTable, race, ratio } from "../support/race.ts";
import { randomSource, type Text } from "../support/texts.ts";

const CHARACTERS = [4, 12, 40, 100];
const FIELDS = 1024;
const PACE = { rounds: 21, turnMilliseconds: 2 };

type Call = (packet: Buffer, start: number, end: number, text: string) => string | number;

const JOBS: Record<string, [encoding: string, ours: Call, theirs: Call]> = {
  "reading UTF-16, against `toString`": [
    "utf-16le",
    (packet, srcStart, srcEnd) => decode(packet, "utf-16le", { srcStart, srcEnd }),
    (packet, start, end) => packet.toString("utf16le", start, end),
  ],
  "writing UTF-16, against `write`": [
    "utf-16le",
    (packet, dstStart, dstEnd, text) => encodeInto(text, packet, "utf-16le", { dstStart, dstEnd }).produced,
    (packet, start, end, text) => packet.write(text, start, end - start, "utf16le"),
  ],
  "reading cp1251, against iconv-lite": [
    "cp1251",
    (packet, srcStart, srcEnd) => decode(packet, "cp1251", { srcStart, srcEnd }),
    (packet, start, end) => iconv.decode(packet.subarray(start, end), "cp1251"),
  ],
  "writing cp1251, against iconv-lite": [
    "cp1251",
    (packet, dstStart, dstEnd, text) => encodeInto(text, packet, "cp1251", { dstStart, dstEnd }).produced,
    (packet, start, _, text) => iconv.encode(text, "cp1251").copy(packet, start),
  ],
};

const kept: unknown[] = [];

function cell(encoding: string, contenders: Call[], values: string[]): number {
  // A byte of header puts every field at an odd place.
  const original = Buffer.concat([Buffer.of(0), ...values.map((value) => encode(value, encoding))]);
  const width = (original.length - 1) / FIELDS;
  const packet = Buffer.from(original);
  const at = (call: Call, index: number): unknown =>
    call(packet, 1 + index * width, 1 + (index + 1) * width, values[index]);
  const [actual, expected] = contenders.map((call) => {
    const results = values.map((_, index) => at(call, index));
    assert.ok(packet.equals(original));
    return results;
  });
  assert.deepEqual(actual, expected);
  const runners = contenders.map((call) => (repeats: number) => {
    for (let index = 0; index < repeats * FIELDS; index++) kept[0] = at(call, index % FIELDS);
  });
  const [ours, theirs] = race(runners, PACE);
  return theirs / ours;
}

export function fields(texts: Text[], title: string): void {
  const russian = texts.filter(({ name }) => /russian|cyrillic/i.test(name)).map(({ text }) => text);
  const text = decode(encode(russian.join(""), "cp1251", { errors: "skip" }), "cp1251");
  const random = randomSource(FIELDS);
  const columns = CHARACTERS.map((length) =>
    Array.from({ length: FIELDS }, () => {
      const start = random(text.length - length);
      // Going through bytes gives a flat string, as one from a socket is.
      return Buffer.from(text.slice(start, start + length)).toString();
    }),
  );
  const rows = Object.entries(JOBS).map(([name, [encoding, ...contenders]]) => {
    const ratios = columns.map((values) => cell(encoding, contenders, values));
    conclude("fields", name, runtimeColumn(), ratios);
    return [name, ...ratios.map(ratio)];
  });
  printTable(`${title}: fields of a packet, by their characters`, ["job", ...CHARACTERS.map(String)], rows);
}

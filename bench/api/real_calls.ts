/**
 * Calls as programs make them: with options, other spellings and a new object each time, on many different strings.
 * All of them run in one process, so a JIT sees each function called in every way. Each races what a program would
 * write without zutf.
 */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { conclude, publish, runtimeColumn } from "../support/figures.ts";
import { printTable, race, ratio } from "../support/race.ts";
import { latin1Texts, randomSource, type Text } from "../support/texts.ts";

const MOST_CHARACTERS = [24, 200, 2000];
const EXCERPTS = 1024;
const PACE = { rounds: 21, turnMilliseconds: 2 };
const CONTENT_TYPE = "text/html; charset=utf-8";

/** One excerpt in each form. `eastern` is what GBK holds of any script, and `western` is mostly Latin-1. */
interface Sample {
  text: string;
  utf8: Uint8Array;
  buffer: ArrayBuffer;
  eastern: string;
  gbk: Uint8Array;
  western: string;
}

type Call = (sample: Sample) => unknown;

const [decoder, strictDecoder] = [new TextDecoder(), new TextDecoder("utf-8", { fatal: true })];
const [gbkDecoder, encoder] = [new TextDecoder("gbk"), new TextEncoder()];
const asReference = (character: string): string => `&#${character.codePointAt(0)};`;

const CALLS: Record<string, [ours: Call, theirs: Call]> = {
  "`decode`": [({ utf8 }) => zutf.decode(utf8), ({ utf8 }) => strictDecoder.decode(utf8)],
  "`decode`, replacing": [
    ({ utf8 }) => zutf.decode(utf8, "utf-8", { errors: "replace" }),
    ({ utf8 }) => decoder.decode(utf8),
  ],
  "`decode` of an `ArrayBuffer`": [
    ({ buffer }) => zutf.decode(buffer, "utf8"),
    ({ buffer }) => strictDecoder.decode(buffer),
  ],
  "`decode` of GBK": [({ gbk }) => zutf.decode(gbk, "GBK", { errors: "replace" }), ({ gbk }) => gbkDecoder.decode(gbk)],
  "`new Decoder`": [
    ({ utf8 }) => {
      const fresh = new zutf.Decoder("utf-8");
      return fresh.push(utf8) + fresh.finish();
    },
    ({ utf8 }) => {
      const fresh = new TextDecoder("utf-8", { fatal: true });
      return fresh.decode(utf8, { stream: true }) + fresh.decode();
    },
  ],
  "`new TextDecoder`": [({ utf8 }) => new web.TextDecoder().decode(utf8), ({ utf8 }) => new TextDecoder().decode(utf8)],
  "`decodeDocument`": [
    ({ utf8 }) => web.decodeDocument(utf8, { contentType: CONTENT_TYPE }).text,
    ({ utf8 }) => new TextDecoder(/charset=(.+)/.exec(CONTENT_TYPE)?.[1] as "utf-8").decode(utf8),
  ],
  "`encode`, replacing": [
    ({ text }) => zutf.encode(text, "utf-8", { errors: "replace" }),
    ({ text }) => encoder.encode(text),
  ],
  "`encodedLength`": [
    ({ text }) => zutf.encodedLength(text),
    ({ text }) => text.isWellFormed() && Buffer.byteLength(text),
  ],
  "`encode` to GBK": [
    ({ eastern }) => zutf.encode(eastern, "GBK", { errors: "replace" }),
    ({ eastern }) => iconv.encode(eastern, "GBK"),
  ],
  '`encode`, with `"html"`': [
    ({ western }) => zutf.encode(western, "latin1", { substitute: "html" }),
    ({ western }) => iconv.encode(western.replace(/[^\0-\xff]/gu, asReference), "latin1"),
  ],
  "`encode`, with a BOM": [
    ({ text }) => zutf.encode(text, "utf-16le", { bom: "add" }),
    ({ text }) => Buffer.from(`\ufeff${text}`, "utf16le"),
  ],
  "`transcode` from GBK": [
    ({ gbk }) => zutf.transcode(gbk, "GBK", "utf-8", { errors: "replace" }),
    ({ gbk }) => encoder.encode(gbkDecoder.decode(gbk)),
  ],
};

function samplesOf(texts: Text[], most: number): Sample[] {
  const random = randomSource(most);
  function excerptOf(sources: Text[]): string {
    const { text } = sources[random(sources.length)];
    const [start, length] = [random(text.length - most), most - random(0.75 * most)];
    // Going through bytes gives a flat string, as one from a socket is.
    return Buffer.from(text.slice(start, start + length).replaceAll("\ufeff", "")).toString();
  }
  const [western, eastern] = [latin1Texts(texts), texts.filter(({ name }) => /chinese|japanese/i.test(name))];
  return Array.from({ length: EXCERPTS }, () => {
    const [text, gbk] = [
      excerptOf(texts),
      zutf.encode(excerptOf(eastern).replaceAll("€", ""), "gb2312", { errors: "skip", roundTrip: true }),
    ];
    const utf8 = Buffer.from(text);
    return {
      text,
      utf8,
      buffer: new Uint8Array(utf8).buffer,
      eastern: gbkDecoder.decode(gbk),
      gbk,
      western: excerptOf(western),
    };
  });
}

const kept: unknown[] = [];

function cell(contenders: Call[], samples: Sample[]): number {
  const [actual, expected] = contenders.map((call) =>
    samples.map(call).map((result) => (result instanceof Uint8Array ? Buffer.from(result).toString("hex") : result)),
  );
  assert.deepEqual(actual, expected, String(contenders[0]));
  const runners = contenders.map((call) => (repeats: number) => {
    for (let index = 0; index < repeats * EXCERPTS; index++) kept[0] = call(samples[index % EXCERPTS]);
  });
  const [ours, theirs] = race(runners, PACE);
  return theirs / ours;
}

export function realCalls(texts: Text[], title: string): void {
  const sizes = MOST_CHARACTERS.map((most) => samplesOf(texts, most));
  const rows = Object.entries(CALLS).map(([name, contenders]) => ({
    name,
    ratios: sizes.map((samples) => cell(contenders, samples)),
  }));
  printTable(
    `${title}: real calls, as a ratio to the same without zutf, by the most characters`,
    ["call", ...MOST_CHARACTERS.map(String)],
    rows.map(({ name, ratios }) => [name, ...ratios.map(ratio)]),
  );
  const all = rows.flatMap(({ ratios }) => ratios);
  for (const { name, ratios } of rows) conclude("real", name, runtimeColumn(), ratios);
  conclude("real", `all ${all.length} cells`, runtimeColumn(), all);
  publish("real", "cells under 0.5×", runtimeColumn(), `${all.filter((value) => value < 0.5).length}`);
}

/** `zutf/iconv-lite` against the real package, and the multi-byte encodings against every peer. */

import assert from "node:assert/strict";
import type { Buffer } from "node:buffer";
import real from "iconv-lite";
import { decode, encode } from "zutf";
import ours from "zutf/iconv-lite";
import { conclude, runtimeColumn } from "../support/figures.ts";
import { loop, printTable, race, ratio } from "../support/race.ts";
import { inEncoding, randomSource, type Text } from "../support/texts.ts";

const EXCERPTS = 16;

/** Excerpts of about `size` bytes in `encoding`, taken in turn from each source. */
function scopeFor(sources: string[], encoding: string, size: number): { textList: string[]; bytesList: Buffer[] } {
  const random = randomSource(size);
  const textList = Array.from({ length: size > 2 ** 16 ? sources.length : EXCERPTS }, (_, index): string => {
    const source = sources[index % sources.length];
    const length = Math.ceil((size * source.length) / real.encode(source, encoding).length);
    const start = random(source.length);
    // Parsing gives a flat string.
    return JSON.parse(JSON.stringify(source.repeat(2 + length / source.length).slice(start, start + length)));
  });
  return { textList, bytesList: textList.map((text) => real.encode(text, encoding)) };
}

/** How many times as long the quickest of the other calls takes as the first. */
function duel(calls: string[], scope: { bytesList: Buffer[] }): number {
  // A turn must span several collections, or one contender pays for another's garbage.
  const pace = { rounds: 16, turnMilliseconds: scope.bytesList[0].length < 2000 ? 3 : 15, isMean: true };
  const pick = (call: string): string => call.replace(/\((bytes|text)\b/, "($1List[turn % $1List.length]");
  const [time, ...others] = race(
    calls.map((call) => loop(pick(call), scope)),
    pace,
  );
  return Math.min(...others) / time;
}

function report(title: string, sizes: number[], rows: { label: string[]; ratios: number[] }[]): void {
  printTable(
    title,
    ["encoding", "call", ...sizes.map(String)],
    rows.map(({ label, ratios }) => [...label, ...ratios.map(ratio)]),
  );
}

export function standIn(texts: Text[], title: string): void {
  const sizes = [16, 64, 256, 2048, 65536, 2 ** 20];
  const rows = ["utf8", "utf16le", "cp1252", "cp1251", "shift_jis", "gbk"].flatMap((name) => {
    const scopes = sizes.map((size) => ({ ...scopeFor(inEncoding(texts, name), name, size), ours, real, name }));
    for (const { textList, bytesList } of scopes)
      assert.ok(
        textList.every(
          (text, index) =>
            ours.encode(text, name).equals(bytesList[index]) &&
            ours.decode(bytesList[index], name) === real.decode(bytesList[index], name),
        ),
      );
    return ["decode(bytes, name).charCodeAt(0)", "encode(text, name).length"].map((call) => ({
      label: [name, call.slice(0, 6)],
      ratios: scopes.map((scope) => duel([`ours.${call}`, `real.${call}`], scope)),
    }));
  });
  report(`${title}: zutf/iconv-lite as a ratio to iconv-lite, by bytes`, sizes, rows);
  const legacy = rows.slice(4).flatMap(({ ratios }) => ratios.slice(sizes.indexOf(2048)));
  conclude("legacy", "the stand-in, on legacy encodings from 2 kB", runtimeColumn(), legacy);
  const short = rows.flatMap(({ ratios }) => ratios.slice(0, sizes.indexOf(2048)));
  conclude("legacy", "the stand-in, on any text up to 256 bytes", runtimeColumn(), short);
}

export function multiByte(texts: Text[], title: string): void {
  const sizes = [2048, 16384, 2 ** 18];
  const rows = ["shift_jis", "euc-jp", "gbk", "gb18030", "big5", "euc-kr"].flatMap((name) => {
    const scopes = sizes.map((size) => ({
      ...scopeFor(inEncoding(texts, name), name, size),
      decode,
      encode,
      real,
      name,
      decoder: new TextDecoder(name),
    }));
    for (const { textList, bytesList } of scopes)
      assert.ok(
        textList.every(
          (text, index) => decode(bytesList[index], name) === text && decode(encode(text, name), name) === text,
        ),
      );
    const calls = {
      decode: ["decode(bytes, name)", "decoder.decode(bytes)", "real.decode(bytes, name)"].map(
        (call) => `${call}.charCodeAt(0)`,
      ),
      encode: ["encode(text, name).length", "real.encode(text, name).length"],
    };
    return Object.entries(calls).map(([call, contenders]) => ({
      label: [name, call],
      ratios: scopes.map((scope) => duel(contenders, scope)),
    }));
  });
  report(`${title}: as a ratio to the faster of TextDecoder and iconv-lite, by bytes`, sizes, rows);
  for (const call of ["decode", "encode"]) {
    const ratios = rows.flatMap(({ label, ratios }) => (label[1] === call ? ratios : []));
    conclude("legacy", `\`${call}\` of Chinese, Japanese and Korean`, runtimeColumn(), ratios);
  }
}

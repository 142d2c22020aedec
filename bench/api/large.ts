/** The API on inputs far beyond the caches. */

import assert from "node:assert/strict";
import { Buffer, transcode } from "node:buffer";
import * as zutf from "zutf";
import { conclude, runtimeColumn } from "../support/figures.ts";
import { loop, printTable, race, ratio } from "../support/race.ts";
import type { Text } from "../support/texts.ts";
import { kindsOf } from "./grid.ts";

const MEGABYTES = [4, 16, 64, 200];

/** Results so large that fresh pages cost more than converting. */
export function largeResults(texts: Text[], title: string): void {
  const rows = Object.values(kindsOf(texts)).map(([sources]) => {
    const mixture = Buffer.from(sources.join(""));
    const ofMegabytes = (size: number): Uint8Array =>
      new Uint8Array(Buffer.alloc(Math.ceil((size * 1e6) / mixture.length) * mixture.length, mixture));
    const large = ofMegabytes(64);
    const duel = (ours: string, theirs: string, bytes: Uint8Array): number => {
      const scope = { ...zutf, builtinTranscode: transcode, decoder: new TextDecoder(), bytes };
      const [time, builtinTime] = race([loop(ours, scope), loop(theirs, scope)], {
        rounds: bytes.length > 1e8 ? 6 : 24,
        turnMilliseconds: 40,
        isMean: true,
      });
      return builtinTime / time;
    };
    assert.ok(zutf.decode(large) === new TextDecoder().decode(large));
    assert.ok(transcode(large, "utf8", "utf16le").equals(new Uint8Array(zutf.utf8ToUtf16(large).buffer)));
    return [
      duel("utf8ToUtf16(bytes).length", 'builtinTranscode(bytes, "utf8", "utf16le").length', large),
      ...MEGABYTES.map((size) =>
        duel("decode(bytes).charCodeAt(0)", "decoder.decode(bytes).charCodeAt(0)", ofMegabytes(size)),
      ),
    ];
  });
  const calls = ["`utf8ToUtf16` of 64 MB", ...MEGABYTES.map((size) => `\`decode\` of ${size} MB`)];
  printTable(
    `${title}: large results, as a ratio to the built-in`,
    ["text", ...calls],
    Object.keys(kindsOf(texts)).map((kind, index) => [kind, ...rows[index].map(ratio)]),
  );
  for (const [column, call] of calls.entries())
    conclude(
      "grid",
      call,
      runtimeColumn(),
      rows.map((row) => row[column]),
    );
}

/** Two threads against one, into a buffer that has been used. */
export function threads(texts: Text[], title: string): void {
  const mixture = Buffer.from(texts.map(({ text }) => text).join(""));
  const rows = [4, 16, 32, 64, 256].map((mebibytes) => {
    const bytes = Buffer.alloc(Math.ceil((mebibytes * 2 ** 20) / mixture.length) * mixture.length, mixture);
    const scope = { ...zutf, bytes, units: zutf.utf8ToUtf16(bytes) };
    const ratios = ["utf8ToUtf16Into(bytes, units", "utf16ToUtf8Into(units, bytes"].map((call) => {
      const runners = [2, 1].map((count) => loop(`${call}, { threads: ${count} }).produced`, scope));
      const [two, one] = race(runners, { rounds: 11, turnMilliseconds: 10 });
      return ratio(one / two);
    });
    return [`${mebibytes} MiB`, ...ratios];
  });
  printTable(`${title}: two threads, as a ratio to one`, ["UTF-8", "8→16", "16→8"], rows);
}

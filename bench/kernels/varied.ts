/** UTF-8 ↔ UTF-16LE on strings as a server sees them: no two alike, so that no branch can be learnt. */

import { Buffer } from "node:buffer";
import { conclude } from "../support/figures.ts";
import { printTable, ratio } from "../support/race.ts";
import { type Encoding, encoded, randomSource, type Text } from "../support/texts.ts";
import { againstSimdutf, columnOf, DIRECTIONS } from "./main_job.ts";
import { type Work, workOnBytes } from "./native.ts";

/** The most bytes of input. */
const SIZES = [16, 64, 256, 1024, 4096];
const EXCERPTS = 20_000;
/** Every excerpt's length is checked, and this many's bytes. */
const SAMPLES = 200;
/** Outputs start anywhere in a page of one buffer, which stays in the cache as a server's would. */
const PAGE = 4096;

/** Where each character starts in `encoding`, and where the last ends. */
function offsetsOf(text: string, encoding: Encoding): number[] {
  let end = 0;
  const sizeOf = (character: string): number =>
    encoding === "utf-8" ? Buffer.byteLength(character) : 2 * character.length;
  return [0, ...Array.from(text, (character) => (end += sizeOf(character)))];
}

/** For each size, excerpts of whole characters, of random length up to that. */
function excerpts(original: string, from: Encoding, to: Encoding): Work[] {
  const text = original.repeat(Math.ceil((4 * Math.max(...SIZES)) / original.length));
  const [src, expected] = [from, to].map((encoding) => encoded(text, encoding));
  const [starts, outputStarts] = [from, to].map((encoding) => offsetsOf(text, encoding));
  const characterAt = new Uint32Array(src.length);
  for (let index = 0; index + 1 < starts.length; index++) characterAt.fill(index, starts[index], starts[index + 1]);
  return SIZES.map((most) => {
    const random = randomSource(most);
    const pieces = new Uint32Array(4 * EXCERPTS);
    const samples: Work[] = [];
    for (let count = 0; count < EXCERPTS; ) {
      const first = characterAt[random(src.length - most)];
      const end = characterAt[starts[first] + 1 + random(most)];
      if (end === first) continue;
      const input = src.subarray(starts[first], starts[end]);
      const output = expected.subarray(outputStarts[first], outputStarts[end]);
      pieces.set([starts[first], input.length, 2 * random(PAGE / 2), output.length], 4 * count++);
      if (samples.length < SAMPLES) samples.push(workOnBytes(from, to, [input], [output]));
    }
    return { from, to, src, expected, dst: Buffer.alloc(2 * PAGE + 2 * most), pieces, samples };
  });
}

/** A cell is a text, a size and a direction. */
export function variedStrings(texts: Text[], backend: string): void {
  for (const [from, to] of DIRECTIONS) {
    const times = texts.map(({ text }) =>
      excerpts(text, from, to).map((job) => againstSimdutf(backend, job, { rounds: 5, turnMilliseconds: 0.1 })),
    );
    const ratios = times.map((row) => row.map(([ours, theirs]) => theirs / ours));
    printTable(
      `${backend}, varied strings, ${from} → ${to}: ns for each, and the ratio to simdutf`,
      ["bytes, up to", ...SIZES.map(String)],
      texts.map(({ group, name }, row) => [
        `${group}/${name}`,
        ...times[row].map(([ours], column) => `${(ours / EXCERPTS).toFixed(1)}, ${ratio(ratios[row][column])}`),
      ]),
    );
    for (const [column, most] of SIZES.entries()) {
      const cells = ratios.map((row) => row[column]);
      conclude("varied", most.toLocaleString("en"), columnOf(backend, from), cells);
    }
    conclude("varied", "all", columnOf(backend, from), ratios.flat());
  }
}

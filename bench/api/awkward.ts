/**
 * Awkward and damaged text: the API against the faster of `TextDecoder` and iconv-lite, and the stand-in against
 * iconv-lite.
 */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import real from "iconv-lite";
import { decode, encode } from "zutf";
import ours from "zutf/iconv-lite";
import { CLIFFS, DAMAGED_ENCODINGS, damaged, garbage, sampleFor } from "../support/cliffs.ts";
import { conclude, runtimeColumn } from "../support/figures.ts";
import { loop, printTable, race, ratio } from "../support/race.ts";

const PACE = { rounds: 8, turnMilliseconds: 3, isMean: true };
const REPLACE = { errors: "replace" };

function decoderOf(name: string): TextDecoder | undefined {
  try {
    return new TextDecoder(name);
  } catch {
    return undefined;
  }
}

/** The API's ratio and the stand-in's, where they have a peer. `input` is a text to encode, or bytes to decode. */
function duel(name: string, input: string | Buffer): (number | undefined)[] {
  const [call, reduction] = typeof input === "string" ? ["encode", ".length"] : ["decode", ".charCodeAt(0)"];
  const scope = { real, ours, decode, encode, name, input, REPLACE, decoder: call === "decode" && decoderOf(name) };
  const isKnown = real.encodingExists(name);
  if (isKnown && typeof input === "string") assert.ok(ours.encode(input, name).equals(real.encode(input, name)));
  if (isKnown && typeof input !== "string") assert.ok(ours.decode(input, name) === real.decode(input, name));
  const calls = [
    `${call}(input, name, REPLACE)`,
    ...(scope.decoder ? ["decoder.decode(input)"] : []),
    ...(isKnown ? [`real.${call}(input, name)`, `ours.${call}(input, name)`] : []),
  ];
  const [api, ...peers] = race(
    calls.map((each) => loop(each + reduction, scope)),
    PACE,
  );
  const standIn = isKnown ? peers.pop() : undefined;
  // Where it writes `?` for characters that the API spells out, it does not do the API's job.
  const isLossy = isKnown && typeof input === "string" && name === "windows-1258";
  return [
    peers.length > 0 && !isLossy ? Math.min(...peers) / api : undefined,
    standIn && peers[peers.length - 1] / standIn,
  ];
}

export function awkward(title: string): void {
  const jobs: [label: string, name: string, input: string | Buffer][] = [
    ...CLIFFS.flatMap(({ name, encoding, text, isUnmappable }): typeof jobs => {
      const [written, read] = [`write ${name}`, `read ${name}`];
      const writing: typeof jobs = [[written, encoding, text]];
      return isUnmappable
        ? writing
        : [...writing, [read, encoding, Buffer.from(encode(text, encoding, { errors: "skip" }))]];
    }),
    ...DAMAGED_ENCODINGS.flatMap((name): typeof jobs => [
      ["random bytes", name, garbage()],
      ["an error in each kB", name, damaged(encode(sampleFor(name), name))],
    ]),
  ];
  const results = jobs.map(([, name, input]) => duel(name, input));
  printTable(
    `${title}: awkward and damaged text`,
    ["text", "API", "stand-in"],
    jobs.map(([label, name], row) => [`${name}, ${label}`, ...results[row].map((each) => (each ? ratio(each) : ""))]),
  );
  for (const [column, row] of ["awkward and damaged text", "the stand-in, on the same"].entries())
    conclude(
      "legacy",
      row,
      runtimeColumn(),
      results.flatMap((ratios) => ratios[column] ?? []),
    );
}

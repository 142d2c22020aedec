/** What any job costs through the C ABI on 100 bytes, where getting started is most of the work. */

import { Buffer } from "node:buffer";
import { printTable, race, ratio } from "../support/race.ts";
import { outputOf, SKIP, workOnBytes, ZUTF_CALLS, zutf } from "./native.ts";

const LATIN = "The quick brown fox jumps over the lazy dog. ";
const FRENCH = "Voilà un été où le cœur déborde de joie et de rêves. ";
const RUSSIAN = "Мы долго искали эту книгу и наконец нашли её. ";
const JAPANESE = "吾輩は猫である。名前はまだ無い。どこで生れたか (1905) ";

/** The first is the main job. */
const JOBS: [from: string, to: string, text: string][] = [
  ["utf-8", "utf-16le", FRENCH],
  ["utf-16le", "utf-8", FRENCH],
  ["utf-8", "utf-8", FRENCH],
  ["latin1", "utf-8", FRENCH],
  ["utf-8", "utf-32le", FRENCH],
  ["utf-32le", "utf-16le", JAPANESE],
  ["windows-1252", "utf-8", FRENCH],
  ["utf-8", "windows-1252", FRENCH],
  ["windows-1251", "utf-16le", RUSSIAN],
  ["utf-8", "koi8-r", RUSSIAN],
  ["cp500", "utf-8", FRENCH],
  ["shift_jis", "utf-8", JAPANESE],
  ["shift_jis", "utf-16le", JAPANESE],
  ["utf-8", "shift_jis", JAPANESE],
  ["shift_jis", "euc-jp", JAPANESE],
];

const convert = (from: string, to: string, src: Buffer): Buffer => outputOf(ZUTF_CALLS.converter, from, to, src, SKIP);

function nanoseconds(backend: string, texts: string[]): number[] {
  const runners = JOBS.map(([from, to], index) => {
    const start = convert("utf-8", from, Buffer.from(texts[index].repeat(4))).subarray(0, 100);
    const src = convert(from, from, start);
    const job = workOnBytes(from, to, Array(16).fill(src), Array(16).fill(convert(from, to, src)));
    return zutf(backend, job);
  });
  return race(runners, { rounds: 15, turnMilliseconds: 0.5 }).map((time) => time / 16);
}

export function shortCalls(backend: string): void {
  const columns = [JOBS.map(() => LATIN), JOBS.map(([, , text]) => text)].map((texts) => nanoseconds(backend, texts));
  printTable(
    `${backend}, 100 bytes through the C ABI: ns, and as a multiple of the first job`,
    ["job", "ASCII", "", "other text", ""],
    JOBS.map(([from, to], row) => [
      `${from} → ${to}`,
      ...columns.flatMap((times) => [times[row], ratio(times[row] / times[0])]),
    ]),
  );
}

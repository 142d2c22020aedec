/** UTF-8 ↔ UTF-16LE: whole files, damaged text and very large inputs. */

import { Buffer } from "node:buffer";
import { conclude, summary } from "../support/figures.ts";
import { harmonicMean, type Pace, printTable, race, ratio, reportSkipped } from "../support/race.ts";
import { type Encoding, encoded, groupsOf, randomSource, type Text } from "../support/texts.ts";
import { PEERS, plainCopy, simdutfConvert } from "./contenders.ts";
import { BACKENDS, otherZutf, REPLACE, type Work, work, workOnBytes, zutf } from "./native.ts";

export const DIRECTIONS: [Encoding, Encoding][] = [
  ["utf-8", "utf-16le"],
  ["utf-16le", "utf-8"],
];

/** GB/s of input, for one text in one direction. */
export interface Duel {
  text: Text;
  from: Encoding;
  zutf: number;
  simdutf: number;
}

export const columnOf = (backend: string, from: string): string =>
  `\`${backend}\` ${from === "utf-8" ? "from" : "to"} UTF-8`;

/** The times of zutf and of the fastest simdutf. */
export function againstSimdutf(
  backend: string,
  job: Work,
  pace: Pace = { rounds: 21, turnMilliseconds: 0.7 },
): number[] {
  const [ours, ...others] = race([zutf(backend, job), ...simdutfConvert(job)], pace);
  return [ours, Math.min(...others)];
}

/** The paper's tables: every backend and every peer on every file. */
export function everyone(texts: Text[]): void {
  const peers = Object.entries(PEERS).flatMap(([name, peer]) => {
    if (!peer) reportSkipped(name, "not found on this machine");
    return peer ? [{ name, peer }] : [];
  });
  const header = ["file", ...BACKENDS, ...peers.map(({ name }) => name)];
  for (const [from, to] of DIRECTIONS) {
    const times = texts.map(({ text }) => {
      const job = work(from, to, text);
      const runners = [...BACKENDS.map((backend) => zutf(backend, job)), ...peers.map(({ peer }) => peer(job))];
      return race(runners, { rounds: 15, turnMilliseconds: 1.5 });
    });
    const sizes = {
      "GB/s of input": (text: string) => encoded(text, from).length,
      "billion characters/s": (text: string) => [...text].length,
    };
    for (const [unit, sizeOf] of Object.entries(sizes)) {
      const rows = groupsOf(texts).flatMap((group) => {
        const members = texts.flatMap((text, index) =>
          text.group === group ? [{ ...text, times: times[index] }] : [],
        );
        const speeds = members.map((member) => member.times.map((time) => sizeOf(member.text) / time));
        const means = speeds[0].map((_, column) => harmonicMean(speeds.map((row) => row[column])));
        return [
          ...members.map(({ name }, index) => [name, ...speeds[index]]),
          [`**${group}, harmonic mean**`, ...means],
        ];
      });
      printTable(`${from} → ${to}, ${unit}`, header, rows);
    }
  }
}

/** One backend against simdutf, file by file. */
export function duel(texts: Text[], backend: string): Duel[] {
  const [decoding, encoding] = DIRECTIONS.map(([from, to]) =>
    texts.map((text): Duel => {
      const job = work(from, to, text.text);
      const [ours, theirs] = againstSimdutf(backend, job);
      return { text, from, zutf: job.src.length / ours, simdutf: job.src.length / theirs };
    }),
  );
  const cells = ({ zutf, simdutf }: Duel): (string | number)[] => [zutf, simdutf, ratio(zutf / simdutf)];
  printTable(
    `${backend} against the fastest simdutf for each file: GB/s of input`,
    ["file", "8→16 zutf", "simdutf", "ratio", "16→8 zutf", "simdutf", "ratio"],
    texts.map(({ group, name }, index) => [`${group}/${name}`, ...cells(decoding[index]), ...cells(encoding[index])]),
  );
  // The file of emoji gains so much that it would hide the rest of its group.
  const emojiGroup = texts.find(({ name }) => name === "Emoji")?.group;
  const kindsOf = ({ group, name, isAscii }: Text): string[] =>
    isAscii
      ? ["ASCII"]
      : group !== emojiGroup
        ? [group]
        : [group, name === "Emoji" ? "emoji" : `${group} without emoji`];
  for (const kind of new Set(texts.flatMap(kindsOf)))
    for (const duels of [decoding, encoding]) {
      const ratios = duels.flatMap((each) => (kindsOf(each.text).includes(kind) ? each.zutf / each.simdutf : []));
      conclude("main", kind, columnOf(backend, duels[0].from), ratios);
    }
  return [...decoding, ...encoding];
}

/** Against a built clone of another commit. */
export function againstEarlier(texts: Text[], backend: string, clone: string): void {
  const rows = DIRECTIONS.map(([from, to]) => [
    `${from} → ${to}`,
    ...groupsOf(texts).map((name) => {
      const jobs = texts.flatMap(({ group, text }) => (group === name ? work(from, to, text) : []));
      const times = jobs.map((job) => race([zutf(backend, job), otherZutf(`${clone}/zig-out/lib/libzutf.so`, job)]));
      return summary(times.map(([now, before]) => before / now));
    }),
  ]);
  printTable(`${backend}, as a ratio to ${clone}`, ["direction", ...groupsOf(texts)], rows);
}

/** The slowest and fastest of several alignments of both buffers, as a ratio to simdutf at the same ones. */
export function byAlignment(texts: Text[], backend: string): void {
  const shifted = (bytes: Buffer, by: number): Buffer =>
    Buffer.concat([Buffer.alloc(4096 + by), bytes]).subarray(4096 + by);
  const rows = texts.map(({ group, name, text }) => [
    `${group}/${name}`,
    ...DIRECTIONS.map(([from, to]) => {
      const job = work(from, to, text);
      const ratios = [0, 2, 32, 1042].flatMap((input) =>
        [0, 6, 48, 3000].map((output) => {
          const moved = { ...job, src: shifted(job.src, input), dst: shifted(job.dst, output) };
          const [ours, theirs] = againstSimdutf(backend, moved, { rounds: 7, turnMilliseconds: 0.3 });
          return theirs / ours;
        }),
      );
      return `${ratio(Math.min(...ratios))} to ${ratio(Math.max(...ratios))}`;
    }),
  ]);
  printTable(`${backend} against simdutf, at 16 alignments`, ["file", "8→16", "16→8"], rows);
}

function replacing(from: Encoding, to: Encoding, src: Buffer): Work {
  return workOnBytes(from, to, [src], [encoded(new TextDecoder(from, { ignoreBOM: true }).decode(src), to)]);
}

/** Replacing mode, as a ratio to strict mode on the undamaged text. */
export function withErrors(texts: Text[], backend: string): void {
  const random = randomSource(1);
  const rows = DIRECTIONS.map(([from, to]) => {
    const ratios = texts.map(({ text }) => {
      const clean = work(from, to, text);
      const damaged = Buffer.from(clean.src);
      for (let start = 0; start + 1000 <= damaged.length; start += 1000) {
        if (from === "utf-8") damaged[start + random(1000)] = 0xff;
        else damaged.writeUInt16LE(0xdc00, start + 2 * random(500));
      }
      const [strict, ...others] = race(
        [zutf(backend, clean), zutf(backend, clean, REPLACE), zutf(backend, replacing(from, to, damaged), REPLACE)],
        { rounds: 11, turnMilliseconds: 0.5 },
      );
      return others.map((time) => strict / time);
    });
    const garbage = replacing(from, to, Buffer.from(Uint8Array.from({ length: 65536 }, () => random(256))));
    const [vector, scalar] = race([zutf(backend, garbage, REPLACE), zutf("scalar", garbage, REPLACE)]);
    const columns = [0, 1].map((column) => ratios.map((row) => row[column]));
    conclude("errors", "an error in each kB", columnOf(backend, from), columns[1]);
    const summaries = columns.map(summary);
    return [`${from} → ${to}`, ...summaries, ratio(scalar / vector)];
  });
  printTable(
    `${backend}, replacing mode`,
    ["direction", "valid text, to strict", "an error per kB, to strict", "random bytes, to scalar"],
    rows,
  );
}

/** Inputs far beyond the caches, beside a `memcpy` that reads and writes as many bytes in all. */
export function large(texts: Text[], backend: string): void {
  const mixture = texts.map(({ text }) => text).join("");
  const rows = DIRECTIONS.flatMap(([from, to]) =>
    [64, 640].map((mebibytes) => {
      const [input, output] = [from, to].map((encoding) => encoded(mixture, encoding));
      const copies = Math.ceil((mebibytes * 2 ** 20) / input.length);
      const job = workOnBytes(
        from,
        to,
        [Buffer.alloc(copies * input.length, input)],
        [Buffer.alloc(copies * output.length, output)],
      );
      const copy = plainCopy(Math.floor((job.src.length + job.expected.length) / 2));
      const [ours, copied] = race([zutf(backend, job), copy], { rounds: 9, turnMilliseconds: 1 });
      return [`${from} → ${to}`, `${mebibytes} MiB`, job.src.length / ours, ratio(copied / ours)];
    }),
  );
  printTable(`${backend}, large inputs`, ["direction", "input", "GB/s", "to a plain copy"], rows);
}

/** Every other operation that simdutf also has. */

import { geometricMean, printTable, type Runner, race, ratio } from "../support/race.ts";
import { type Encoding, latin1Texts, type Text } from "../support/texts.ts";
import { ASSUME_VALID, simdutfConvert, simdutfName, simdutfScan, type Work, work, zutf } from "./contenders.ts";

interface Operation {
  name: string;
  from: Encoding;
  to: Encoding;
  contenders(job: Work): [Runner, Runner];
}

const PACE = { rounds: 21, turnMilliseconds: 0.5 };

const CONVERSIONS: [Encoding, Encoding[]][] = [
  ["utf-8", ["utf-16be", "utf-32le", "latin1"]],
  ["utf-16le", ["utf-16be", "utf-32le", "latin1"]],
  ["utf-16be", ["utf-8", "utf-32le", "latin1"]],
  ["utf-32le", ["utf-8", "utf-16le", "utf-16be", "latin1"]],
  ["latin1", ["utf-8", "utf-16le", "utf-16be", "utf-32le"]],
];

const LENGTHS: [Encoding, Encoding, string][] = [
  ["utf-8", "utf-16le", "utf16_length_from_utf8"],
  ["utf-8", "utf-32le", "count_utf8"],
  ["utf-16le", "utf-8", "utf8_length_from_utf16le"],
  ["utf-16be", "utf-8", "utf8_length_from_utf16be"],
  ["utf-16le", "utf-32le", "count_utf16le"],
  ["utf-16be", "utf-32le", "count_utf16be"],
  ["utf-32le", "utf-8", "utf8_length_from_utf32"],
  ["utf-32le", "utf-16le", "utf16_length_from_utf32"],
  ["latin1", "utf-8", "utf8_length_from_latin1"],
];

function operations(backend: string): Operation[] {
  const validator = (encoding: Encoding): string => `validate_${simdutfName(encoding)}`;
  const validations = (["utf-8", "utf-16le", "utf-16be", "utf-32le"] as const).map(
    (from): Operation => ({
      name: `validate ${from}`,
      from,
      to: from,
      contenders: (job) => [zutf(backend, job, 0, "length"), simdutfScan(job, { check: validator(from) })],
    }),
  );
  // simdutf's counts do not validate, so each is raced both ways, like against like.
  const lengths = LENGTHS.flatMap(([from, to, count]): Operation[] => {
    const name = to === "utf-32le" ? `code points in ${from}` : `length ${from} → ${to}`;
    const trusting: Operation = {
      name,
      from,
      to,
      contenders: (job) => [zutf(backend, job, ASSUME_VALID, "length"), simdutfScan(job, { count })],
    };
    const validating: Operation = {
      ...trusting,
      name: `${name}, validating`,
      contenders: (job) => [zutf(backend, job, 0, "length"), simdutfScan(job, { check: validator(from), count })],
    };
    return from === "latin1" ? [trusting] : [trusting, validating];
  });
  const conversions = CONVERSIONS.flatMap(([from, targets]) =>
    targets.map(
      (to): Operation => ({
        name: `${from} → ${to}`,
        from,
        to,
        contenders: (job) => [zutf(backend, job), simdutfConvert(job)],
      }),
    ),
  );
  return [...validations, ...lengths, ...conversions];
}

export function otherOperations(texts: Text[], backend: string): void {
  const latin1 = latin1Texts(texts);
  const results = operations(backend).flatMap(({ name, from, to, contenders }) => {
    const inputs = from === "latin1" || to === "latin1" ? latin1 : texts;
    const speeds = inputs.map(({ text }) => {
      const job = work(from, to, text);
      return race(contenders(job), PACE).map((time) => job.src.length / time);
    });
    const [ours, theirs] = [0, 1].map((column) => geometricMean(speeds.map((row) => row[column])));
    const ratios = speeds.map(([a, b]) => a / b);
    const least = Math.min(...ratios);
    return inputs.length > 0
      ? [{ name, ours, theirs, worst: `${ratio(least)} ${inputs[ratios.indexOf(least)].name}` }]
      : [];
  });
  printTable(
    `${backend} against simdutf ${process.versions.simdutf}, other operations: GB/s of input, geometric mean over the files`,
    ["operation", "zutf", "simdutf", "ratio", "worst file"],
    [
      ...results.map(({ name, ours, theirs, worst }) => [name, ours, theirs, ratio(ours / theirs), worst]),
      ["**geometric mean**", "", "", ratio(geometricMean(results.map(({ ours, theirs }) => ours / theirs)))],
    ],
  );
}

export function byteOrders(texts: Text[], backend: string): void {
  const pairs: [Encoding, Encoding][] = [
    ["utf-8", "utf-16le"],
    ["utf-16le", "utf-8"],
    ["utf-8", "utf-32le"],
    ["utf-32le", "utf-8"],
  ];
  const rows = pairs.map((pair) => {
    const [from, to] = pair.map((encoding) => encoding.replace("le", "be") as Encoding);
    const ratios = texts.map(({ text }) => {
      const [little, big] = race([zutf(backend, work(...pair, text)), zutf(backend, work(from, to, text))], PACE);
      return little / big;
    });
    return [`${from} → ${to}`, ratio(geometricMean(ratios))];
  });
  printTable(`${backend}, big-endian`, ["conversion", "to little-endian"], rows);
}

/** Every operation that simdutf also has, on whole files and on short pieces. */

import type { Buffer } from "node:buffer";
import { conclude, publish } from "../support/figures.ts";
import { geometricMean, printTable, type Runner, race, ratio } from "../support/race.ts";
import { type Encoding, encoded, latin1Texts, randomSource, type Text } from "../support/texts.ts";
import { simdutfConvert, simdutfName, simdutfScan } from "./contenders.ts";
import { ASSUME_VALID, type Work, work, workOnBytes, zutf } from "./native.ts";

interface Operation {
  name: string;
  kind: string;
  from: Encoding;
  to: Encoding;
  /** zutf first. */
  contenders(job: Work): Runner[];
}

const PACE = { rounds: 9, turnMilliseconds: 0.25 };
const SHORT_BYTES = 100;

const CONVERSIONS: [Encoding, Encoding[]][] = [
  ["utf-8", ["utf-16le", "utf-16be", "utf-32le", "latin1"]],
  ["utf-16le", ["utf-8", "utf-16be", "utf-32le", "latin1"]],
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
      kind: "validation",
      from,
      to: from,
      contenders: (job) => [zutf(backend, job, 0, "length"), ...simdutfScan(job, { check: validator(from) })],
    }),
  );
  // simdutf's counts do not validate, so each is raced both ways, like against like.
  const lengths = LENGTHS.flatMap(([from, to, count]): Operation[] => {
    const name = to === "utf-32le" ? `code points in ${from}` : `length ${from} → ${to}`;
    const trusting: Operation = {
      name,
      kind: "lengths and counts",
      from,
      to,
      contenders: (job) => [zutf(backend, job, ASSUME_VALID, "length"), ...simdutfScan(job, { count })],
    };
    const validating: Operation = {
      ...trusting,
      name: `${name}, validating`,
      contenders: (job) => [zutf(backend, job, 0, "length"), ...simdutfScan(job, { check: validator(from), count })],
    };
    return from === "latin1" ? [trusting] : [trusting, validating];
  });
  const conversions = CONVERSIONS.flatMap(([from, targets]) =>
    targets.map(
      (to): Operation => ({
        name: `${from} → ${to}`,
        kind: "conversions",
        from,
        to,
        contenders: (job) => [zutf(backend, job), ...simdutfConvert(job)],
      }),
    ),
  );
  return [...validations, ...lengths, ...conversions];
}

/** Whole characters from random places, of at most `SHORT_BYTES` in `from`. */
export function shortPieces(text: string, from: Encoding): string[] {
  const random = randomSource(text.length);
  return Array.from({ length: 200 }, () => {
    const start = random(text.length - SHORT_BYTES - 2);
    const characters = [...text.slice(start, start + SHORT_BYTES + 2)].filter((each) => each.isWellFormed());
    for (let excess = encoded(characters.join(""), from).length - SHORT_BYTES; excess > 0; )
      excess -= encoded(characters.pop() ?? "", from).length;
    return characters.join("");
  });
}

/** Encoding takes longer than the races, so each text is encoded once. */
function encoder(isShort: boolean): (text: string, from: Encoding, to: Encoding) => Buffer[] {
  const known = new Map<string, Record<string, Buffer[]>>();
  return (text, from, to) => {
    const forms = known.get(text) ?? {};
    known.set(text, forms);
    const key = isShort ? `${from} ${to}` : to;
    forms[key] ??= (isShort ? shortPieces(text, from) : [text]).map((piece) => encoded(piece, to));
    return forms[key];
  };
}

/** `only` is a pattern for the operations to run. */
export function allOperations(texts: Text[], backend: string, isShort: boolean, only = ""): void {
  const latin1 = latin1Texts(texts);
  const piecesOf = encoder(isShort);
  const chosen = operations(backend).filter(({ name }) => new RegExp(only).test(name));
  const results = chosen.map(({ name, kind, from, to, contenders }) => {
    const cells = (from === "latin1" || to === "latin1" ? latin1 : texts).map(({ group, name, text }) => {
      const job = workOnBytes(from, to, piecesOf(text, from, from), piecesOf(text, from, to));
      const [time, ...others] = race(contenders(job), PACE);
      const speed = isShort ? (4 * time) / job.pieces.length : job.src.length / time;
      return { file: `${group}/${name}`, speed, ratio: Math.min(...others) / time };
    });
    return { name, kind, cells: cells.sort((first, second) => first.ratio - second.ratio) };
  });
  printTable(
    `${backend} against the fastest simdutf, ${isShort ? `on ${SHORT_BYTES} bytes` : "on whole files"}`,
    ["operation", isShort ? "ns" : "GB/s", "ratio", "worst files"],
    results.map(({ name, cells }) => [
      name,
      geometricMean(cells.map(({ speed }) => speed)),
      ratio(geometricMean(cells.map((cell) => cell.ratio))),
      cells
        .slice(0, 3)
        .map((cell) => `${ratio(cell.ratio)} ${cell.file}`)
        .join(", "),
    ]),
  );
  const column = `\`${backend}\`, ${isShort ? `${SHORT_BYTES} bytes` : "whole files"}`;
  for (const row of [...new Set(results.map(({ kind }) => kind)), "all"]) {
    const ratios = results.flatMap(({ kind, cells }) => (row === "all" || kind === row ? cells : []));
    conclude(
      "operations",
      row,
      column,
      ratios.map((cell) => cell.ratio),
    );
  }
  const all = results.flatMap(({ cells }) => cells);
  console.log(`${all.filter((cell) => cell.ratio < 0.9).length} of ${all.length} cells are under 0.9×.`);
  if (isShort)
    publish("operations", "the slowest call", column, `${Math.max(...all.map(({ speed }) => speed)).toFixed(0)} ns`);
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

/** The legacy encodings to and from UTF-8 and UTF-16, against the fastest of encoding_rs, ICU and glibc. */

import { Buffer } from "node:buffer";
import { CLIFFS, DAMAGED_ENCODINGS, damaged, garbage, sampleFor } from "../support/cliffs.ts";
import { conclude } from "../support/figures.ts";
import { printTable, race, ratio, reportSkipped } from "../support/race.ts";
import { encoded, type Text } from "../support/texts.ts";
import { LOCALES, translatedText } from "../support/translations.ts";
import { installedPeers, type Peer, peerCall } from "./contenders.ts";
import { outputOf, REPLACE, SKIP, unchecked, workOnBytes, ZUTF_CALLS, zutf } from "./native.ts";

const PACE = { rounds: 9, turnMilliseconds: 0.4 };
const FORMS = ["utf-16le", "utf-8"] as const;
const COLUMNS = ["to UTF-16", "to UTF-8", "from UTF-16", "from UTF-8"];

/** An encoding, the system's languages to try in it, and a pattern for the corpus's files. */
export type Use = [encoding: string, languages: string, files?: RegExp];

const USES: Record<string, Use[]> = {
  "code pages": [
    ["windows-1252", "de", /french|english|Latin|Accented|ASCII/],
    ["iso-8859-2", "cs"],
    ["windows-1251", "uk", /russian|Cyrillic/i],
    ["koi8-r", "ru"],
    ["iso-8859-7", "el", /Greek/],
    ["windows-1255", "", /Hebrew/],
    ["windows-1256", "", /Arabic/],
    ["windows-874", "th", /Thai/],
    ["cp500", "fr", /english/],
  ],
  "Chinese, Japanese and Korean": [
    ["shift_jis", "ja", /Japanese|Kana/],
    ["euc-jp", "ja", /Japanese|Kana/],
    ["iso-2022-jp", "ja"],
    ["gbk", "zh_CN", /chinese|Han$/i],
    ["gb18030", "", /chinese|Han$/i],
    ["big5", "zh_TW"],
    ["euc-kr", "ko", /Korean|Hangul/],
  ],
};

/** One of each kind of the other encodings that glibc or ICU has. */
const RARER: Use[] = [
  ...[
    "shift_jisx0213",
    "euc-jisx0213",
    "euc-jp-ms",
    "ibm932",
    "ibm943",
    "iso-2022-jp-2",
    "iso-2022-jp-3",
    "ibm930",
    "ibm939",
    "ibm1390",
    "ibm1399",
  ].map((name): Use => [name, "ja"]),
  ...["big5-hkscs", "euc-tw", "ibm937", "ibm1371"].map((name): Use => [name, "zh_TW"]),
  ...["iso-2022-cn", "iso-2022-cn-ext", "hz", "ibm935", "ibm1388"].map((name): Use => [name, "zh_CN"]),
  ...["johab", "iso-2022-kr", "ibm933", "ibm1364"].map((name): Use => [name, "ko"]),
  ...["iso_6937", "t.61", "ansi_x3.110", "gsm0338", "iso646-de"].map((name): Use => [name, "de"]),
  ["ibm870", "cs"],
  ["ibm1025", "ru"],
  ["ibm290", "ja"],
  ["ibm424", "", /Hebrew/],
];

export function rarer(texts: Text[], backend: string): void {
  raceUses("the rarer encodings", RARER, texts, backend);
}

/** Where a peer has another name for what zutf means. */
const NAMES: Partial<Record<Peer, Record<string, string>>> = {
  glibc: { shift_jis: "CP932", "euc-kr": "CP949", "windows-874": "CP874" },
  ICU: { "euc-kr": "windows-949" },
};

function callOf(peer: Peer, from: string, to: string, isLenient: boolean): ReturnType<typeof peerCall> {
  return peerCall(peer, NAMES[peer]?.[from] ?? from, NAMES[peer]?.[to] ?? to, isLenient);
}

const convert = (from: string, to: string, src: Buffer, flags = 0): Buffer =>
  outputOf(ZUTF_CALLS.converter, from, to, src, flags);

interface Cell {
  ratio: number;
  text: string;
}

/** On valid text a peer counts if its output is as long as zutf's, give or take a shift, and one must be the same. */
function cell(backend: string, peers: Peer[], from: string, to: string, src: Buffer, flags = 0): Cell | undefined {
  const expected = convert(from, to, src, flags);
  const roomy = workOnBytes(from, to, [src], [Buffer.alloc(8 * src.length)]);
  const rivals = peers.flatMap((peer) => {
    const call = callOf(peer, from, to, flags !== 0);
    const output = call && outputOf(call, from, to, src);
    const isComplete = output && (flags !== 0 || Math.abs(output.length / expected.length - 1) < 0.2);
    return call && isComplete ? [{ peer, isSame: output.equals(expected), run: unchecked(call, roomy) }] : [];
  });
  if (rivals.length === 0 || expected.length === 0) return undefined;
  const [time, ...others] = race(
    [zutf(backend, workOnBytes(from, to, [src], [expected]), flags, "converter"), ...rivals.map(({ run }) => run)],
    PACE,
  );
  const best = Math.min(...others);
  const doubt = flags === 0 && !rivals.some(({ isSame }) => isSame) ? ", bytes differ" : "";
  const speed = (src.length / time).toFixed(1);
  return { ratio: best / time, text: `${ratio(best / time)} ${speed} (${rivals[others.indexOf(best)].peer}${doubt})` };
}

/** The text less what zutf or any peer cannot write and read back. */
function common(peers: Peer[], encoding: string, text: string): string {
  const lines = Buffer.from([...new Set(text)].join("\n"));
  const readings = peers.flatMap((peer) => {
    const [there, back] = [callOf(peer, "utf-8", encoding, true), callOf(peer, encoding, "utf-8", true)];
    return there && back ? [outputOf(back, encoding, "utf-8", outputOf(there, "utf-8", encoding, lines))] : [];
  });
  readings.push(convert(encoding, "utf-8", convert("utf-8", encoding, lines, SKIP)));
  const kept = readings.map((reading) => new Set(reading.toString()));
  return [...text].filter((character) => kept.every((set) => set.has(character))).join("");
}

function bothWays(backend: string, peers: Peer[], encoding: string, text: string): (Cell | undefined)[] {
  const bytes = convert("utf-8", encoding, Buffer.from(text));
  return [
    ...FORMS.map((form) => cell(backend, peers, encoding, form, bytes)),
    ...FORMS.map((form) => cell(backend, peers, form, encoding, encoded(text, form))),
  ];
}

type Row = [label: string, cells: (Cell | undefined)[]];

function report(title: string, backend: string, rows: Row[]): number[] {
  printTable(
    `${backend}, ${title}: ratio, GB/s of input, and the fastest peer`,
    ["text", ...COLUMNS],
    rows.map(([label, cells]) => [label, ...cells.map((each) => each?.text ?? "")]),
  );
  const ratios = rows.flatMap(([, cells]) => cells.flatMap((each) => each?.ratio ?? []));
  conclude("peers", title, `\`${backend}\``, ratios);
  return ratios;
}

export function raceUses(title: string, uses: Use[], texts: Text[], backend: string): number[] {
  const peers = installedPeers();
  const rows = uses.flatMap(([encoding, languages, files]) => {
    const translated = (languages.match(/\S+/g) ?? []).map((name) => ({ name, text: translatedText(name) }));
    return [...translated, ...texts.filter(({ name }) => files?.test(name))].flatMap(({ name, text }): Row[] => {
      if (text === "") reportSkipped(name, `${LOCALES} has too little text in it`);
      return text ? [[`${encoding}, ${name}`, bothWays(backend, peers, encoding, common(peers, encoding, text))]] : [];
    });
  });
  return report(title, backend, rows);
}

export function legacy(texts: Text[], backend: string): void {
  const ratios = Object.entries(USES).flatMap(([title, uses]) => raceUses(title, uses, texts, backend));
  conclude("peers", "all legacy encodings", `\`${backend}\``, ratios);
}

export function cliffs(backend: string): void {
  const peers = installedPeers();
  const awkward = CLIFFS.map(({ name, encoding, text, isUnmappable }): Row => {
    const replacing = (form: (typeof FORMS)[number]): Cell | undefined =>
      cell(backend, peers, form, encoding, encoded(text, form), REPLACE);
    return [
      `${encoding}, ${name}`,
      isUnmappable ? [undefined, undefined, ...FORMS.map(replacing)] : bothWays(backend, peers, encoding, text),
    ];
  });
  const bad = DAMAGED_ENCODINGS.flatMap((encoding) => {
    const sources = {
      "random bytes": garbage(),
      "an error in each kB": damaged(convert("utf-8", encoding, Buffer.from(sampleFor(encoding)))),
    };
    return Object.entries(sources).map(
      ([name, src]): Row => [
        `${encoding}, ${name}`,
        FORMS.map((form) => cell(backend, peers, encoding, form, src, REPLACE)),
      ],
    );
  });
  report("awkward and damaged text", backend, [...awkward, ...bad]);
}

/** Seeded conversions over every encoding and option, and what a single call makes of each. */

import * as zutf from "zutf";
import { ENCODINGS } from "./encodings.ts";
import { concat, hex, randomText } from "./helpers.ts";

const NAMES = [...ENCODINGS, "utf-16", "utf-32"];
const UNICODE = NAMES.filter((name) => /tf-|cesu/.test(name));
const FAVOURITES = [
  ...UNICODE,
  ...ENCODINGS.slice(ENCODINGS.indexOf("iso-2022-jp"), ENCODINGS.indexOf("euc-kr") + 1),
  ...["big5-hkscs", "shift_jis-2004", "iso-2022-jp-3", "iso-2022-kr", "iso-2022-cn-ext", "cp1390"],
  "windows-1258",
  "cp037",
];
const WORDS = ["日本語のテキスト", "中文", "한국어", "ｶﾅ¥", "Köln", "Việt", "привет", "\n", " a+b&c ", "\ufeff"];

export function randomJob(random, round: number) {
  const pick = (list) => list[random(list.length)];
  const named = round % 2 ? NAMES[(round >> 1) % NAMES.length] : pick(FAVOURITES);
  const [written, to] = random(2) ? [named, pick(FAVOURITES)] : [pick(FAVOURITES), named];
  const options = {
    errors: pick(["strict", "replace", "skip"]),
    bom: pick([undefined, "keep", "strip", ...(UNICODE.includes(to) ? ["add"] : [])]),
  };
  let from = random(4) ? written : "auto";
  if (from === "auto" && random(3)) options.fallback = /utf-(16|32)/.test(written) ? "cp1252" : written;
  if (random(12) === 0)
    [from, options.errors, options.fallback] = [
      pick(["auto", "utf-8"]),
      "fallback",
      pick(["cp1252", "latin3", "cp037"]),
    ];

  const pieces = Array.from({ length: random(8) }, () => (random(3) ? pick(WORDS) : randomText(random, random(12))));
  const padding = random(10) ? "" : "plain text\n".repeat(pick([100, 7000]));
  const text = pieces.slice(0, random(2)).join("") + padding + pieces.join("");
  let src = zutf.encode(text, written, { errors: "skip" });
  if (random(3) === 0)
    src = concat(
      src,
      pick([hex("ff"), hex("81"), hex("1b"), hex("eda0"), zutf.encode("\nMärz\n")]),
      src.subarray(0, random(30)),
    );
  if (random(6) === 0) src = src.slice(0, -1);
  return { from, to, options, src, text: random(3) ? text : `${text}\ud83e${pick(["", "k"])}` };
}

/** What comes out, or the error; and for a stream, what came before that. */
export function outcomeOf(work: () => unknown) {
  try {
    return { output: work() };
  } catch (error) {
    if (error.name !== "TranscodeError") throw error;
    return { error: [error.kind, error.encoding, error.offset] };
  }
}

const AWKWARD = [..."k \n€¥〜éß中日あｶ🦊Ж−ﬁ≠", "e\u0301", "か\u3099", "Ê\u0304", "o\u0323\u0302", "\u1112\u1161\u11ab"];

/** Text that most targets lack in part, and a seeded choice of what to do about it. */
export function randomWriting(random, round: number) {
  const pick = (list) => list[random(list.length)];
  const to =
    round % 2 ? ENCODINGS[(round >> 1) % ENCODINGS.length] : pick(FAVOURITES.filter((name) => !UNICODE.includes(name)));
  const own = (character) => ({ "€": "EUR", 中: "日", "🦊": "", Ж: "€" })[character];
  const options = {
    errors: pick(["strict", "replace", "skip"]),
    substitute: pick([undefined, "html", "translit", own, [own, "html"], ["translit", own], [own, "translit", "html"]]),
    replacement: pick([undefined, undefined, "", "00"].filter((each) => !each || zutf.canEncode(each, to))),
    roundTrip: random(3) === 0,
  };
  return { to, options, text: Array.from({ length: random(14) }, () => pick(AWKWARD)).join("") };
}

/** Each code page against iconv-lite, to and from strings and UTF-8. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconvLite from "iconv-lite";
import { decode, encode, transcode } from "zutf";
import { ENCODINGS } from "../../test/support/encodings.ts";
import { publish, runtimeColumn, summary } from "../support/figures.ts";
import { geometricMean, loop, printTable, race, ratio } from "../support/race.ts";
import { randomSource } from "../support/texts.ts";

const PACE = { rounds: 10, turnMilliseconds: 4, isMean: true };

const CALLS = {
  "to a string": ["decode(bytes, page).charCodeAt(0)", "iconvLite.decode(bytes, page).charCodeAt(0)"],
  "from a string": ["encode(text, page).length", "iconvLite.encode(text, page).length"],
  "to UTF-8": [
    'transcode(bytes, page, "utf-8").length',
    'iconvLite.encode(iconvLite.decode(bytes, page), "utf-8").length',
  ],
  "from UTF-8": [
    'transcode(utf8, "utf-8", page).length',
    'iconvLite.encode(iconvLite.decode(utf8, "utf-8"), page).length',
  ],
};

/** 32 kB of words: wholly in the page's own letters if it has an alphabet, and else Latin with some of them. */
function ordinaryText(page: string): string {
  const random = randomSource(page.length);
  const upperHalf = Buffer.from(Array.from({ length: 128 }, (_, index) => 0x80 + index));
  const letters = [...decode(upperHalf, page, { errors: "skip" })].filter(
    (letter) =>
      /\p{L}/u.test(letter) &&
      iconvLite.encode(letter, page)[0] > 0x7f &&
      iconvLite.encode(letter, page)[0] === encode(letter, page)[0],
  );
  const foreign = letters.filter((letter) => !/\p{Script=Latin}/u.test(letter));
  const letter = (): string =>
    foreign.length > 20
      ? foreign[random(foreign.length)]
      : random(12)
        ? String.fromCharCode(0x61 + random(26))
        : letters[random(letters.length)];
  const words = Array.from({ length: 5400 }, () => Array.from({ length: 1 + random(9) }, letter).join(""));
  return JSON.parse(JSON.stringify(words.join(" ")));
}

export function codePages(title: string): void {
  const pages = ENCODINGS.slice(ENCODINGS.indexOf("windows-1252"), ENCODINGS.indexOf("cp850") + 1).filter(
    (page) => page !== "ascii" && iconvLite.encodingExists(page),
  );
  const results = pages.map((page) => {
    const text = ordinaryText(page);
    const scope = {
      decode,
      encode,
      transcode,
      utf8: Buffer.from(text),
      iconvLite,
      page,
      text,
      bytes: iconvLite.encode(text, page),
    };
    assert.deepEqual([decode(scope.bytes, page), Buffer.from(encode(text, page))], [text, scope.bytes]);
    return Object.values(CALLS).map((calls) => {
      const [ours, theirs] = race(
        calls.map((call) => loop(call, scope)),
        PACE,
      );
      return theirs / ours;
    });
  });
  const rows = Object.keys(CALLS).map((name, column) => {
    const ratios = results.map((row) => row[column]);
    const least = Math.min(...ratios);
    publish("legacy", `code pages ${name}`, runtimeColumn(), summary(ratios));
    return [name, ratio(geometricMean(ratios)), `${ratio(least)} ${pages[ratios.indexOf(least)]}`];
  });
  printTable(
    `${title}: ${pages.length} code pages, as a ratio to iconv-lite`,
    ["call", "geometric mean", "worst page"],
    rows,
  );
}

/**
 * The pages in which glibc or iconv-lite is wrong or out of date, and which ICU cannot simply replace.
 * `docs/encodings.md` says which source wins, and `test/encodings/second_sources.test.ts` asks those sources.
 */

import { glibcPage, iconvLitePage, pageOf } from "./code_pages.ts";
import { isSameLetter, NO_CHARACTER, range, type Table } from "./table.ts";

/**
 * `changes` has a byte and its code point in each word. A character that loses its byte is still written there if it is
 * another form of the new one, or is among `lookAlikes`.
 */
function corrected({ reads }: Table, changes: string, lookAlikes = ""): Table {
  const units = range(0, 255).map((byte) => reads.get(byte) ?? NO_CHARACTER);
  for (const change of changes.split(" ")) units[Number.parseInt(change, 16)] = Number.parseInt(change.slice(3), 16);
  const isStillWritten = ([byte, unit]: [number, number]): boolean =>
    !units.includes(unit) && (isSameLetter(unit, units[byte]) || lookAlikes.includes(String.fromCharCode(unit)));
  return pageOf(
    String.fromCharCode(...units),
    [...reads].filter(isStillWritten).map(([byte, unit]) => [unit, byte]),
  );
}

// As GNU libiconv and Microsoft. ICU lacks the first three, and is alone in giving cp1026 a lira sign.
export const cp423 = corrected(glibcPage("IBM423"), "6A:7C 74:A0 AF:3C3 BA:3C2 CA:AD CC:E2");
export const cp880 = corrected(
  glibcPage("IBM880"),
  "41:A0 45:454 55:45E 64:404 6A:7C 73:AD 74:40E 79:60 A1:7E C0:7B D0:7D",
);
export const cp905 = corrected(glibcPage("IBM905"), "41:A0 9D:B8 B0:2D9 B7:B7");
export const cp1026 = corrected(glibcPage("IBM1026"), "9D:B8 BC:AF");
export const cp10007 = corrected(glibcPage("CP10007"), "B6:2202");

// As Apple's current tables.
export const macCroatian = corrected(iconvLitePage("mac-croatian"), "BD:3A9 D8:F8FF DB:20AC");
export const macGreek = corrected(iconvLitePage("mac-greek"), "9C:20AC AF:B7 FF:AD");
export const macIceland = corrected(iconvLitePage("mac-iceland"), "BD:3A9 DB:20AC F0:F8FF");
export const macRomania = corrected(
  iconvLitePage("mac-romania"),
  "AF:218 BD:3A9 BF:219 DB:20AC DE:21A DF:21B F0:F8FF",
  "ŞşŢţ",
);
export const macTurkish = corrected(iconvLitePage("mac-turkish"), "BD:3A9 F0:F8FF F5:F8A0");

/** `//TRANSLIT`: spells out the characters that a legacy encoding lacks. */

import { outputOf, textConverter } from "../convert/converter.ts";
import { extendsAscii } from "../core/encodings.ts";
import { REPLACING, SKIPPING, STRICT } from "../core/options.ts";
import { UTF8 } from "../core/rows.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { encodeWhole, textToBytes } from "../strings/encoding.ts";

/**
 * Each entry is some characters, `→` and their spelling, where dropping accents from the
 * compatibility form does not give it. They are what glibc's iconv writes in the C.UTF-8 locale.
 */
const SPELLINGS = `Æ→AE æ→ae Œ→OE œ→oe ß→ss ẞ→SS Þ→TH þ→th ÐĐ→D ðđ→d Ø→O ø→o Ħ→H ħ→h ı→i ĸ→q ĿŁ→L ŀł→l ŉ→'n Ŋ→N ŋ→n Ŧ→T ŧ→t ƒ→f µμ→u
¡¬→! ¦∣│→| ©→(C) ®→(R) ™→(TM) ℞→Rx ℮→e «≪⟪→<< »≫⟫→>> ‹⟨→< ›⟩→> ±→+- ×→x ÷⁄∕→/ ∖→\\ ∗→* ∶ː→: ∼˜→~ ˆ→^ ·→. •◦→o ¸‚→, „→,, †→+
‐‑‒–―−─\u00ad→- —→-- ´‘’‛ʼˈ→' ˝→'' “”‟→" ‵ˋ→\` ≤⇐→<= ≥→>= ≠→!= ⇒→=> ⇔→<=> ←→<- →→-> ↔→<-> ∥→|| ┌┐└┘├┤┬┴┼→+ ☺☻→:)
¢→c £→GBP ¥→JPY €→EUR ₣→Fr. ₤→L. ₧→Pts ₩→KRW ₪→ILS ₫→Dong ₱→PHP ₴→UAH ₸→KZT ₹→INR ₺→TL ₽→RUB ₾→GEL`;

const INVISIBLE = /[\p{Mn}\u200b\u2060-\u2063\ufeff]/gu;
const NEGATION = "\u0338";
const FRACTION = /^[¼-¾⅐-⅞]$/;

/** Returns a function from whole characters of UTF-8 to bytes in `to`. Each character is spelt only once. */
export function transliterator(to: number): (utf8: Uint8Array, isLast: boolean) => Uint8Array {
  const has = (character: string): boolean => encodeWhole(character, to, SKIPPING).length > 0;
  const doubtful = extendsAscii(to) ? /[^\0-\x7f]/gu : /[^\w\n ]/gu;
  const spelt = new Map<string, string>();
  const known = new Map(
    SPELLINGS.split(/[ \n]/).flatMap((entry) => {
      const arrow = entry.lastIndexOf("→");
      return Array.from(entry.slice(0, arrow), (character): [string, string] => [character, entry.slice(arrow + 1)]);
    }),
  );

  function respell(character: string): string {
    const marked = character.normalize("NFKD");
    const parts = marked.replace(INVISIBLE, "");
    // A spacing accent comes apart into a space and a mark, and is no space.
    if (parts === " " && !/\s/.test(character)) return "?";
    const plain = parts.replace(doubtful, (part) => (has(part) ? part : (known.get(part) ?? "?")));
    if (plain.includes("?") && !parts.includes("?")) return "?";
    // Without its stroke, a relation would mean the opposite. A stroke on its own stays a stroke.
    if (marked.includes(NEGATION)) return plain === "" ? "/" : `!${plain}`;
    return FRACTION.test(character) ? ` ${plain} ` : plain;
  }

  function spell(character: string): string {
    if (!spelt.has(character))
      spelt.set(character, has(character) ? character : (known.get(character) ?? respell(character)));
    return spelt.get(character) as string;
  }

  // A few pages lack some of the ASCII that a spelling has.
  const converter = textConverter(to, REPLACING);
  return (utf8, isLast) =>
    outputOf(converter.pushText(decodeWhole(UTF8, STRICT, utf8).replace(doubtful, spell), isLast, textToBytes));
}

/** `//TRANSLIT`: spells out the characters that a single-byte encoding lacks. */

import { SKIP, UTF8 } from "../core/abi.ts";
import { decodeOrThrow } from "../strings/decoding.ts";
import { encodeToBytes } from "../strings/encoding.ts";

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
export function transliterator(to: number): (utf8: Uint8Array) => Uint8Array {
  const repertoire = decodeOrThrow(
    to,
    SKIP,
    Uint8Array.from({ length: 128 }, (_, index) => 0x80 + index),
  );
  const missing = new RegExp(`[^\\0-\\x7f${repertoire}]`, "gu");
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
    const spelt = parts.replace(missing, (part) => known.get(part) ?? "?");
    if (spelt.includes("?") && !parts.includes("?")) return "?";
    // Without its stroke, a relation would mean the opposite. A stroke on its own stays a stroke.
    if (marked.includes(NEGATION)) return spelt === "" ? "/" : `!${spelt}`;
    return FRACTION.test(character) ? ` ${spelt} ` : spelt;
  }

  function spell(character: string): string {
    if (!known.has(character)) known.set(character, respell(character));
    return known.get(character) as string;
  }

  return (utf8) => encodeToBytes(decodeOrThrow(UTF8, 0, utf8).replace(missing, spell), to, 0);
}

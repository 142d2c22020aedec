/**
 * How unlike everyday text a string is: roughly the bits that a simple model of any language needs for it. Two
 * readings of the same bytes can be compared, and each bit of difference doubles the odds.
 *
 * The model knows that a word keeps to one script, that capitals come first, and that symbols stand apart.
 */

import { category } from "../core/categories.ts";

type Role = "lower" | "upper" | "letter" | "mark" | "opening" | "symbol" | "line" | "gap";

interface Kind {
  role: Role;
  /** The first code point of a letter's script; 0 for any other character. */
  script: number;
  bits: number;
}

const LATIN = 0x41;
const HAN = 0x4e00;
const HANGUL = 0xac00;
/** Control codes, private use, what is unassigned, and U+FFFD. */
const NO_TEXT: Kind = { role: "symbol", script: 0, bits: 24 };

function scriptOf(value: number): number {
  if (value < 0x370 || (value >= 0x1e00 && value < 0x1f00)) return LATIN;
  if (value < 0x530) return value < 0x400 ? 0x370 : 0x400;
  if (value < 0x700) return value < 0x590 ? 0x530 : value < 0x600 ? 0x590 : 0x600;
  if (value >= HANGUL && value < 0xd800) return HANGUL;
  return (value >= 0x3000 && value < 0xa000) || (value >= 0xff00 && value < 0xff61)
    ? HAN
    : value & (value >> 8 === 0xff ? ~0xff : ~0x7f);
}

function bitsOfLetter(letter: string): number {
  if (/[a-zα-ωа-яא-תء-يก-ๅ]/i.test(letter)) return 5;
  if (/[ぁ-ヿ\u0900-\u10ffΆ-ώЀ-џҐґԱ-ֆپچژکگیہے]/.test(letter)) return 6;
  if (/[À-žƠ-ưȘ-țẠ-ỹ！-ﾟ]/.test(letter)) return 7;
  return /[가-힣]/.test(letter) ? 9 : /[一-鿿]/.test(letter) ? 11 : 15;
}

function classify(value: number): Kind {
  const character = String.fromCodePoint(value);
  const is = (pattern: RegExp): boolean => pattern.test(character);
  if (is(/[\xa0°©®™§·€£ªº²»–—‘’“”…•™\xad\u200c-\u200f\ufeff]/)) return { role: "symbol", script: 0, bits: 9 };
  if (is(category("L"))) {
    const role = is(category("Ll")) ? "lower" : is(category("Lu")) ? "upper" : "letter";
    return { role, script: scriptOf(value), bits: bitsOfLetter(character) + (role === "upper" ? 2 : 0) };
  }
  if (is(/[\t\n\r -~\u0085\u3000-\u303f！-～・،؛؟]/)) return { role: "gap", script: 0, bits: value < 0x80 ? 5 : 7 };
  if (value === 0xfffd || is(category("C"))) return NO_TEXT;
  if (is(category("M"))) return { role: "mark", script: scriptOf(value), bits: 6 };
  if (is(/[«¡¿„‚‹]/)) return { role: "opening", script: 0, bits: 9 };
  return is(/[─-▟■]/) ? { role: "line", script: 0, bits: 9 } : { role: "symbol", script: 0, bits: 13 };
}

const kinds: Kind[] = [];

function kindOf(value: number): Kind {
  // Beyond the first plane, neighbours are alike.
  const index = value > 0xffff ? 0x10000 + (value >> 8) : value;
  kinds[index] ??= classify(value > 0xffff ? value & ~0xff : value);
  return kinds[index];
}

/** What it costs that `next` comes right after `previous`. One of them is beyond ASCII. */
function bitsOfJoin(previous: Kind, next: Kind, areBothBeyondAscii: boolean): number {
  if (next.role === "mark") return previous.script === next.script ? 0 : 14;
  if (previous.role === "gap" || next.role === "gap") return 0;
  if (previous.role === "line" && next.role === "line") return -5;
  if (previous.role === "line" || next.role === "line") return 10;
  if (next.script === 0)
    return (next.role === "opening" ? 7 : 4) + (previous.role === "upper" && areBothBeyondAscii ? 5 : 0);
  if (previous.script === 0) return 4;
  if (previous.script !== next.script) return Math.max(previous.script, next.script) >= HAN ? 5 : 12;
  if (previous.role === "lower" && next.role === "upper") return 9;
  return next.script === LATIN && areBothBeyondAscii ? 3 : 0;
}

/** What the rest of a text has shown of its language. */
export class TextProfile {
  readonly #counts = new Map<number, number>();
  readonly #scripts = new Set([0, LATIN]);
  #total = 0;

  learn(text: string): void {
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit < 0x80 || unit === 0xfffd) continue;
      const count = this.#counts.get(unit) ?? 0;
      if (count === 0) this.#scripts.add(kindOf(unit).script);
      this.#counts.set(unit, count + 1);
      this.#total++;
    }
  }

  /** The more characters the text has shown, the more their counts replace the model's `bits`. */
  bitsOf(value: number, bits: number): number {
    const trust = 16 + this.#counts.size / 2;
    return -Math.log2(((this.#counts.get(value) ?? 0) + trust * 2 ** -bits) / (this.#total + trust));
  }

  hasScript(script: number): boolean {
    return this.#scripts.has(script);
  }
}

/** With a `profile`, the text is expected to match it; or, if it `isForeign`, it may also be in any other language. */
export function bitsOfText(text: string, profile?: TextProfile, isForeign = false): number {
  let [total, before, previous, wordLength, foreignScript] = [0, 0x20, kindOf(0x20), 0, 0];
  let surprise = 0;
  for (let index = 0; index <= text.length; index++) {
    const value = text.codePointAt(index) ?? 0x20;
    if (value > 0xffff) index++;
    const kind = kindOf(value);
    let { bits } = kind;
    if (value >= 0x80 && profile) {
      const learnt = profile.bitsOf(value, bits);
      // What is new to a text tends to come together, so each surprise after the first counts for less.
      surprise += Math.max(0, learnt - bits) * (surprise < 4 ? 1 : 0.25);
      bits = Math.min(bits, learnt);
    }
    if (isForeign && kind.script !== foreignScript && !profile?.hasScript(kind.script)) {
      foreignScript = kind.script;
      bits += 8;
    }
    if ((value | before) >= 0x80) bits += bitsOfJoin(previous, kind, value >= 0x80 && before >= 0x80);
    // Few words are one letter from beyond Latin-1.
    if (kind.role === "gap" && wordLength === 1 && previous.script === LATIN && before > 0xff) bits += 8;
    wordLength = kind.role === "gap" ? 0 : wordLength + 1;
    total += bits;
    before = value;
    previous = kind;
  }
  return isForeign ? total : total + surprise;
}

/**
 * What every route must give, worked out one character at a time on a short text. The oracle reads and writes UTF-8,
 * UTF-16 and UTF-32. For other rows zutf is asked only what a code means and how a character is written, which
 * `test/encodings/` compares with glibc and ICU. All that the options and the contract add to that is stated here.
 */

import { Buffer } from "node:buffer";
import * as zutf from "zutf";
import { HAS_BOM, HAS_PAIRS, HAS_STATE, IS_EBCDIC, IS_SINGLE_BYTE, ROWS } from "../../src/generated/rows.ts";
import { concat } from "../support/helpers.ts";
import { bytesOf, read as readOne, UNICODE, unitsOf } from "../support/oracle.ts";

export const BOM = "\ufeff";
/** Stands for a string where an encoding is named. */
export const STRING = "string";

export const FACTS = Object.fromEntries(
  Object.values(ROWS).flatMap(([name, unit, , traits]) => {
    const facts = {
      unit,
      traits,
      isOpen: name === "utf-16" || name === "utf-32",
      hasBom: Boolean(traits & HAS_BOM),
      hasState: Boolean(traits & HAS_STATE),
      hasPairs: Boolean(traits & HAS_PAIRS),
      isEbcdic: Boolean(traits & IS_EBCDIC),
      isPage: Boolean(traits & IS_SINGLE_BYTE),
    };
    const names = name.startsWith("iconv-") ? [] : facts.isEbcdic ? [name, `${name},swaplfnl`] : [name];
    return names.map((each) => [each, facts]);
  }),
);

export function remembered(work) {
  const answers = new Map();
  return (...args) => {
    const key = args.join("\0");
    if (!answers.has(key)) answers.set(key, work(...args));
    return answers.get(key);
  };
}

const keepsSurrogates = remembered((name) => name !== STRING && zutf.canEncode("\ud800k", name));
const isUtf16 = (name) => name === STRING || name.startsWith("utf-16");
export const ordered = (name) => (FACTS[name]?.isOpen ? `${name}le` : name === STRING ? "utf-16le" : name);

/** The bytes of a text that the target holds. Unless it `isClosed`, they end in its last shift. */
export function write(text: string, to: string, isClosed = true): Uint8Array {
  if (isUtf16(to) && !text.isWellFormed()) {
    const bytes = unitsOf(text);
    return to === "utf-16be" ? bytes.map((_, index) => bytes[index ^ 1]) : bytes;
  }
  if (UNICODE.includes(ordered(to))) return bytesOf(text, ordered(to));
  if (!FACTS[to].hasState) return Uint8Array.from(lettersOf(text, to).flatMap((letter) => codeOf(letter, to)));
  const encoder = new zutf.Encoder(to);
  const parts = Array.from(text, (character) => encoder.push(character));
  return concat(...parts, isClosed ? encoder.finish() : new Uint8Array(0));
}

/** Undefined if the target lacks it. `Many` gives no meaning to a BOM, but takes no encoding with state. */
const codeOf = remembered((letter, to) => {
  try {
    if (letter === BOM && !FACTS[to].hasState) return [...zutf.encodeMany([letter], to).bytes];
    return letter === BOM && !FACTS[to].hasBom ? undefined : [...zutf.encode(letter, to)];
  } catch (error) {
    if (!(error instanceof zutf.TranscodeError)) throw error;
  }
});

export const isPair = remembered((first, second, to) => {
  const both = FACTS[to]?.hasPairs && /[\p{M}˥˩]/u.test(second) && codeOf(first, to) && codeOf(first + second, to);
  return Boolean(both) && (!codeOf(second, to) || both.length === codeOf(first, to).length);
});

/** The characters, but for those that share a code. */
function lettersOf(text: string, to: string): string[] {
  const letters = [];
  for (const character of text)
    letters.push(letters.length > 0 && isPair(letters.at(-1), character, to) ? letters.pop() + character : character);
  return letters;
}

const holdsLetter = remembered((letter, to, roundTrip) => {
  const code = codeOf(letter, to);
  return code !== undefined && (!roundTrip || textOf(read(Uint8Array.from(code), to)) === letter);
});

export function holds(text: string, to: string, roundTrip = false): boolean {
  return UNICODE.includes(ordered(to)) || lettersOf(text, to).every((letter) => holdsLetter(letter, to, roundTrip));
}

/** A code, which has a `text`, or ill-formed input, which has a `kind`. A lone surrogate has both. */
export type Item = { offset: number; length: number; text?: string; kind?: string };

export const textOf = (items: Item[]) => items.map(({ text }) => text ?? "\ufffd").join("");

function readUnicode(src: Uint8Array, from: string, page?: string): Item[] {
  const items = [];
  for (let offset = 0; offset < src.length; offset += items.at(-1).length) {
    const [length, value] = readOne(src, offset, from);
    const unit = from === "utf-16be" ? 256 * src[offset] + src[offset + 1] : src[offset] + 256 * src[offset + 1];
    if (typeof value === "number") items.push({ offset, length, text: String.fromCodePoint(value) });
    else if (page) items.push({ ...pageItem(src[offset], page), offset, isCut: value === "incomplete" });
    else if (isUtf16(from) && length === 2)
      items.push({ offset, length, kind: value, text: String.fromCharCode(unit) });
    else items.push({ offset, length, kind: value });
  }
  return items;
}

const pageItem = remembered((byte, page) => read(Uint8Array.of(byte), page)[0]);

/** To a page that has only Braille, every other code is a problem, and so is listed with its place. */
function readCodes(src: Uint8Array, from: string): Item[] {
  const items = [];
  const listed = (to) => [...zutf.findProblems(src, { from, to })];
  const braille = FACTS[from].isPage ? listed("ascii").filter(({ character }) => /[⠀-⣿]/.test(character)) : [];
  const all = [...listed("iso_11548-1"), ...braille].sort((a, b) => a.offset - b.offset);
  for (const { kind, offset, length, character } of all) {
    const isSecond = character && FACTS[from].hasPairs && items.at(-1)?.offset === offset;
    if (isSecond) items.at(-1).text += character;
    else if (character) items.push({ offset, length, text: character });
    else if (kind === "surrogate" && length === 3 && keepsSurrogates(from))
      items.push({ offset, length, kind, text: zutf.decode(src.subarray(offset, offset + 3), from) });
    else items.push({ offset, length, kind });
  }
  // Its other half may follow.
  const rest = Buffer.from(src.subarray(items.at(-1)?.offset)).toString("hex");
  const isLowCut = items.at(-1)?.kind === "incomplete" && /^ed(b.)?$/.test(rest);
  const last = items.at(isLowCut ? -2 : -1);
  if (/^[\ud800-\udbff]$/.test(last?.text ?? "")) last.isCut = true;
  // A BOM is no problem to any target.
  const bomsIn = (text) => /^\ufeff*/.exec(text)[0].length;
  if (bomsIn(zutf.decode(src, from, { errors: "replace", bom: "keep" })) > bomsIn(textOf(items)))
    items.unshift({ offset: 0, length: items[0]?.offset ?? src.length, text: BOM });
  return items;
}

/** The name that an open one stands for in this text. */
export function resolved(input, from: string): string {
  const isBig = FACTS[from]?.isOpen && readOne(input, 0, `${from}be`)[1] === 0xfeff;
  return isBig ? `${from}be` : ordered(from);
}

export function read(input, from: string, page?: string): Item[] {
  if (from === STRING)
    return readUnicode(unitsOf(input), "utf-16le").map((item) => ({
      ...item,
      offset: item.offset / 2,
      length: item.length / 2,
    }));
  return UNICODE.includes(ordered(from)) ? readUnicode(input, resolved(input, from), page) : readCodes(input, from);
}

const spellingOf = remembered((character, to, roundTrip) => {
  let hasNone = false;
  const giveUp = () => {
    hasNone = true;
    return "";
  };
  const bytes = zutf.encode(character, to, { substitute: ["translit", giveUp], roundTrip });
  return hasNone ? undefined : textOf(read(bytes, to));
});

/** What stands for bad text, or undefined if it stops the conversion. */
function remedyFor(character, offset, to, { errors, substitute = [], replacement, roundTrip = false }) {
  for (const each of character ? [substitute].flat() : []) {
    const answer =
      each === "html"
        ? `&#${character.codePointAt(0)};`
        : each === "translit"
          ? character === BOM
            ? ""
            : spellingOf(character, to, roundTrip)
          : each(character, offset);
    if (answer !== undefined && holds(answer, to, roundTrip)) return answer;
  }
  if (errors === "skip") return "";
  if (errors === "replace")
    return [replacement ?? "\ufffd", "?", "\x1a", ""].find((text) => holds(text, to, roundTrip));
}

/** `"translit"` joins a letter to the marks that the target lacks. */
function composed(items: Item[], to: string, roundTrip: boolean): Item[] {
  const result = [];
  for (const item of items) {
    const isMark = /^\p{M}/u.test(item.text ?? "") && /^\p{L}/u.test(result.at(-1)?.text ?? "");
    const text = isMark ? result.at(-1).text + item.text : item.text;
    const joins = /^\p{L}\p{M}+$/u.test(text ?? "") && text.normalize() !== text && !holds(text, to, roundTrip);
    result.push(joins ? { ...(isMark ? result.pop() : item), text: text.normalize() } : item);
  }
  return result;
}

/** Takes the items in turn: `steps` has the text that each one gives, and `stop` the first that cannot be passed. */
export function convert(items: Item[], from: string, to: string, options) {
  const { substitute = [], roundTrip = false, stream = false } = options;
  const passesSurrogates = keepsSurrogates(from)
    ? isUtf16(to) || keepsSurrogates(to)
    : isUtf16(from) && keepsSurrogates(to);
  const steps = [];
  let last = "";
  for (const item of [substitute].flat().includes("translit") ? composed(items, to, roundTrip) : items) {
    const { offset, kind } = item;
    if (stream && (kind === "incomplete" || item.isCut)) return { steps, stop: { kind: "incomplete", offset } };
    const isGood = !kind || (item.text !== undefined && passesSurrogates);
    let text = "";
    for (const character of isGood ? item.text : [undefined]) {
      const isHeld = isGood && (holds(character, to, roundTrip) || isPair(last, character, to));
      const written = isHeld ? character : remedyFor(character, offset, to, options);
      if (written === undefined) return { steps, stop: { kind: isGood ? "unmappable" : kind, offset } };
      text += written;
      last = [...written].at(-1) ?? last;
    }
    steps.push({ offset, text, isExact: isGood && text === item.text, length: item.length });
  }
  return { steps };
}

/** From an encoding to itself, each valid code is copied. */
export function outputOf(steps, input, from: string, to: string): Uint8Array {
  if (from !== to || UNICODE.includes(ordered(to)) || FACTS[to].hasState) return write(textOf(steps), to);
  const bytesOfStep = ({ offset, length, text, isExact }) =>
    isExact ? input.subarray(offset, offset + length) : write(text, to);
  return concat(...steps.map(bytesOfStep));
}

/** A page may have a code for U+FEFF, but that is no BOM. */
const startsWithBom = (items: Item[], from: string) =>
  items[0]?.text === BOM && (from === STRING || FACTS[from].hasBom);

/** A whole text, with its BOM: the output before any error, and that error. */
export function whole({ input, items, from, isAuto }, to: string, options = {}) {
  const { bom } = options;
  const isOpen = FACTS[to]?.isOpen;
  const adds = bom === "add" || (isOpen && bom === "keep");
  const strips = adds || (bom ? bom === "strip" : to === STRING || isAuto || FACTS[from]?.isOpen);
  const takesBom = to === STRING || FACTS[to].hasBom || to === "gb18030";
  const skips = startsWithBom(items, from) && (strips || !takesBom);
  const { steps, stop } = convert(items.slice(skips ? 1 : 0), from, to, options);
  if (adds || (isOpen && !bom && textOf(steps) !== "")) steps.unshift({ text: BOM });
  const output = to === STRING ? textOf(steps) : outputOf(steps, input, from, to);
  return stop
    ? { output, error: { kind: stop.kind, encoding: resolved(input, from), offset: stop.offset } }
    : { output };
}

/** What an `Into` function reports and writes, in bytes. */
export function into({ input, items, from }, to: string, options = {}, room = Number.POSITIVE_INFINITY) {
  const { steps, stop } = convert(items, from, to, options);
  let [status, consumed] = stop
    ? [stop.kind === "incomplete" ? stop.kind : "invalid", stop.offset]
    : ["ok", input.length];
  let output = outputOf(steps, input, from, to);
  while (output.length > room) {
    // The room may end long before the text does.
    const dropped = steps.splice(-Math.max(1, (output.length - room) >> 4));
    [status, consumed, output] = ["output-full", dropped[0].offset, outputOf(steps, input, from, to)];
  }
  return { status, consumed, produced: output.length, ...(status === "invalid" && { error: stop.kind }), output };
}

export function problems({ items, from }, to: string | undefined, roundTrip = false) {
  const found = [];
  let [line, column, last] = [1, 1, ""];
  for (const item of items) {
    const { offset, length, kind, text } = item;
    if (item === items[0] && startsWithBom(items, from)) continue;
    const isBad = kind && convert([item], from, to ?? (from === STRING ? STRING : from), {}).stop;
    if (isBad) found.push({ kind, offset, length, line, column });
    for (const character of kind || !to ? "" : text) {
      if (holds(character, to, roundTrip) || isPair(last, character, to)) last = character;
      else found.push({ kind: "unmappable", offset, length, line, column, character });
    }
    const endsLine = text === "\n" || (text === "\x85" && FACTS[from]?.isEbcdic);
    [line, column] = endsLine ? [line + 1, 1] : [line, column + [...(text ?? "?")].length];
  }
  return found;
}

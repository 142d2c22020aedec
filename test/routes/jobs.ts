/** Draws a text, options and a size. A text is a head, a unit that repeats, a tail and an ending. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import { concat, hex } from "../support/helpers.ts";
import { UNICODE } from "../support/oracle.ts";
import { evaluated, lengthened } from "./expression.ts";
import { BOM, FACTS, holds, isPair, read, remembered, STRING, textOf, whole, write } from "./reference.ts";
import { routesOf } from "./routes.ts";

export const NAMES = Object.keys(FACTS);
const COMMON = [...UNICODE, "utf-8", "utf-8", "utf-16le", "latin1", "windows-1252", "shift_jis"];
const PAIRS = ["か\u309a", "Ê\u0304", "ê\u030c", "æ\u0300"];
const WORDS = [..."k1 \n\\~+&é¥ÿ€ếαЖאあ日語换體한ｱ〜𠀋🦊\ufffd\0", "e\u0301", BOM, ...PAIRS];
const DAMAGE = ["ff", "80", "81", "c0af", "e282", "eda080", "00d8", "dc00", "8f", "8130", "1b", "1b24", "0eff", "2b2f"];

const own = (character) => ({ "€": "EUR", 日: "語", "🦊": "", Ж: "1" })[character];
const placing = (_, offset) => String(offset);
const SUBSTITUTES = ["html", "translit", own, [own, "html"], ["translit", own], [own, "translit", "html"]];

/** What a source can say. A page also has some of its own bytes, and all that it would write another way. */
const wordsOf = remembered((name) => {
  const words = WORDS.filter((word) => holds(word, name, true));
  if (!FACTS[name]?.isPage) return words;
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const codes = read(everyByte, name).filter(({ text }) => text !== undefined);
  const isOneWay = ({ offset, text }) => !holds(text, name) || write(text, name)[0] !== offset;
  const letters = codes.filter((code) => !isOneWay(code) && !/\p{M}/u.test(code.text)).map(({ text }) => text);
  const oneWay = codes.filter((code) => isOneWay(code) && !/\p{M}/u.test(code.text));
  const sample = [1, 2, 3, 4, 5, 6].map((step) => letters.at(-1 - ((step * 13) % letters.length)));
  return [...words, ...sample, ...oneWay.slice(0, 6).map(({ offset }) => Uint8Array.of(offset))];
});

/** Codes beyond ASCII that read as ASCII, and sets that a form of ISO 2022 may only read. */
export function oddCodesOf(name: string): Uint8Array[] {
  if (name.startsWith("iso-2022-jp")) return ["1b2849311b2842", "1b244030211b2842", "1b284a5c1b2842"].map(hex);
  const codes = FACTS[name].isPage && !FACTS[name].isEbcdic ? wordsOf(name) : [];
  return codes.filter((code) => code instanceof Uint8Array && code[0] > 0x7f && textOf(read(code, name)) < "\x80");
}

/** What a target can hold, look-alikes included. */
const heldBy = remembered((name) => [
  ...WORDS.filter((word) => holds(word, name)),
  ...wordsOf(name).filter((word) => typeof word === "string"),
]);

const waitingIn = (to) => PAIRS.filter(([letter, mark]) => isPair(letter, mark, to)).map(([letter]) => letter);
const widest = (name) => wordsOf(name).filter((word) => write(word, name, false).length > FACTS[name].unit);

/** The states in which a text can leave the codecs of a pair. */
export function endingsOf(from: string, to: string): string[] {
  const isShifting = (name) => FACTS[name]?.hasState;
  return [
    "whole",
    ...(FACTS[from] && !FACTS[from].isPage ? ["cut-off character"] : []),
    ...(from === STRING || /^(utf-16|cesu|mutf|wtf)/.test(from) ? ["half a pair"] : []),
    ...(isShifting(from) || isShifting(to) ? ["shift"] : []),
    ...(waitingIn(to).some((letter) => holds(letter, from, true)) ? ["waiting letter"] : []),
  ];
}

function lastPieces(pick, ending, from, to) {
  const shifting = FACTS[from]?.hasState ? from : to;
  if (ending === "shift")
    return [pick(wordsOf(shifting).filter((word) => word > "\u3000" && holds(word, from, true))) ?? ""];
  if (ending === "waiting letter") return [pick(waitingIn(to).filter((letter) => holds(letter, from, true)))];
  if (ending === "half a pair") return [FACTS[from]?.unit === 1 ? hex("eda0be") : "\ud83e"];
  return ending === "cut-off character" ? [pick(FACTS[from].unit > 1 ? wordsOf(from) : widest(from))] : [];
}

/** Pieces are text, or bytes as they are. */
function inputOf(pieces, from, ending) {
  if (from === STRING) return pieces.join("");
  const runs = [];
  for (const piece of pieces)
    runs.push(typeof piece === "string" && typeof runs.at(-1) === "string" ? runs.pop() + piece : piece);
  const isOpen = (index) => index === runs.length - 1 && (ending === "shift" || ending === "cut-off character");
  const bytes = concat(...runs.map((run, index) => (typeof run === "string" ? write(run, from, !isOpen(index)) : run)));
  return ending === "cut-off character" ? bytes.slice(0, -1) : bytes;
}

function drawOptions(random, pick, to, isShort) {
  const options = {};
  if (random(5) === 0) return options;
  if (random(4)) options.errors = pick(["strict", "replace", "replace", "skip"]);
  if (random(3) === 0) options.bom = pick(["keep", "strip", ...(FACTS[to].hasBom ? ["add"] : [])]);
  if (random(4) === 0) options.substitute = pick(isShort ? [...SUBSTITUTES, placing] : SUBSTITUTES);
  if (random(4) === 0) options.roundTrip = true;
  if (random(6) === 0) options.stream = true;
  if (random(8) === 0) options.threads = pick([2, "auto"]);
  if (options.errors === "replace" && random(3) === 0)
    options.replacement = pick(["", "11", "日"].filter((text) => holds(text, to, true)));
  return options;
}

/** The rows on both sides, when `name` has `role`. */
function drawPair(random, pick, { role, name, other, ending }) {
  const any = () => other ?? (random(4) && !ending ? pick(COMMON) : ending ? pick(UNICODE) : pick(NAMES));
  if (role === "target") return [other ?? (random(2) ? STRING : any()), name];
  return [role === "mixed page" ? "utf-8" : name, !other && !ending && random(12) === 0 ? name : any()];
}

/** So many repeats, and one more, show how all that belongs to a text grows. */
const FEW = 4;
/** Past this size bad text is not repeated, since each fault may take microseconds. */
const MOST_DENSE = 2 ** 14;

/**
 * `wish` has a row's `name` and `role`. It may fix the `other` row, the `words`, the `ending`, some `options`, and the
 * `size` of the input or, `byOutput`, of the output. Undefined if this draw cannot grant it.
 */
export function drawJob(random, wish) {
  const pick = (list) => list[random(list.length)];
  const some = (list, most) => (list.length > 0 ? Array.from({ length: random(most + 1) }, () => pick(list)) : []);
  const { role, name, size, byOutput } = wish;
  const [from, to] = drawPair(random, pick, wish);
  const ending = wish.ending ?? (random(2) ? "whole" : pick(endingsOf(from, to)));
  if (!endingsOf(from, to).includes(ending)) return undefined;

  const options = { ...(wish.options ?? drawOptions(random, pick, to, !size)) };
  if (role === "fallback") options.fallback = random(4) ? name : new Function(`return () => "${name}"`)();
  if (role === "mixed page") {
    Object.assign(options, { errors: "fallback", fallback: name });
    delete options.replacement;
  }
  const isAuto = role === "fallback" || (role === "source" && UNICODE.includes(from) && !size && random(4) === 0);

  const sayable = heldBy(to).filter((word) => holds(word, from, true));
  const ofPage = role === "mixed page" ? wordsOf(name).map((word) => inputOf([word], name)) : [];
  const words = wish.words ?? [...wordsOf(from), ...sayable, ...ofPage, ...ofPage];
  const fits = (word) => {
    const items = read(inputOf([word], from), from, options.errors === "fallback" ? name : undefined);
    return items.every(({ kind, text }) => !kind && text !== BOM && holds(text, to, options.roundTrip));
  };
  const isClean = size > MOST_DENSE || random(2) === 0;
  const good = isClean ? words.filter(fits) : words;
  const damage =
    from === STRING ? ["\udc00k", "\ud83ek"] : DAMAGE.map(hex).filter((bytes) => bytes.length % FACTS[from].unit === 0);
  const rough = wish.words || random(3) ? good : [...words, ...damage];
  const narrow = good.filter((word) => typeof word === "string" && word <= pick(["\x7f", "\xff"]));
  const growth = (word) => inputOf([word, word], from).length - inputOf([word], from).length;
  const filler = size && good.find((word) => typeof word === "string" && growth(word) === (FACTS[from]?.unit ?? 1));
  if (size && (!filler || good.length === 0)) return undefined;

  const start = !wish.words && holds(BOM, from) && random(4) === 0 ? [BOM] : [];
  const head = some(size ? good : rough, 3);
  const repeatable = random(3) === 0 && narrow.length > 0 ? narrow : isClean ? good : rough;
  const once = repeatable.length > 0 ? [pick(repeatable), ...some(repeatable, 2)] : [];
  // UTF-7 repeats itself only after three units.
  const unit = /utf-7/.test(from + to) ? [...once, ...once, ...once] : once;
  const tail = [...some(rough, 4), ...lastPieces(pick, ending, from, to)];

  const containers = from === STRING ? [] : ["ArrayBuffer", "SharedArrayBuffer", "DataView", "subarray"];
  const fixed = {
    to,
    options,
    isAuto,
    size,
    container: random(3) ? undefined : pick(containers),
    cuts: pick([[], [random(9), random(5)], ...(size ? [[]] : ["everywhere"])]),
    shortfall: 1 + random(4),
    rounds: wish.rounds ?? 1,
    mostProblems: size ? 2 : 1000,
    hasRawBytes: [...head, ...unit, ...tail].some((piece) => typeof piece !== "string"),
  };
  const asUnits = from === "utf-16le" && !isAuto && random(3) === 0;
  function jobWith(repeats, fill, source = from) {
    const pieces = [...start, ...Array(fill).fill(filler), ...head, ...Array(repeats).fill(unit).flat(), ...tail];
    const input = inputOf(pieces, from, ending);
    const items = read(input, source, options.errors === "fallback" ? name : undefined);
    if (source === from && !fixed.hasRawBytes && ending === "whole" && !FACTS[from]?.isOpen)
      assert.equal(textOf(items), pieces.join(""), `the reference cannot read its own ${from}`);
    const isUnits = asUnits && input.length % 2 === 0;
    return { ...fixed, ...(isUnits && { container: "Uint16Array" }), from: source, input, items };
  }

  let [repeats, fill] = [random(3), 0];
  if (size) {
    const measure = (job) => (byOutput ? whole(job, to, options).output : job.input).length;
    const base = measure(jobWith(FEW, 1));
    const [perUnit, perFiller] = [measure(jobWith(FEW + 1, 1)) - base, measure(jobWith(FEW, 2)) - base];
    repeats = FEW + Math.floor((size - base) / perUnit);
    fill = 1 + Math.ceil((size - base - (repeats - FEW) * perUnit) / perFiller);
    if (!(perUnit > 0 && perFiller > 0 && repeats >= 0)) return undefined;
    if (repeats <= FEW && Math.abs(measure(jobWith(repeats, fill)) - size) >= perFiller) return undefined;
  }
  const shapes = repeats > FEW ? [FEW, FEW + 1] : [repeats, repeats];
  const grown = (work) => {
    const first = work(shapes[0]);
    return repeats > FEW ? lengthened(first, work(shapes[1]), repeats - FEW) : first;
  };
  const made = new Map();
  const input = evaluated(
    grown((count) => jobWith(count, fill).input),
    made,
  );

  // The detector's own tests judge its choice. Here, every route must make the same one.
  const source = isAuto ? zutf.detect(input, options)?.encoding : from;
  if (!source || (isAuto && UNICODE.includes(source) && source !== "utf-8" && source !== from)) return undefined;
  if (isAuto && UNICODE.includes(source) && jobWith(shapes[0], fill, source).items.some(({ kind }) => kind))
    return undefined;
  const routes = grown((count) => routesOf(jobWith(count, fill, source)));
  return { from: source, to, options, ending, length: input.length, routes, made };
}

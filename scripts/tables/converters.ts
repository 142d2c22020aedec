/**
 * Asks glibc's iconv and ICU what a converter reads and writes, code by code. It needs Deno, and Debian's libraries.
 */

import { readdirSync, readFileSync } from "node:fs";
import { pairOf, range, type Table } from "./table.ts";

interface Ffi {
  dlopen(path: string, symbols: object): { symbols: Record<string, (...values: unknown[]) => number> };
  UnsafePointer: { of(bytes: ArrayBufferView): unknown; value(pointer: unknown): bigint };
  UnsafePointerView: new (pointer: unknown) => { getInt32(): number };
}
declare const Deno: Ffi;

const LIBRARIES = "/usr/lib/x86_64-linux-gnu";
const CUT_OFF = "cut off";
const EINVAL = 22;
const ICU_TRUNCATED = 11;

type Answer = Uint8Array | typeof CUT_OFF | undefined;
/** Converts one whole text. Unicode is UTF-16LE. */
type Ask = (input: number[]) => Answer;

const cString = (text: string): Uint8Array => new TextEncoder().encode(`${text}\0`);
const [input, output] = [new Uint8Array(new ArrayBuffer(256)), new Uint8Array(new ArrayBuffer(256))];

function byGlibc(from: string, to: string): Ask {
  const { iconv_open, iconv, __errno_location } = Deno.dlopen("libc.so.6", {
    iconv_open: { parameters: ["buffer", "buffer"], result: "pointer" },
    iconv: { parameters: ["pointer", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
    __errno_location: { parameters: [], result: "pointer" },
  }).symbols;
  const descriptor = iconv_open(cString(to), cString(from));
  if (Deno.UnsafePointer.value(descriptor) >> 63n) throw new Error(`glibc cannot convert ${from} to ${to}`);
  const errno = new Deno.UnsafePointerView(__errno_location());
  const [source, target] = [input, output].map((bytes) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes)));
  const [src, left, dst, room, none] = range(0, 4).map(() => new BigUint64Array(new ArrayBuffer(8)));
  return (bytes) => {
    input.set(bytes);
    [src[0], left[0], dst[0], room[0]] = [source, BigInt(bytes.length), target, 256n];
    const error = iconv(descriptor, src, left, dst, room) < 0 ? errno.getInt32() : 0;
    iconv(descriptor, none, left, dst, room);
    return error === 0 ? output.slice(0, 256 - Number(room[0])) : error === EINVAL ? CUT_OFF : undefined;
  };
}

/** Undefined if ICU lacks the converter. */
function readByIcu(name: string): Ask | undefined {
  const [library, version] = readdirSync(LIBRARIES).flatMap((file) => /^libicuuc\.so\.(\d+)$/.exec(file) ?? []);
  const named = (symbol: string, parameters: string[], result: string): object => ({
    name: `${symbol}_${version}`,
    parameters,
    result,
  });
  const { open, read } = Deno.dlopen(library, {
    open: named("ucnv_open", ["buffer", "buffer"], "pointer"),
    read: named("ucnv_toUChars", ["pointer", "buffer", "i32", "buffer", "i32", "buffer"], "i32"),
  }).symbols;
  const status = new Int32Array(new ArrayBuffer(4));
  const converter = open(cString(name), status);
  if (!converter) return undefined;
  const { stopAtErrors } = Deno.dlopen(library, {
    stopAtErrors: named(
      "ucnv_setToUCallBack",
      ["pointer", "function", "pointer", "pointer", "pointer", "buffer"],
      "void",
    ),
  }).symbols;
  const { stop } = Deno.dlopen(library, {
    stop: { name: `UCNV_TO_U_CALLBACK_STOP_${version}`, type: "pointer" },
  }).symbols;
  stopAtErrors(converter, stop, null, null, null, status.fill(0));
  return (bytes) => {
    input.set(bytes);
    const units = read(converter, output, 128, input, bytes.length, status.fill(0));
    return status[0] <= 0 ? output.slice(0, 2 * units) : status[0] === ICU_TRUNCATED ? CUT_OFF : undefined;
  };
}

const numberOf = (bytes: Iterable<number>): number => [...bytes].reduce((code, byte) => 256 * code + byte, 0);

/** A code is what follows `prefix`, and is at most `longest` bytes. */
function readsOf(
  ask: Ask,
  prefix: number[],
  longest = 4,
  code: number[] = [],
  found: Table["reads"] = new Map(),
): Table["reads"] {
  for (const byte of range(0, 255)) {
    const answer = ask([...prefix, ...code, byte]);
    if (answer === CUT_OFF && code.length + 1 < longest) readsOf(ask, prefix, longest, [...code, byte], found);
    if (answer === CUT_OFF || !answer?.length) continue;
    const text = String.fromCharCode(...new Uint16Array(answer.buffer));
    const [first, second = 0] = Array.from(text, (each) => each.codePointAt(0) ?? 0);
    if (first !== 0xfffd) found.set(numberOf([...code, byte]), pairOf(first, second));
  }
  return found;
}

const [SHIFT_OUT, SHIFT_IN] = [0x0e, 0x0f];

function allReadsOf(ask: Ask): Table["reads"] {
  const singles = readsOf(ask, []);
  const pairs = singles.has(SHIFT_OUT) || ask([SHIFT_OUT]) === undefined ? [] : readsOf(ask, [SHIFT_OUT], 2);
  return new Map([...singles, ...[...pairs].filter(([code]) => code >= 0x4040)]);
}

function writesOf(ask: Ask, reads: Table["reads"]): Table["writes"] {
  const hasShifts = !reads.has(SHIFT_OUT) && [...reads.keys()].some((code) => code > 0xff);
  const writes: Table["writes"] = new Map();
  for (const value of new Set([...range(0, 0xd7ff), ...range(0xe000, 0xffff), ...reads.values()])) {
    const text = value > 0x10ffff ? String.fromCharCode(value, value >> 16) : String.fromCodePoint(value);
    const answer = ask(text.split("").flatMap((unit) => [unit.charCodeAt(0) % 256, unit.charCodeAt(0) >> 8]));
    if (answer === CUT_OFF || !answer) continue;
    const bytes = hasShifts ? answer.filter((byte) => byte !== SHIFT_OUT && byte !== SHIFT_IN) : answer;
    if (bytes.length > 0) writes.set(value, numberOf(bytes));
  }
  return writes;
}

export interface Mapping extends Pick<Table, "reads" | "writes"> {
  source: "ICU" | "glibc";
}

/** What is read comes from ICU if glibc agrees with all of it. What is written is glibc's choice. */
export function askGlibc(name: string): Mapping {
  const [reads, askIcu] = [allReadsOf(byGlibc(name, "UTF-16LE")), readByIcu(name)];
  const ofIcu = askIcu && !/^(UTF|EUC-TW)/.test(name) ? allReadsOf(askIcu) : undefined;
  const writes = writesOf(byGlibc("UTF-16LE", name), reads);
  return ofIcu && `${[...ofIcu]}` === `${[...reads]}`
    ? { reads: ofIcu, writes, source: "ICU" }
    : { reads, writes, source: "glibc" };
}

export const inverseOf = (reads: Table["reads"]): Table["writes"] =>
  new Map([...reads].reverse().map(([code, value]) => [value, code]));

/** The pairs that follow the bytes `prefix`, in a converter of ISO 2022. */
export function askGlibcForSet(name: string, prefix: string): Mapping {
  const all = readsOf(
    byGlibc(name, "UTF-16LE"),
    Array.from(prefix, (each) => each.charCodeAt(0)),
    2,
  );
  const reads = new Map([...all].filter(([code]) => code >= 0x2121));
  return { reads, writes: inverseOf(reads), source: "glibc" };
}

/** ICU also reads a `lead` on its own, so its pairs must be asked for. */
export function askIcu(name: string, lead?: number): Mapping {
  const ask = readByIcu(name) as Ask;
  const all = lead === undefined ? readsOf(ask, []) : readsOf(ask, [], 2, [lead], readsOf(ask, []));
  const reads = new Map([...all].filter(([code, value]) => code !== lead && value <= 0xffff));
  return { reads, writes: inverseOf(reads), source: "ICU" };
}

/** Each of glibc's converters, with its other names. */
export function askGlibcForNames(): Record<string, string[]> {
  const text = ["gconv-modules", "gconv-modules.d/gconv-modules-extra.conf"]
    .map((file) => readFileSync(`${LIBRARIES}/gconv/${file}`, "utf8"))
    .join("")
    .toLowerCase();
  const names: Record<string, string[]> = {};
  for (const [, name] of text.matchAll(/^module\s+(\S+?)\/*\s+internal/gm)) names[name] = [];
  for (const [, alias, name] of text.matchAll(/^alias\s+(\S+?)\/*\s+(\S+?)\/*\s*$/gm)) names[name]?.push(alias);
  return names;
}

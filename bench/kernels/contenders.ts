/** zutf and its peers, each checked against the expected output before it may be timed. */

import { Buffer, transcode } from "node:buffer";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import iconvLite from "iconv-lite";
import type { Runner } from "../support/race.ts";
import { ENCODINGS, type Encoding, encoded, unitBytes } from "../support/texts.ts";

interface Timer {
  lookUp(library: Buffer, symbol: Buffer): number;
  openIconv(from: Buffer, to: Buffer): number;
  callWithString(address: number, text: Buffer): number;
  run(job: Float64Array, pieces: Uint32Array, src: Uint8Array, dst: Uint8Array, repeats: number): number;
}

const timer: Timer = createRequire(import.meta.url)(resolve("zig-out/bench/timer.node"));
const LIBRARY = resolve(`zig-out/lib/libzutf.${process.platform === "darwin" ? "dylib" : "so"}`);
const SHAPES = [
  "zutf-convert",
  "zutf-length",
  "convert",
  "count",
  "check",
  "check-then-count",
  "check-then-convert",
  "iconv",
  "icu",
  "copy",
] as const;
type Shape = (typeof SHAPES)[number];

export const REPLACE = 1;
export const ASSUME_VALID = 32;

/** Inputs laid end to end, and a place of the exact size for each output. */
export interface Work {
  from: Encoding;
  to: Encoding;
  src: Buffer;
  expected: Buffer;
  dst: Buffer;
  /** Source start and length, then destination start and length, for each input. */
  pieces: Uint32Array;
}

export function workOnBytes(from: Encoding, to: Encoding, inputs: Buffer[], outputs: Buffer[]): Work {
  const pieces = new Uint32Array(4 * inputs.length);
  for (let index = 0, read = 0, written = 0; index < inputs.length; index++) {
    pieces.set([read, inputs[index].length, written, outputs[index].length], 4 * index);
    read += inputs[index].length;
    written += outputs[index].length;
  }
  const [src, expected] = [inputs, outputs].map((parts) => (parts.length === 1 ? parts[0] : Buffer.concat(parts)));
  // The slack is for simdutf, which is given no length and may write past its output.
  return { from, to, src, expected, dst: Buffer.alloc(expected.length + 256), pieces };
}

export function work(from: Encoding, to: Encoding, ...texts: string[]): Work {
  const [inputs, outputs] = [from, to].map((encoding) => texts.map((text) => encoded(text, encoding)));
  return workOnBytes(from, to, inputs, outputs);
}

function cString(text: string): Buffer {
  return Buffer.from(`${text}\0`);
}

function lookUp(library: string, symbol: string): number {
  return timer.lookUp(cString(library), cString(symbol));
}

function native(name: string, shape: Shape, addresses: number[], job: Work, flags = 0): Runner {
  const { from, to, pieces, src, dst, expected } = job;
  const fields = [
    SHAPES.indexOf(shape),
    addresses[0],
    addresses[1] ?? 0,
    ENCODINGS.indexOf(from),
    ENCODINGS.indexOf(to),
  ];
  const packed = Float64Array.of(...fields, flags, unitBytes(from), unitBytes(to), pieces.length / 4);
  const writes = ["zutf-convert", "convert", "check-then-convert", "iconv", "icu", "copy"].includes(shape);
  dst.fill(0);
  const length = timer.run(packed, pieces, src, dst, 1);
  if (length !== expected.length || (writes && !dst.subarray(0, length).equals(expected))) {
    throw new Error(`${name} gave a wrong result from ${from} to ${to}`);
  }
  return (repeats) => timer.run(packed, pieces, src, dst, repeats);
}

function useBackend(backend: string): boolean {
  return timer.callWithString(lookUp(LIBRARY, "zutf_set_backend"), cString(backend)) === 0;
}

export const ALL_BACKENDS = ["avx512", "avx512-paper", "avx2", "neon", "scalar"];
export const BACKENDS = ALL_BACKENDS.filter(useBackend);

export function zutf(backend: string, job: Work, flags = 0, operation: "convert" | "length" = "convert"): Runner {
  const setBackend = lookUp(LIBRARY, "zutf_set_backend");
  const name = cString(backend);
  const address = lookUp(LIBRARY, operation === "convert" ? "zutf_transcode" : "zutf_transcoded_length");
  if (!useBackend(backend)) throw new Error(`this CPU cannot run ${backend}`);
  const run = native(`zutf ${backend}`, `zutf-${operation}`, [address], job, flags);
  return (repeats) => {
    timer.callWithString(setBackend, name);
    run(repeats);
  };
}

/** Finds a function of simdutf by its Itanium C++ name. */
function simdutfAddress(name: string, from: Encoding, to?: Encoding): number {
  const type = (encoding: Encoding): string => ({ 1: "c", 2: "Ds", 4: "Di" })[unitBytes(encoding)] ?? "";
  return lookUp("", `_ZN7simdutf${name.length}${name}EPK${type(from)}m${to ? `P${type(to)}` : ""}`);
}

export const HAS_SIMDUTF = simdutfAddress("validate_utf8", "utf-8") !== 0;

export function simdutfName(encoding: Encoding): string {
  return encoding.replace("-", "").replace("32le", "32");
}

export function simdutfConvert(job: Work): Runner {
  const isSwap = unitBytes(job.from) === 2 && unitBytes(job.to) === 2;
  const name = isSwap ? "change_endianness_utf16" : `convert_${simdutfName(job.from)}_to_${simdutfName(job.to)}`;
  const converter = simdutfAddress(name, job.from, job.to);
  if (!isSwap) return native(name, "convert", [converter], job);
  // Its byte swap alone does not validate, and zutf's does.
  return native(
    name,
    "check-then-convert",
    [converter, simdutfAddress(`validate_${simdutfName(job.from)}`, job.from)],
    job,
  );
}

/** Runs a validator, a counter, or one after the other. */
export function simdutfScan(job: Work, names: { check?: string; count?: string }): Runner {
  const addresses = [names.count, names.check].flatMap((name) => (name ? [simdutfAddress(name, job.from)] : []));
  return native(
    "simdutf",
    addresses.length === 2 ? "check-then-count" : names.check ? "check" : "count",
    addresses,
    job,
  );
}

export function plainCopy(bytes: number): Runner {
  const source = Buffer.alloc(bytes, "k");
  return native("memcpy", "copy", [lookUp("", "memcpy")], workOnBytes("latin1", "latin1", [source], [source]));
}

function icuAddress(name: string): number {
  for (let version = 99; version >= 50; version--) {
    const address = lookUp(`libicuuc.so.${version}`, `${name}_${version}`);
    if (address !== 0) return address;
  }
  return 0;
}

function scripted(name: string, job: Work, convert: () => Buffer): Runner {
  if (!convert().equals(job.expected)) throw new Error(`${name} gave a wrong result from ${job.from} to ${job.to}`);
  return (repeats) => {
    for (let repeat = 0; repeat < repeats; repeat++) convert();
  };
}

const nodeName = (encoding: Encoding): "utf8" | "utf16le" => (encoding === "utf-8" ? "utf8" : "utf16le");
const ICU = { "utf-8": icuAddress("u_strFromUTF8"), "utf-16le": icuAddress("u_strToUTF8") };

/** The peers for UTF-8 ↔ UTF-16LE; `undefined` where one is not installed. */
export const PEERS: Record<string, ((job: Work) => Runner) | undefined> = {
  simdutf: HAS_SIMDUTF ? simdutfConvert : undefined,
  iconv: (job) => native("iconv", "iconv", [timer.openIconv(cString(job.from), cString(job.to))], job),
  ICU: ICU["utf-8"]
    ? (job) => native("ICU", "icu", [ICU[job.from === "utf-8" ? "utf-8" : "utf-16le"]], job)
    : undefined,
  "buffer.transcode": (job) =>
    scripted("buffer.transcode", job, () => transcode(job.src, nodeName(job.from), nodeName(job.to))),
  "iconv-lite": (job) =>
    scripted("iconv-lite", job, () =>
      iconvLite.encode(iconvLite.decode(job.src, job.from, { stripBOM: false }), job.to),
    ),
};

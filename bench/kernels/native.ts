/** Calls native contenders through `bench/support/timer.zig`, and zutf first of all. */

import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Runner } from "../support/race.ts";
import { type Encoding, encoded, unitBytes } from "../support/texts.ts";

interface Timer {
  lookUp(library: Buffer, symbol: Buffer): number;
  call(address: number, first: Uint8Array, second: Uint8Array, number: number, isWide: number): number;
  run(job: Float64Array, pieces: Uint32Array, src: Uint8Array, dst: Uint8Array, repeats: number): number;
}

export const timer: Timer = createRequire(import.meta.url)(resolve("zig-out/bench/timer.node"));
const LIBRARY = resolve(`zig-out/lib/libzutf.${process.platform === "darwin" ? "dylib" : "so"}`);
const SHAPES = [
  "zutf-convert",
  "zutf-length",
  "zutf-converter",
  "convert",
  "count",
  "check",
  "check-then-count",
  "check-then-convert",
  "peer",
  "icu",
  "copy",
] as const;
export type Shape = (typeof SHAPES)[number];

export const REPLACE = 1;
export const SKIP = 4;
export const ASSUME_VALID = 32;

/** Inputs laid end to end, and a place of the exact size for each output. */
export interface Work {
  from: string;
  to: string;
  src: Buffer;
  expected: Buffer;
  dst: Buffer;
  /** Source start and length, then destination start and length, for each input. */
  pieces: Uint32Array;
  /** For inputs whose outputs overwrite each other: those to check, one at a time. */
  samples?: Work[];
}

export function workOnBytes(from: string, to: string, inputs: Buffer[], outputs: Buffer[]): Work {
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

export const cString = (text: string): Buffer => Buffer.from(`${text}\0`);
export const lookUp = (library: string, symbol: string): number => timer.lookUp(cString(library), cString(symbol));

function numberOf(encoding: string): number {
  const number = Buffer.alloc(4);
  if (timer.call(lookUp(LIBRARY, "zutf_encoding_of"), cString(encoding), number, 0, 0) !== 0)
    throw new Error(`zutf lacks ${encoding}`);
  return number.readUInt32LE();
}

/** A function, and what `timer.zig` calls its helper. */
export type Call = [shape: Shape, address: number, helper?: number];

/** The runner returns the bytes that it yields. */
export function unchecked([shape, address, helper = 0]: Call, job: Work, flags = 0): (repeats: number) => number {
  const { from, to, pieces, src, dst } = job;
  const sides = [numberOf(from), numberOf(to), flags, unitBytes(from), unitBytes(to)];
  const packed = Float64Array.of(SHAPES.indexOf(shape), address, helper, ...sides, pieces.length / 4);
  return (repeats) => timer.run(packed, pieces, src, dst, repeats);
}

/** A contender may be timed only once it has given the expected output. */
export function checked(name: string, call: Call, job: Work, flags = 0): Runner {
  const run = unchecked(call, job, flags);
  if (job.samples) {
    for (const sample of job.samples) checked(name, call, sample, flags);
    if (run(1) !== job.pieces.reduce((sum, bytes, index) => sum + (index % 4 === 3 ? bytes : 0), 0))
      throw new Error(`${name} gave a wrong length from ${job.from} to ${job.to}`);
    return run;
  }
  job.dst.fill(0);
  const length = run(1);
  const writes = !/length|count|check$/.test(call[0]);
  if (length !== job.expected.length || (writes && !job.dst.subarray(0, length).equals(job.expected)))
    throw new Error(`${name} gave a wrong result from ${job.from} to ${job.to}`);
  return run;
}

const SET_BACKEND = lookUp(LIBRARY, "zutf_set_backend");
const useBackend = (name: Buffer): boolean => timer.call(SET_BACKEND, name, name, 0, 0) === 0;

export const ALL_BACKENDS = ["avx512", "avx512-paper", "avx2", "neon", "scalar"];
export const BACKENDS = ALL_BACKENDS.map(cString).flatMap((name, index) =>
  useBackend(name) ? ALL_BACKENDS[index] : [],
);

export const ZUTF_CALLS = {
  convert: ["zutf-convert", lookUp(LIBRARY, "zutf_transcode")],
  length: ["zutf-length", lookUp(LIBRARY, "zutf_transcoded_length")],
  converter: ["zutf-converter", lookUp(LIBRARY, "zutf_convert"), lookUp(LIBRARY, "zutf_converter_init")],
} satisfies Record<string, Call>;

export function zutf(backend: string, job: Work, flags = 0, operation: keyof typeof ZUTF_CALLS = "convert"): Runner {
  const name = cString(backend);
  if (!useBackend(name)) throw new Error(`this CPU cannot run ${backend}`);
  const run = checked(`zutf ${backend}`, ZUTF_CALLS[operation], job, flags);
  return (repeats) => {
    useBackend(name);
    run(repeats);
  };
}

/** Another build of the library, such as an earlier release's, on its best backend. */
export function otherZutf(library: string, job: Work): Runner {
  return checked(library, ["zutf-convert", lookUp(library, "zutf_transcode")], job);
}

/** A whole text, with room to spare. */
export function outputOf(call: Call, from: string, to: string, src: Buffer, flags = 0): Buffer {
  const job = workOnBytes(from, to, [src], [Buffer.alloc(8 * src.length + 64)]);
  return Buffer.from(job.dst.subarray(0, unchecked(call, job, flags)(1)));
}

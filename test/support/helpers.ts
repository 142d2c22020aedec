/** What the test files share. They run from the project's root. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { backend, backends, setBackend } from "zutf";
import { bytesOf } from "./oracle.ts";

if (backend() === "wasm") await import("zutf/tables/rare");

export const RUNTIME = process.versions.bun ? "bun" : process.versions.deno ? "deno" : "node";
export const VERSION: string = process.versions[RUNTIME];
export const BUN = resolve("node_modules/bun/bin/bun.exe");
export const DENO = resolve(`node_modules/deno/deno${process.platform === "win32" ? ".exe" : ""}`);
const EMULATOR = process.env.ZUTF_TEST_EMULATOR ? [process.env.ZUTF_TEST_EMULATOR] : [];
/** Runs a script under the runtime that runs the tests. */
export const SELF = [...EMULATOR, process.execPath, ...(RUNTIME === "deno" ? ["run", "-A"] : [])];
export const SAMPLE = readFileSync("examples/multilingual.txt", "utf8");

// Bun 1.2 has no node:test.
const nodeTest = RUNTIME === "bun" ? undefined : (await import("node:test")).test;
const TIMEOUT = 7_200_000;

// Deno 2.2 takes seconds to find that two long arrays are equal.
if (RUNTIME === "deno" && VERSION.startsWith("2.2.")) {
  const { deepEqual } = assert;
  const isPlain = (value) => value?.constructor === Uint8Array && value.length > 1000;
  assert.deepEqual = (actual, expected, message) => {
    if (!isPlain(actual) || !isPlain(expected) || Buffer.compare(actual, expected) !== 0)
      deepEqual(actual, expected, message);
  };
}

/** Bun 1.2's `Buffer` widens the C1 controls as windows-1252 would, and iconv-lite relies on it. */
export const PEER_GARBLES =
  Buffer.from(Buffer.of(0x80).toString("latin1"), "utf16le")[1] !== 0 && "iconv-lite is wrong on this runtime";

/** `unless` names what this machine lacks, if it does. */
export function test(name: string, body: () => unknown, unless: string | false = false): void {
  if (unless) console.log(`SKIPPED: ${name} (${unless})`);
  const awaited = async () => {
    await body();
  };
  if (RUNTIME === "bun") Bun.jest(Bun.main).test.skipIf(Boolean(unless))(name, awaited, TIMEOUT);
  else nodeTest(name, { skip: Boolean(unless), timeout: TIMEOUT }, awaited);
}

export function lacks(program: string, ...args: string[]): string | false {
  return run([program, ...args]).status === 0 ? false : `no ${program}`;
}

export const LINUX_ONLY = process.platform !== "linux" && "needs Linux";

export const CANNOT_RESIZE =
  RUNTIME === "bun" && EMULATOR.length > 0 && "under qemu, Bun aborts on any resizable buffer";

/** A run that is there to try another version or platform repeats less of what the main runs prove. */
export const IS_BRIEF = process.env.ZUTF_TEST_BRIEF === "1";
export const PROVEN_ELSEWHERE = IS_BRIEF && "the tables are the same everywhere, and `npm test` checks them";

export function testOnEachBackend(name: string, body: () => unknown, unless: string | false = false): void {
  for (const each of backends().slice(0, IS_BRIEF ? 1 : undefined)) {
    const onBackend = async () => {
      const before = backend();
      setBackend(each);
      try {
        await body();
      } finally {
        setBackend(before);
      }
    };
    test(`${name} [${each}]`, onBackend, unless);
  }
}

export function hex(text: string): Uint8Array {
  return Uint8Array.from(text.match(/\w\w/g) ?? [], (byte) => Number.parseInt(byte, 16));
}

export function concat(...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts));
}

/** `ReadableStream.from`, which Bun lacks before 1.4. */
export function streamOf(chunks: Iterable<unknown>): ReadableStream {
  const iterator = chunks[Symbol.iterator]();
  const pull = (controller) => {
    const { done, value } = iterator.next();
    if (done) controller.close();
    else controller.enqueue(value);
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

export function detach(buffer: ArrayBuffer): void {
  structuredClone(buffer, { transfer: [buffer] });
}

/** A seeded source of whole numbers below a limit. */
export function randomSource(seed: number) {
  let state = seed;
  return (limit: number): number => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

const ALPHABETS = [
  "kz \n\0\x7f",
  "é\x80\xa0ÿ",
  "€™œ",
  "Жא\u0100\u07ff",
  "中\u0800\ud7ff\ue000\ufeff\ufffd\uffff",
  "🦊\u{10000}\u{10ffff}",
].map((set) => [...set]);

export function randomText(random, length: number): string {
  const [common, rare] = [ALPHABETS[random(2) * random(6)], ALPHABETS[random(6)]];
  const share = [1, 10, 50, 100][random(4)];
  return Array.from({ length }, () =>
    random(100) < share ? rare[random(rare.length)] : common[random(common.length)],
  ).join("");
}

/** Text in `encoding`; half the time with a few bad bytes, or cut short. */
export function randomBytes(random, encoding: string, length: number): Uint8Array {
  const bytes = bytesOf(randomText(random, length), encoding);
  if (random(2)) return bytes;
  for (let left = random(3); left > 0; left--)
    bytes[random(bytes.length)] = hex("80 bf c0 d8 dc e0 ed f0 f4 ff")[random(10)];
  return bytes.slice(0, Math.max(0, bytes.length - random(3)));
}

/** The sample, and every `.txt` file under `ZUTF_CORPUS` if that is set. */
export function realFiles(): string[] {
  const corpus = process.env.ZUTF_CORPUS;
  const names = corpus
    ? readdirSync(corpus, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".txt"))
    : [];
  return ["examples/multilingual.txt", ...names.map((name) => join(corpus ?? "", name))];
}

/** Pass long input as a file: Deno writes all of `input` before it reads any output, and would hang. */
export function run([program, ...args]: string[], { env = {}, ...options }: Record<string, unknown> = {}) {
  const start = () =>
    spawnSync(program, args, {
      maxBuffer: 2 ** 28,
      ...options,
      env: { ...process.env, NO_COLOR: "1", ...(env as object) },
    });
  let child = start();
  // Only a program that never started is tried again: Wine's failure to start one is no fault of the program.
  if (process.platform === "win32" && child.error && !child.pid && child.error.code !== "ENOENT") {
    console.log(`!! starting ${program} again after ${child.error.message}`);
    child = start();
  }
  const bytes = new Uint8Array(child.stdout ?? []);
  return { status: child.status, bytes, stdout: Buffer.from(bytes).toString(), stderr: String(child.stderr ?? "") };
}

/** The default place is inside the package, where a script can import "zutf". */
export async function inFolder(body: (folder: string) => unknown, parent = resolve("zig-out/tmp")): Promise<void> {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "zutf with spaces "));
  try {
    await body(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function put(folder: string, name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

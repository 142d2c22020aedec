/** The sections that race zutf's JavaScript API against the runtime that is running this file. */

import { createRequire } from "node:module";
import process from "node:process";
import { parseArgs } from "node:util";
import { backend, utf8ToUtf16Into } from "zutf";
import { publish, runtimeColumn } from "../support/figures.ts";
import { loop, printTable, race, runtimeName } from "../support/race.ts";
import { loadTexts } from "../support/texts.ts";
import { awkward } from "./awkward.ts";
import { codePages } from "./code_pages.ts";
import { columns } from "./columns.ts";
import { fields } from "./fields.ts";
import { grid } from "./grid.ts";
import { multiByte, standIn } from "./iconv_lite.ts";
import { largeResults, threads } from "./large.ts";
import { realCalls } from "./real_calls.ts";
import { streams } from "./streams.ts";
import { wasm } from "./wasm.ts";
import { writing } from "./writing.ts";

declare const Deno: { dlopen(path: string, symbols: object): { symbols: { empty: Call } } };
type Call = (src: Uint8Array, dst: Uint16Array) => number;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: "string" }, only: { type: "string" } },
});
const title = `${runtimeName()}, ${backend()}`;
const PACE = { rounds: 21, turnMilliseconds: 8 };

function emptyCall(): Call {
  const path = `${process.cwd()}/zig-out/bench/empty.so`;
  if (process.versions.deno)
    return Deno.dlopen(path, { empty: { parameters: ["buffer", "buffer"], result: "i32" } }).symbols.empty;
  const { dlopen }: typeof import("bun:ffi") = createRequire(import.meta.url)("bun:ffi");
  return dlopen(path, { empty: { args: ["buffer", "buffer"], returns: "i32" } }).symbols.empty;
}

function calls(): void {
  const empty = emptyCall();
  const rows = ["thirty-two bytes of ASCII text..", "привет мир, 你好 abcd"].map((text) => {
    const scope = { src: new TextEncoder().encode(text), dst: new Uint16Array(32), empty, utf8ToUtf16Into };
    if (utf8ToUtf16Into(scope.src, scope.dst).consumed !== 32 || !String.fromCharCode(...scope.dst).startsWith(text))
      throw new Error("wrong output");
    const [ours, floor] = race(
      [loop("utf8ToUtf16Into(src, dst).produced", scope), loop("empty(src, dst)", scope)],
      PACE,
    );
    const row = `\`utf8ToUtf16Into\` on 32 bytes of ${text.length === 32 ? "ASCII" : "mixed text"}, beyond an empty FFI call`;
    publish("start", row, runtimeColumn(), `${(ours - floor).toFixed(0)} ns`);
    return [text.length === 32 ? "ASCII" : "mixed", ours, floor, ours - floor];
  });
  printTable(`${title}: a 32-byte utf8ToUtf16Into, in ns`, ["text", "zutf", "empty call", "difference"], rows);
}

const texts = loadTexts(values.corpus);
const SECTIONS: Record<string, () => unknown> = {
  calls,
  streams: () => streams(texts, title),
  grid: () => grid(texts, title, values.only),
  real: () => realCalls(texts, title),
  fields: () => fields(texts, title),
  columns: () => columns(texts, title),
  threads: () => threads(texts, title),
  pages: () => codePages(title),
  "multi-byte": () => multiByte(texts, title),
  "iconv-lite": () => standIn(texts, title),
  awkward: () => awkward(title),
  writing: () => writing(texts, title),
  wasm: () => wasm(texts, title),
  results: () => largeResults(texts, title),
};
await SECTIONS[positionals[0]]();

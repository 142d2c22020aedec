/** The packed tarball under bundlers, Jest and TypeScript. */

import assert from "node:assert/strict";
import { cpSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { BUN, DENO, put, run, test } from "../support/helpers.ts";
import { EXPECTED, succeed, tool, withTarball } from "../support/project.ts";

const NODE = process.execPath;
const ESBUILD = [
  tool("@esbuild/linux-x64/bin/esbuild"),
  "main.js",
  "--bundle",
  "--platform=node",
  "--log-level=warning",
];
const WEBPACK = `
const options = { mode: "production", target: "node", entry: "./main.js", output: { path: process.cwd() + "/out", filename: "x.cjs" } };
require(${JSON.stringify(tool("webpack"))})(options, (error, stats) => {
  if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
});`;

/** How to make a bundle, and how to run it. */
const BUNDLES = {
  "esbuild, ES module": [
    [...ESBUILD, "--format=esm", "--outfile=out/x.mjs"],
    [NODE, "out/x.mjs"],
  ],
  "esbuild, CommonJS": [
    [...ESBUILD, "--format=cjs", "--outfile=out/x.cjs"],
    [NODE, "out/x.cjs"],
  ],
  webpack: [
    [NODE, "-e", WEBPACK],
    [NODE, "out/x.cjs"],
  ],
  "bun build": [
    [BUN, "build", "main.js", "--target", "bun", "--outfile", "out/x.js"],
    [BUN, "out/x.js"],
  ],
  "bun 1.2 build": [
    [tool("bun-1.2/bin/bun"), "build", "main.js", "--target", "bun", "--outfile", "out/x.js"],
    [tool("bun-1.2/bin/bun"), "out/x.js"],
  ],
  "deno bundle": [
    [DENO, "bundle", "main.js", "--output", "out/x.js"],
    [DENO, "run", "--no-prompt", "--allow-ffi", "--allow-env", "out/x.js"],
  ],
};

for (const [name, [bundle, start]] of Object.entries(BUNDLES)) {
  test(`${name}: it loads the library from the package or the override, and not one planted above it`, () =>
    withTarball((folder) => {
      succeed(bundle, folder);
      assert.equal(succeed(start, folder), EXPECTED);

      const alone = join(folder, "a/b");
      mkdirSync(alone, { recursive: true });
      renameSync(join(folder, "out"), join(alone, "out"));
      rmSync(join(folder, "node_modules"), { recursive: true });
      // A working library, so that loading it would show.
      for (const above of ["", "a", "a/b", "a/b/out"])
        cpSync("prebuilt/linux-x64-glibc", join(folder, above, "prebuilt/linux-x64-glibc"), { recursive: true });
      const { stdout, stderr } = run(start, { cwd: alone });
      assert.equal(stdout, EXPECTED.replace("native", "wasm"));
      assert.match(stderr, /Install zutf beside this bundle/);
      assert.equal(
        run(start, { cwd: alone, env: { ZUTF_LIBRARY_DIR: resolve("prebuilt/linux-x64-glibc") } }).stdout,
        EXPECTED,
      );
    }));
}

const JEST_TEST = `
const { decode, encode, TranscodeError, utf8ToUtf16 } = require("zutf");
const { TextDecoder } = require("zutf/web");
test("zutf", () => {
  const text = "ж🦊k".repeat(999);
  expect(new TextDecoder().decode(encode(text))).toBe(text);
  expect(decode(utf8ToUtf16(encode(text)).buffer, "utf-16le")).toBe(text);
  expect(() => decode(Buffer.from([0xff]))).toThrow(TranscodeError);
  expect(typeof require("zutf/node").TranscodeTransform).toBe("function");
});`;

test("Jest, with its default set-up and with jsdom", () =>
  withTarball((folder) => {
    put(folder, "package.json", "{}");
    put(folder, "zutf.test.js", JEST_TEST);
    for (const flags of [[], ["--env", tool("jest-environment-jsdom")]])
      succeed([NODE, tool("jest/bin/jest.js"), "--no-watchman", "--no-cache", ...flags], folder);
  }));

// Each directive fails if the type after it is `any`.
const TYPED = `
import { decode, encode, Transcoder, TranscodeStream, utf8ToUtf16 } from "zutf";
import { TextDecoderStream, TextEncoder } from "zutf/web";
export const text: string = decode(new TextEncoder().encode("k"));
export const blob = new Blob([encode("k"), utf8ToUtf16(encode("k"))]);
export const strings: ReadableStream<string> = blob.stream().pipeThrough(new TranscodeStream("auto", "utf-8")).pipeThrough(new TextDecoderStream());
export const stream: TransformStream = new TranscodeStream("auto", "utf-8");
// @ts-expect-error
export const bytes: string = encode("k");
// @ts-expect-error
export const units: Uint8Array = utf8ToUtf16(encode("k"));
// @ts-expect-error
export const pushed: string = new Transcoder("auto", "utf-8").push(encode("k"));`;

test("the types are right from TypeScript 5.0, imported and required", () =>
  withTarball((folder) => {
    const files = ["typed.mts", "typed.cts"].map((name) => put(folder, name, TYPED));
    for (const compiler of [tool("typescript-5.0"), tool("typescript-5.6"), resolve("node_modules/typescript")]) {
      const tsc = [NODE, join(compiler, "bin/tsc"), "--noEmit", "--strict", "--target", "es2020"];
      succeed([...tsc, "--module", "nodenext", ...files], folder);
      succeed([...tsc, "--module", "esnext", "--moduleResolution", "bundler", files[0]], folder);
    }
    for (const deno of [DENO, tool("deno-2.2/deno")]) succeed([deno, "check", files[0]], folder);
  }));

/** An empty project, whose path has spaces, to install zutf into. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { BUN, DENO, inFolder, put, run } from "./helpers.ts";

const MAIN = `
import { backend, utf8ToUtf16, utf16ToUtf8 } from "zutf";
import { TranscodeTransform } from "zutf/node";
import { TextDecoder, TextEncoder } from "zutf/web";
const units = utf8ToUtf16(new TextEncoder().encode("ж🦊".repeat(999)));
console.log(units.length, new TextDecoder().decode(utf16ToUtf8(units)).slice(-3), typeof TranscodeTransform, backend() === "wasm" ? "wasm" : "native");`;
export const EXPECTED = "2997 ж🦊 function native\n";

export function succeed(command: string[], cwd: string): string {
  // npm's own variables would tell a nested npm that it is part of this run.
  const env = Object.fromEntries(
    Object.keys(process.env).flatMap((name) =>
      /^npm_(command|config_(local_prefix|allow_scripts))/.test(name) ? [[name, undefined]] : [],
    ),
  );
  const { status, stdout, stderr } = run(command, { cwd, env });
  assert.equal(status, 0, `${command.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

export function inProject(body: (folder: string) => unknown): Promise<void> {
  return inFolder((folder) => {
    put(folder, "package.json", '{ "private": true, "type": "module" }');
    put(folder, "main.js", MAIN);
    return body(folder);
  }, tmpdir());
}

export const TARBALL = resolve(`zig-out/zutf-${JSON.parse(readFileSync("package.json", "utf8")).version}.tgz`);

export const STAND_IN = resolve("zig-out/zutf-iconv-lite-0.7.3.tgz");

export function withTarball(body: (folder: string) => unknown): Promise<void> {
  return inProject((folder) => {
    succeed(["npm", "install", "--offline", "--ignore-scripts", TARBALL], folder);
    return body(folder);
  });
}

export function tool(path: string): string {
  return resolve("test/tools/node_modules", path);
}

export function assertWorks(folder: string): void {
  const deno = [DENO, "run", "--no-prompt", "--allow-ffi=node_modules/zutf/prebuilt"];
  for (const runtime of [[process.execPath], [BUN], deno])
    assert.equal(succeed([...runtime, "main.js"], folder), EXPECTED);
}

/** The packed tarball and the git installs, each in an empty folder whose path has spaces. */

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { BUN, DENO, inFolder, put, run, test } from "../support/helpers.ts";

const TARBALL = resolve(`zig-out/zutf-${JSON.parse(readFileSync("package.json", "utf8")).version}.tgz`);
const MAIN = `
import { utf8ToUtf16, utf16ToUtf8 } from "zutf";
import { TranscodeTransform } from "zutf/node";
import { TextDecoder, TextEncoder } from "zutf/web";
const units = utf8ToUtf16(new TextEncoder().encode("ж🦊".repeat(999)));
console.log(units.length, new TextDecoder().decode(utf16ToUtf8(units)).slice(-3), typeof TranscodeTransform);`;
const EXPECTED = "2997 ж🦊 function\n";

function succeed(command: string[], cwd: string): string {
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

function inProject(body: (folder: string) => void): Promise<void> {
  return inFolder((folder) => {
    put(folder, "package.json", '{ "private": true, "type": "module" }');
    put(folder, "main.js", MAIN);
    body(folder);
  }, tmpdir());
}

function withTarball(body: (folder: string) => void): Promise<void> {
  return inProject((folder) => {
    succeed(["npm", "install", "--offline", "--ignore-scripts", TARBALL], folder);
    body(folder);
  });
}

function assertWorks(folder: string): void {
  const deno = [DENO, "run", "--no-prompt", "--allow-ffi=node_modules/zutf/prebuilt"];
  for (const runtime of [[process.execPath], [BUN], deno])
    assert.equal(succeed([...runtime, "main.js"], folder), EXPECTED);
}

test("the tarball is clean", () => {
  succeed(["npx", "publint", "run", "--strict", TARBALL], ".");
  succeed(["npx", "attw", "--profile", "esm-only", TARBALL], ".");
});

test("the tarball has every platform, and works on each runtime", () =>
  withTarball((folder) => {
    const prebuilt = join(folder, "node_modules/zutf/prebuilt");
    const platforms = readdirSync(prebuilt).filter((name) => !name.includes("."));
    assert.deepEqual(
      platforms.map((name) => readdirSync(join(prebuilt, name)).length),
      Array(8).fill(2),
    );
    assert.match(readFileSync(join(prebuilt, "zutf.h"), "utf8"), /zutf_transcode/);
    assertWorks(folder);
    put(folder, "wide.txt", Uint8Array.of(0xff, 0xfe, 0x16, 0x04));
    for (const command of [
      ["npx", "zutf"],
      [BUN, "--bun", "zutf"],
      [DENO, "run", "-A", "npm:zutf"],
    ])
      assert.equal(succeed([...command, "wide.txt"], folder), "Ж");
    put(
      folder,
      "typed.ts",
      'import { decode } from "zutf"; import { TextEncoder } from "zutf/web"; export const text: string = decode(new TextEncoder().encode("k"));',
    );
    succeed(
      [
        process.execPath,
        resolve("node_modules/typescript/bin/tsc"),
        "--noEmit",
        "--strict",
        "--module",
        "nodenext",
        "typed.ts",
      ],
      folder,
    );
  }));

test("a bundle holds one loader, and finds the installed library", () =>
  withTarball((folder) => {
    const marks = { bun: "bun:ffi", deno: "Deno.dlopen", node: "native: openBridge" };
    for (const [name, runtime] of Object.entries({ bun: [BUN], node: [process.execPath] })) {
      succeed([BUN, "build", "--target", name, "--outdir", name, "main.js"], folder);
      const bundle = readFileSync(join(folder, name, "main.js"), "utf8");
      assert.deepEqual(
        Object.keys(marks).filter((other) => bundle.includes(marks[other])),
        [name],
      );
      assert.equal(succeed([...runtime, join(name, "main.js")], folder), EXPECTED);
    }
    // `deno bundle` downloads its bundler, so this resolves Deno's condition with another.
    succeed([BUN, "build", "--target", "node", "--conditions", "deno", "--outdir", "deno", "main.js"], folder);
    const bundle = readFileSync(join(folder, "deno/main.js"), "utf8");
    assert.deepEqual(
      Object.keys(marks).filter((other) => bundle.includes(marks[other])),
      ["deno"],
    );
    assert.equal(succeed([DENO, "run", "--allow-ffi", "deno/main.js"], folder), EXPECTED);
  }));

function assertCompiles(compile: (folder: string) => void): Promise<void> {
  return withTarball((folder) => {
    compile(folder);
    rmSync(join(folder, "node_modules"), { recursive: true });
    mkdirSync(join(folder, "elsewhere"));
    const moved = join(folder, "elsewhere/app");
    renameSync(join(folder, "app"), moved);
    assert.equal(succeed([moved], dirname(moved)), EXPECTED);
  });
}

test("bun build --compile", () =>
  assertCompiles((folder) => succeed([BUN, "build", "--compile", "--outfile", "app", "main.js"], folder)));

test("deno compile", () =>
  assertCompiles((folder) => succeed([DENO, "compile", "--allow-ffi", "--output", "app", "main.js"], folder)));

const REPOSITORY = `git+${pathToFileURL(resolve(".")).href}`;

test("npm install from git", () =>
  inProject((folder) => {
    succeed(["npm", "install", REPOSITORY], folder);
    assertWorks(folder);
  }));

test("bun add from git says what to run, and then works", () =>
  inProject((folder) => {
    succeed([BUN, "add", REPOSITORY], folder);
    assert.match(run([BUN, "main.js"], { cwd: folder }).stderr, /Run `bun pm trust zutf`/);
    succeed([BUN, "pm", "trust", "zutf"], folder);
    assertWorks(folder);
  }));

test("bun add --trust from git", () =>
  inProject((folder) => {
    succeed([BUN, "add", "--trust", REPOSITORY], folder);
    assertWorks(folder);
  }));

/** The packed tarball, as a user installs it. */

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { BUN, DENO, put, test } from "../support/helpers.ts";
import { assertWorks, EXPECTED, inProject, succeed } from "../support/project.ts";

const TARBALL = resolve(`zig-out/zutf-${JSON.parse(readFileSync("package.json", "utf8")).version}.tgz`);

function withTarball(body: (folder: string) => void): Promise<void> {
  return inProject((folder) => {
    succeed(["npm", "install", "--offline", "--ignore-scripts", TARBALL], folder);
    body(folder);
  });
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
    const marks = { bun: "bun:ffi", deno: "Deno.dlopen", node: 'name: "node"' };
    const ways = {
      bun: [[BUN, "build", "--target", "bun"], [BUN]],
      deno: [
        [DENO, "bundle"],
        [DENO, "run", "--allow-ffi"],
      ],
      node: [[BUN, "build", "--target", "node"], [process.execPath]],
    };
    for (const [name, [bundler, runtime]] of Object.entries(ways)) {
      succeed([...bundler, "--outdir", name, "main.js"], folder);
      const bundle = readFileSync(join(folder, name, "main.js"), "utf8");
      assert.deepEqual(
        Object.keys(marks).filter((other) => bundle.includes(marks[other])),
        [name],
      );
      assert.equal(succeed([...runtime, join(name, "main.js")], folder), EXPECTED);
    }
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

const DENO_COMPILE = [DENO, "compile", "--allow-ffi", "--output", "app", "main.js"];

test(
  "deno compile",
  () => assertCompiles((folder) => succeed(DENO_COMPILE, folder)),
  !process.env.DENORT_BIN &&
    !process.env.ZUTF_ALLOW_DOWNLOADS &&
    "it downloads Deno's base executable; set ZUTF_ALLOW_DOWNLOADS=1, or DENORT_BIN to a copy",
);

test("deno compile embeds the library and the bridge", () =>
  withTarball((folder) => {
    // Any executable will do as a base to look into the result, though not to run it.
    succeed(["env", `DENORT_BIN=${DENO}`, ...DENO_COMPILE], folder);
    const app = readFileSync(join(folder, "app"));
    for (const file of ["libzutf.so", "zutf.node"])
      assert.ok(app.includes(readFileSync(join("prebuilt/linux-x64-glibc", file))), file);
  }));

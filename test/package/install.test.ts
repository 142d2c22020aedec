/** The packed tarball, as a user installs it. */

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { BUN, DENO, put, run, test } from "../support/helpers.ts";
import { assertWorks, EXPECTED, inProject, succeed, TARBALL, tool, withTarball } from "../support/project.ts";

test("the tarball is clean", () => {
  succeed(["npx", "publint", "run", "--strict", TARBALL], ".");
  succeed(["npx", "attw", TARBALL], ".");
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

for (const [version, bun] of [
  ["1.2", tool("bun-1.2/bin/bun")],
  ["1.3", tool("bun-1.3/bin/bun")],
  ["1.4", BUN],
]) {
  // Bun 1.2.0 leaves `import.meta` in bytecode, whatever the program.
  for (const flags of version === "1.2" ? [[]] : [[], ["--bytecode"]]) {
    test(`bun ${version} build --compile ${flags}`, () =>
      assertCompiles((folder) =>
        succeed([bun, "build", "--compile", ...flags, "--outfile", "app", "main.js"], folder),
      ));
  }
}

test("a compiled executable honours ZUTF_LIBRARY_DIR, and so needs no temporary folder", () =>
  withTarball((folder) => {
    succeed([BUN, "build", "--compile", "--outfile", "app", "main.js"], folder);
    const start = (library) =>
      run([join(folder, "app")], { env: { TMPDIR: "/nowhere", BUN_TMPDIR: "/nowhere", ZUTF_LIBRARY_DIR: library } });
    assert.equal(start(resolve("prebuilt/linux-x64-glibc")).stdout, EXPECTED);
    assert.match(start(folder).stderr, /could not load its native library/);
  }));

test("the macOS files have room in their headers for codesign", () => {
  for (const file of ["x64/libzutf.dylib", "x64/zutf.node", "arm64/libzutf.dylib", "arm64/zutf.node"]) {
    const image = readFileSync(`prebuilt/darwin-${file}`);
    const [headerBytes, commandBytes] = [32, image.readUInt32LE(20)];
    const spare = image.subarray(headerBytes + commandBytes).findIndex((byte) => byte !== 0);
    assert.ok(spare >= 256, `${file} has ${spare} spare bytes`);
  }
});

test("Deno under pnpm takes the permission that the docs give", () =>
  inProject((folder) => {
    succeed(
      [
        process.execPath,
        tool("pnpm/bin/pnpm.cjs"),
        "add",
        "--offline",
        "--ignore-scripts",
        "--store-dir",
        "store",
        TARBALL,
      ],
      folder,
    );
    const flag = "--allow-ffi=node_modules/.pnpm";
    assert.ok(readFileSync("docs/platforms.md", "utf8").includes(flag));
    assert.equal(succeed([DENO, "run", "--no-prompt", flag, "main.js"], folder), EXPECTED);
  }));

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

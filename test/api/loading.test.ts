/** Backends, the environment, Workers, and what a user sees when loading fails. */

import assert from "node:assert/strict";
import { cpSync, renameSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import * as zutf from "zutf";
import { inFolder, put, RUNTIME, run, SELF, test } from "../support/helpers.ts";

const PRINT_BACKEND = 'import { backend, encode } from "zutf"; console.log(backend(), encode("ж".repeat(999)).length);';
const FOREIGN = process.arch === "arm64" ? "avx2" : "neon";

/** A statement that redefines a property of `process`, or of `Deno`. */
const pretend = (ofProcess: string, ofDeno: string) =>
  RUNTIME === "deno"
    ? `Object.defineProperty(globalThis, "Deno", { value: Object.defineProperty({ ...Deno }, ${ofDeno}) });`
    : `Object.defineProperty(process, ${ofProcess});`;

test("setBackend takes each listed backend, and explains any other", () => {
  const before = zutf.backend();
  for (const name of zutf.backends()) {
    zutf.setBackend(name);
    assert.equal(zutf.backend(), name);
  }
  assert.throws(() => zutf.setBackend(FOREIGN), {
    name: "RangeError",
    message: /this CPU cannot run; it can run .*scalar/,
  });
  assert.throws(() => zutf.setBackend("fastest"), { name: "RangeError", message: /"scalar", not "fastest"/ });
  assert.equal(zutf.backend(), "scalar");
  zutf.setBackend(before);
});

test("ZUTF_BACKEND chooses, or fails clearly", () =>
  inFolder((folder) => {
    const command = [...SELF, put(folder, "main.mjs", PRINT_BACKEND)];
    assert.equal(run(command, { env: { ZUTF_BACKEND: "" } }).stdout, `${zutf.backends()[0]} 1998\n`);
    assert.equal(run(command, { env: { ZUTF_BACKEND: "scalar" } }).stdout, "scalar 1998\n");
    for (const name of [FOREIGN, "fastest"]) {
      const { status, stderr } = run(command, { env: { ZUTF_BACKEND: name } });
      assert.equal(status, 1);
      assert.match(stderr, new RegExp(`ZUTF_BACKEND .*"${name}"`));
    }
  }));

test("a Worker shares the process's backend", () =>
  inFolder((folder) => {
    const worker = put(
      folder,
      "worker.mjs",
      'import { parentPort } from "node:worker_threads"; import { backend, decode, encode } from "zutf"; parentPort.postMessage(backend() + decode(encode("ж".repeat(999))).length);',
    );
    const main = `import { Worker } from "node:worker_threads"; import { setBackend } from "zutf"; setBackend("scalar");
      const worker = new Worker(${JSON.stringify(worker)}).on("message", (text) => { console.log(text); worker.terminate(); });`;
    assert.equal(
      run([...SELF, put(folder, "main.mjs", main)], { env: { ZUTF_BACKEND: zutf.backends()[0] } }).stdout,
      "scalar999\n",
    );
  }));

test("a missing library says what to do", () =>
  inFolder((folder) => {
    const { stderr } = run([...SELF, put(folder, "main.mjs", PRINT_BACKEND)], { env: { ZUTF_LIBRARY_DIR: folder } });
    assert.match(stderr, /could not load its native library.*ZUTF_LIBRARY_DIR/);
  }));

test("an unsupported platform says what to do", () =>
  inFolder((folder) => {
    const script = `${pretend('"arch", { value: "s390x" }', '"build", { value: { ...Deno.build, arch: "s390x" } }')} await import("zutf");`;
    assert.match(
      run([...SELF, put(folder, "main.mjs", script)]).stderr,
      /no prebuilt library for \w+ on s390x.*zig build/,
    );
  }));

test("ZUTF_BACKEND=wasm and zutf/wasm choose WebAssembly, silently", () =>
  inFolder((folder) => {
    for (const [specifier, ZUTF_BACKEND] of [
      ["zutf", "wasm"],
      ["zutf/wasm", ""],
    ]) {
      const { stdout, stderr } = run([...SELF, put(folder, "main.mjs", PRINT_BACKEND.replace("zutf", specifier))], {
        env: { ZUTF_BACKEND },
      });
      assert.deepEqual([stdout, stderr], ["wasm 1998\n", ""]);
    }
    assert.throws(() => zutf.setBackend("wasm"), { name: "RangeError", message: /as zutf loads/ });
  }));

test("where the library cannot load it falls back with one warning, unless a backend was named", () =>
  inFolder((folder) => {
    const script = `${pretend('"arch", { value: "s390x" }', '"build", { value: { ...Deno.build, arch: "s390x" } }')}
      await import("zutf/web"); console.log((await import("zutf")).backend());`;
    const command = [...SELF, put(folder, "main.mjs", script)];
    const { status, stdout, stderr } = run(command, { env: { ZUTF_BACKEND: "" } });
    assert.deepEqual([status, stdout, stderr.match(/using WebAssembly/g).length], [0, "wasm\n", 1]);
    assert.equal(run(command, { env: { ZUTF_BACKEND: "scalar" } }).status, 1);
    assert.equal(
      run([...SELF, put(folder, "main.mjs", PRINT_BACKEND)], { env: { ZUTF_LIBRARY_DIR: folder } }).status,
      1,
    );
  }));

test("a runtime that is too old is told so", () =>
  inFolder((folder) => {
    const ofProcess = '"versions", { value: { ...process.versions, node: "18.19.0", bun: "1.1.45" } }';
    const script = `${pretend(ofProcess, '"version", { value: { deno: "2.1.9" } }')} await import("zutf");`;
    const expected = {
      bun: /needs Bun 1\.2 .* 1\.1\.45/,
      deno: /needs Deno 2\.2 .* 2\.1\.9/,
      node: /needs Node\.js 20\.6 .* 18\.19/,
    };
    assert.match(run([...SELF, put(folder, "main.mjs", script)]).stderr, expected[RUNTIME]);
  }));

test("it loads and converts without the optional globals", () =>
  inFolder((folder) => {
    const script = `for (const name of ["SharedArrayBuffer", "TextDecoder", "TextEncoder", "TransformStream", "WritableStream"]) delete globalThis[name];
      const [{ decode, encode }, web] = [await import("zutf"), await import("zutf/web")];
      console.log(decode(encode("k".repeat(99)).buffer).length, new web.TextDecoder().decode(encode("ж")));`;
    const { stdout, stderr } = run([...SELF, put(folder, "main.mjs", script)]);
    assert.equal(stdout, "99 ж\n", stderr);
  }));

test("require gives the same API, and errors that pass for the imported class", () => {
  const require = createRequire(resolve("package.json"));
  const required = require("zutf");
  assert.deepEqual(Object.keys(required).sort(), Object.keys(zutf).sort());
  assert.throws(
    () => required.decode(Uint8Array.of(0xff)),
    (error) => error instanceof zutf.TranscodeError,
  );
  assert.equal(new (require("zutf/web").TextDecoder)().decode(required.encode("ж")), "ж");
  assert.equal(typeof require("zutf/node").TranscodeTransform, "function");
  assert.ok(!(new TypeError("k") instanceof zutf.TranscodeError));
  assert.ok(!(new zutf.TranscodeError("k", {}) instanceof class extends zutf.TranscodeError {}));
});

if (RUNTIME === "node") {
  test("where only process.dlopen knows the real folder, as in Electron, the bridge finds the library beside it", () =>
    inFolder((folder) => {
      const script = (real: string): string[] => [
        ...SELF,
        put(
          folder,
          "main.mjs",
          `const { dlopen } = process; process.dlopen = (addon) => dlopen(addon, ${JSON.stringify(real)});
          console.log((await import("zutf")).backend());`,
        ),
      ];
      const env = { ZUTF_BACKEND: "scalar", ZUTF_LIBRARY_DIR: join(folder, "app.asar") };
      const libc = process.report.getReport().header.glibcVersionRuntime ? "-glibc" : "-musl";
      const platform = `${process.platform}-${process.arch}${process.platform === "linux" ? libc : ""}`;
      const unpacked = join(folder, "app.asar.unpacked");
      const prebuilt = join(createRequire(resolve("package.json")).resolve("zutf/package.json"), "../prebuilt");
      cpSync(process.env.ZUTF_LIBRARY_DIR || join(prebuilt, platform), unpacked, { recursive: true });
      assert.equal(run(script(join(unpacked, "zutf.node")), { env }).stdout, "scalar\n");
      // An addon that is not unpacked is copied to a temporary folder, in which nothing else is ours.
      renameSync(join(unpacked, "zutf.node"), join(unpacked, "copy.node"));
      assert.match(run(script(join(unpacked, "copy.node")), { env }).stderr, /is missing, cannot be loaded/);
    }));

  test("on Windows the bridge's path may be long", () =>
    inFolder((folder) => {
      const script = `import path from "node:path";
        const { toNamespacedPath } = path.win32;
        path.toNamespacedPath = (given) => (given.startsWith("C:") ? toNamespacedPath(given) : given);
        process.dlopen = (_, given) => { console.log(given); process.exit(); }; await import("zutf");`;
      const env = { ZUTF_BACKEND: "scalar", ZUTF_LIBRARY_DIR: "C:\\deep" };
      assert.equal(run([...SELF, put(folder, "main.mjs", script)], { env }).stdout, "\\\\?\\C:\\deep\\zutf.node\n");
    }));
}

if (RUNTIME === "deno") {
  test("deno check accepts the source", () =>
    assert.equal(run([process.execPath, "check", "--no-lock", "mod.ts"]).status, 0));
}

if (RUNTIME !== "node") {
  test("the source runs as it is", () =>
    inFolder((folder) => {
      const script = PRINT_BACKEND.replace("zutf", pathToFileURL(resolve("mod.ts")).href);
      assert.match(run([...SELF, put(folder, "main.mjs", script)]).stdout, / 1998\n$/);
    }));
}

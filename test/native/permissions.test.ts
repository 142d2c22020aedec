/** Deno grants every permission to a Deno that it starts, so Node.js has to start this one. */

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { DENO, inFolder, LINUX_ONLY, lacks, put, run, test } from "../support/helpers.ts";

test("Deno needs --allow-ffi and nothing else", () =>
  inFolder((folder) => {
    const script = put(
      folder,
      "main.mjs",
      'import { backend, decode, encode } from "zutf"; console.log(backend(), decode(encode("ж🦊".repeat(999))).slice(-3));',
    );
    const deno = (flags, backend) =>
      run([DENO, "run", "--no-prompt", ...flags, script], { env: { ZUTF_BACKEND: backend } });
    // Without leave to load the bridge too, strings take a slower way.
    const libraries = readdirSync("prebuilt", { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.(so|dylib|dll)$/.test(name),
    );
    for (const paths of ["prebuilt", libraries.map((name) => `prebuilt/${name}`).join()]) {
      assert.equal(deno([`--allow-ffi=${paths}`, "--deny-env"], "scalar").stdout, "scalar ж🦊\n");
    }
    assert.match(deno(["--allow-ffi"], "fastest").stderr, /ZUTF_BACKEND names a backend that is unknown/);
    assert.deepEqual([deno([], "").stdout, deno(["--allow-ffi"], "wasm").stdout], ["wasm ж🦊\n", "wasm ж🦊\n"]);
    assert.match(deno([], "").stderr, /zutf needs Deno's permission.*--allow-ffi/);
  }));

test("Node.js without addons is told which flag they need", () =>
  inFolder((folder) => {
    const script = put(folder, "main.mjs", 'import "zutf";');
    const permission = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    assert.match(run([process.execPath, permission, "--allow-fs-read=*", script]).stderr, /zutf .*--allow-addons/);
  }));

const COMMAND = `'${DENO}' run --no-prompt --allow-read --allow-write --allow-ffi '${resolve("bin/zutf.js")}'`;
const shell = (script: string, cwd: string) => run(["sh"], { input: script, cwd });

test(
  "without -A, the command on Deno follows a link before .., and knows its own output",
  () =>
    inFolder((folder) => {
      mkdirSync(join(folder, "real/inner"), { recursive: true });
      symlinkSync("real/inner", join(folder, "link"));
      const files = ["f", "real/f"].map((name) => put(folder, name, "old"));
      const { stderr } = shell(`printf new | ${COMMAND} -o link/../f; ${COMMAND} f >> f`, folder);
      assert.deepEqual(
        files.map((file) => readFileSync(file, "utf8")),
        ["old", "new"],
      );
      assert.match(stderr, /f is also the output/);
    }),
  LINUX_ONLY,
);

test(
  "the command on Deno writes each byte once to a pipe that does not block",
  () =>
    inFolder((folder) => {
      const text = Array.from({ length: 30_000 }, (_, index) => `line ${index}\n`).join("");
      put(folder, "text", text);
      const nonBlocking = "perl -MFcntl -e 'fcntl(STDOUT, F_SETFL, O_NONBLOCK); exec @ARGV'";
      const reader = "(dd bs=5000 count=1 2>/dev/null; sleep 0.2; head -c 500000)";
      assert.ok(shell(`${nonBlocking} ${COMMAND} text | ${reader}`, folder).stdout === text);
    }),
  LINUX_ONLY || lacks("perl", "-MFcntl", "-e1"),
);

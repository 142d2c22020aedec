/** Deno grants every permission to a Deno that it starts, so Node.js has to start this one. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import process from "node:process";
import { DENO, inFolder, put, run, test } from "../support/helpers.ts";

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

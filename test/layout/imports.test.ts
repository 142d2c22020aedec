/** Each folder imports only from those before it, as `docs/contributing.md` lists them. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "../support/helpers.ts";

/** Every relative import under `root`, as the paths of both files from there. */
function importsIn(root: string, pattern: RegExp): string[][] {
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => /\.(ts|zig)$/.test(name));
  return files.flatMap((file) =>
    Array.from(readFileSync(`${root}/${file}`, "utf8").matchAll(pattern), ([, path]) => [
      file,
      posix.join(posix.dirname(file), path),
    ]),
  );
}

/** A file at the top is above every folder, unless it is listed. */
function assertDownwards(imports: string[][], layers: string[]): void {
  function layerOf(path: string): number {
    const layer = layers.indexOf(path.split("/")[0]);
    assert.ok(layer >= 0 || !path.includes("/"), `${path} is in no known folder`);
    return layer >= 0 ? layer : layers.length;
  }
  assert.ok(imports.length > 100);
  assert.deepEqual(
    imports.filter(([file, imported]) => layerOf(imported) > layerOf(file)),
    [],
  );
}

test("TypeScript imports only downwards", () => {
  const imports = importsIn("src", /(?:from |import\(?)"(\.[^"]+\.ts)"/g);
  const layers = "generated core runtime engine substitute output detect streams api web iconv cli";
  assertDownwards(imports, layers.split(" "));
});

test("Zig imports only downwards, so the kernels import nothing but `base`", () => {
  const imports = importsIn("zig", /@import\("([^"]+\.zig)"\)/g);
  // Zig compiles a backend again when any file that its root can reach has changed.
  const layers = "base arch backend_object.zig os data tables codecs core detect zutf.zig abi test";
  assertDownwards(imports, layers.split(" "));
});

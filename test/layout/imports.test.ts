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

/** A file at the top is above every folder. */
function assertDownwards(imports: string[][], layers: string[]): void {
  function layerOf(path: string): number {
    const layer = path.includes("/") ? layers.indexOf(path.split("/")[0]) : layers.length;
    assert.ok(layer >= 0, `${path} is in no known folder`);
    return layer;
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

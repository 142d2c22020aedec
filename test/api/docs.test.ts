/** Every example in the README, the docs and JSDoc runs, and every export is documented. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as zutf from "zutf";
import * as node from "zutf/node";
import * as web from "zutf/web";
import { inFolder, put, test } from "../support/helpers.ts";

const under = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).flatMap((name) =>
    name.endsWith(ending) ? [join(folder, name)] : [],
  );
const SOURCES = ["mod.ts", ...under("src", ".ts")];

/** A `js` example needs another package. It makes `text` of some `bytes`, which it leaves to the reader. */
function completed(code: string): string {
  const text = "吾輩は猫である。名前はまだ無い。どこで生れたかとんと見当がつかぬ。";
  return `import assert from "node:assert/strict";
const bytes = Uint8Array.of(${zutf.encode(text, "shift_jis")});
${code}assert.equal(text, "${text}");`;
}

for (const path of ["README.md", ...under("docs", ".md"), ...SOURCES]) {
  const text = readFileSync(path, "utf8").replace(/^ *\*( |$)/gm, "");
  for (const [index, [, language, written]] of [...text.matchAll(/^```(ts|js)\r?\n(.*?)^```/gms)].entries()) {
    test(`${path}, example ${index + 1}`, () =>
      inFolder(async (folder) => {
        const code = language === "js" ? completed(written) : written;
        assert.match(code, /assert/, "an example must show its result");
        await import(pathToFileURL(put(folder, "example.mjs", code)).href);
      }));
  }
}

test("every export has JSDoc with an example, and a place in the API reference", () => {
  const source = SOURCES.map((path) => readFileSync(path, "utf8")).join("");
  const reference = readFileSync("docs/api.md", "utf8");
  for (const name of Object.keys({ ...zutf, ...web, ...node })) {
    assert.match(source, new RegExp(`\`\`\`\\s+\\*/\\s+export (function|class) ${name}\\b`), name);
    assert.match(reference, new RegExp(`\`(new )?${name}[\`(]`), `docs/api.md lacks ${name}`);
  }
});

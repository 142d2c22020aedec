/**
 * `require("iconv-lite")` is one object whose properties a program may set, so `zutf/iconv-lite` has small CommonJS
 * fronts that hand out just that. And an override cannot name a subpath, so a package of its own stands in front of
 * those.
 */

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const STAND_IN = "zig-out/zutf-iconv-lite";
/** The release of iconv-lite whose results it gives. */
const VERSION = "0.7.3";
const FUNCTIONS =
  "encode, decode, toEncoding, fromEncoding, encodingExists, getCodec, getEncoder, getDecoder, encodeStream, decodeStream, enableStreamingAPI, extendNodeEncodings, undoExtendNodeEncodings";
const PROPERTIES =
  "defaultCharUnicode, defaultCharSingleByte, skipDecodeWarning, supportsStreams, encodings, _codecDataCache, _canonicalizeEncoding";
const TYPES = ["Codec", "DecodeOptions", "DecoderStream", "EncodeOptions", "EncoderStream"];

/** The last line never runs: it shows Node.js the names that an `import` may take. @param {string} value */
const front = (value) => `module.exports = ${value};\n0 && (module.exports = { ${FUNCTIONS}, ${PROPERTIES} });\n`;

/** The front hands in `stream`, so that a browser's bundle can leave it out. @param {string} folder */
const frontOf = (folder, stream = "node:stream") =>
  `${front(`require("../${folder}/iconv.js").default`)}module.exports.enableStreamingAPI(require("${stream}"));\n`;

/** @param {string} folder @param {Record<string, string>} files */
function writeAll(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

export function writeIconvLite() {
  writeAll("entry/iconv", {
    "package.json": '{ "type": "commonjs", "browser": { "stream": false } }\n',
    "node.js": frontOf("require"),
    "bun.js": frontOf("bun"),
    "deno.js": frontOf("deno"),
    "browser.js": `require("../require/tables.js");\n${frontOf("wasm-require", "stream")}`,
    "workerd.js": `require("../tables.js");\n${frontOf("workerd")}`,
    "index.d.ts": [
      'import all = require("../require/types/src/iconv/mod.js");',
      "declare namespace iconv {",
      ...FUNCTIONS.split(", ").map((name) => `  export const ${name}: typeof all.${name};`),
      ...PROPERTIES.split(", ").map((name) => `  export let ${name}: (typeof all.default)["${name}"];`),
      ...TYPES.map((name) => `  export type ${name} = all.${name};`),
      "  export type Options = all.DecodeOptions & all.EncodeOptions;",
      "  export type Encoding = string;",
      "  export type { iconv as Iconv };",
      "}",
      "export = iconv;\n",
    ].join("\n"),
  });

  const { license } = JSON.parse(readFileSync("package.json", "utf8"));
  const manifest = {
    name: "zutf-iconv-lite",
    version: VERSION,
    description: "Stands in for iconv-lite, on zutf",
    license,
    main: "lib/index.js",
    types: "lib/index.d.ts",
    // It names no dependency on zutf, not even an optional peer: pnpm would look that up in the registry, where the
    // name may be anyone's. Every package manager lets it find the copy that the project lists.
  };
  writeAll(STAND_IN, {
    "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
    "README.md":
      "Name this package in an override for `iconv-lite`. zutf's `docs/migrating.md` has a recipe for each package manager.\n",
    "lib/index.js": front('require("zutf/iconv-lite")'),
    "lib/index.d.ts": 'import iconv = require("zutf/iconv-lite");\nexport = iconv;\n',
    "encodings/index.js":
      'const iconv = require("../lib/index.js");\niconv.encodingExists("utf8");\nmodule.exports = iconv.encodings;\n',
  });
  copyFileSync("LICENSE", join(STAND_IN, "LICENSE"));
}

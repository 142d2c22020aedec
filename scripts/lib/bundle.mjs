/**
 * Makes `entry/` from the TypeScript: a folder for each runtime and module format. Loading one file
 * is far quicker than loading forty, so all that the entry points share goes into `zutf-core.js`.
 */

import { Buffer } from "node:buffer";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { writeIconvLite } from "./iconv_lite.mjs";
import { importCompiler, tsc } from "./tools.mjs";

const COMPILED = "zig-out/js";
const ENTRIES = {
  mod: "mod.js",
  web: "src/web/mod.js",
  node: "src/node.js",
  cli: "src/cli/main.js",
  iconv: "src/iconv/mod.js",
};
/** All but the entry points, and what only one of them needs. */
const SHARED = /[\\/]src[\\/](?!web|iconv|cli|generated.iconv_data|detect.markup)\w+[\\/]|(binary|compressed)\.js$/;

/** `condition` picks from the `imports` of package.json. */
const FLAVOURS = [
  { folder: "bun", condition: "bun", format: "es", entries: ["mod", "web", "node", "cli", "iconv"] },
  {
    folder: "deno",
    condition: "deno",
    format: "es",
    entries: ["mod", "web", "node", "cli", "iconv"],
    binary: "../binary.js",
  },
  { folder: "node", condition: "node", format: "es", entries: ["mod", "web", "node"] },
  {
    folder: "require",
    condition: "node",
    format: "cjs",
    entries: ["mod", "web", "node", "cli", "iconv"],
    binary: "./compressed.js",
  },
  { folder: "wasm", condition: "browser", format: "es", entries: ["mod", "web", "node"] },
  { folder: "workerd", condition: "workerd", format: "es", entries: ["mod", "web", "node", "iconv"] },
  { folder: "wasm-require", condition: "browser", format: "cjs", entries: ["mod", "web", "node", "iconv"] },
];

/**
 * @param {string} condition
 * @param {string} [binary] Where the bundle imports the WebAssembly module's text from, if it is not to hold a copy.
 */
function importsPlugin(condition, binary) {
  const { imports } = JSON.parse(readFileSync("package.json", "utf8"));
  return {
    name: "imports",
    /** @param {string} specifier */
    resolveId(specifier) {
      if (specifier === "./zutf.wasm") return { id: specifier, external: true };
      const text = /\/(entry\/(binary|compressed)\.js)$/.exec(specifier)?.[1];
      if (text) return binary ? { id: binary, external: true } : resolve(text);
      if (specifier.endsWith("/entry/rare_binary.js")) return { id: "./rare_binary.js", external: true };
      const choices = imports[specifier.endsWith("/current.js") ? "#runtime" : specifier];
      if (!choices) return null;
      const source = choices[condition] ?? choices.default;
      return resolve(COMPILED, source.replace(/\.ts$/, ".js"));
    },
    /** In CommonJS the source turns to `__filename`. @param {string} _property @param {{ format: string }} target */
    resolveImportMeta: (_property, { format }) => (format === "cjs" ? "undefined" : null),
  };
}

/** CommonJS need not read the WebAssembly module unless native code fails, and bundlers still see where it is. */
const lazyBinaryPlugin = {
  name: "lazy-binary",
  renderChunk: (/** @type {string} */ code) =>
    code.replace(
      /^const compressed_js = (require\(.*\));$/m,
      "const compressed_js = { get COMPRESSED() { return $1.COMPRESSED; } };",
    ),
};

/** One character beyond ASCII makes an engine decode the whole file, and keep it at two bytes each. */
const asciiPlugin = {
  name: "ascii",
  renderChunk: (/** @type {string} */ code) =>
    code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
};

/** A file as the text that `src/runtime/binary_text.ts` describes. @param {string} path */
function textOf(path) {
  const bytes = readFileSync(path);
  const counts = Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const ranked = [...counts.keys()].sort((first, second) => counts[second] - counts[first]);
  const digits = Array.from({ length: 87 }, (_, index) => String.fromCharCode(0x28 + index)).filter(
    (each) => each !== "\\",
  );
  const codes = [
    ...digits.slice(0, -2),
    ...digits.slice(-2).flatMap((first) => digits.map((second) => first + second)),
  ];
  const codeOf = new Map(ranked.map((byte, rank) => [byte, codes[rank]]));
  return Buffer.from(ranked).toString("hex") + Array.from(bytes, (byte) => codeOf.get(byte)).join("");
}

/** The WebAssembly module, and the tables that it leaves out. */
function writeBinary() {
  const packed = textOf("zig-out/zutf.wasm");
  // In the order of `PACKS` in `scripts/tables/packs.ts`. The module has the first.
  const tables = ["", textOf("zig/data/multi_byte.bin")];
  const compressed = ["zig-out/zutf.wasm", "zig/data/multi_byte.bin"].map((path) =>
    brotliCompressSync(readFileSync(path)).toString("base64"),
  );
  mkdirSync("entry/require", { recursive: true });
  for (const [file, start] of Object.entries({
    "entry/binary.js": "export const ",
    "entry/require/binary.js": "exports.",
  })) {
    writeFileSync(file, `${start}BINARY = "${packed}";\n${start}TABLES = ${JSON.stringify(tables)};\n`);
    writeFileSync(file.replace("binary", "compressed"), `${start}COMPRESSED = ${JSON.stringify(compressed)};\n`);
    writeFileSync(file.replace("binary", "rare_binary"), `${start}RARE_TABLES = "${textOf("zig/data/rare.bin")}";\n`);
  }
}

export async function bundle() {
  rmSync(COMPILED, { recursive: true, force: true });
  for (const file of readdirSync("entry", { recursive: true, encoding: "utf8" })) {
    if (/\.(js|d\.ts|json|wasm)$/.test(file)) rmSync(join("entry", file));
  }
  writeBinary();
  tsc(["-p", "tsconfig.build.json", "--removeComments", "--outDir", COMPILED]);
  // TypeScript takes a declaration's format from its folder, so each format has a set.
  for (const folder of ["entry/types", "entry/require/types"])
    tsc(["-p", "tsconfig.build.json", "--declaration", "--emitDeclarationOnly", "--outDir", folder]);

  const { rollup } = importCompiler("rollup");
  for (const { folder, condition, format, entries, binary } of FLAVOURS) {
    const build = await rollup({
      input: Object.fromEntries(entries.map((name) => [name, join(COMPILED, ENTRIES[name])])),
      external: /^(node|bun):/,
      plugins: [importsPlugin(condition, binary), lazyBinaryPlugin, asciiPlugin],
      makeAbsoluteExternalsRelative: false,
      onwarn(/** @type {{ code: string, message: string }} */ { code, message }) {
        // TypeScript's helper for a computed import looks at a top-level `this`.
        if (code !== "THIS_IS_UNDEFINED") throw new Error(message);
      },
    });
    mkdirSync(join("entry", folder), { recursive: true });
    await build.write({
      dir: join("entry", folder),
      format,
      exports: "named",
      // A bundler's stand-ins for the browser have these names.
      paths: folder === "wasm-require" ? { "node:buffer": "buffer", "node:stream": "stream" } : {},
      generatedCode: { preset: "es2015", symbols: false },
      manualChunks: (/** @type {string} */ path) => (SHARED.test(path) ? "zutf-core" : undefined),
      chunkFileNames: "[name].js",
      hoistTransitiveImports: false,
      minifyInternalExports: false,
    });
    if (format === "cjs") writeFileSync(join("entry", folder, "package.json"), '{ "type": "commonjs" }\n');
  }
  const plugins = [importsPlugin("browser", "./binary.js")];
  for (const name of ["tables", "rare_tables", "translit"]) {
    const extra = await rollup({ input: join(COMPILED, `src/${name}.js`), plugins: [...plugins, asciiPlugin] });
    await extra.write({ file: `entry/${name}.js`, format: "es" });
    await extra.write({ file: `entry/require/${name}.js`, format: "cjs" });
  }
  writeIconvLite();
  copyFileSync("zig-out/zutf.wasm", "entry/workerd/zutf.wasm");
}

/**
 * Builds the package: `zig-out/` and `prebuilt/` from Zig, `dist/` and `entry/` from TypeScript.
 * With `--all`, and when npm is packing, for every platform; otherwise for this one.
 */

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ROOT, tsc, zig } from "./tools.mjs";

process.chdir(ROOT);

function hostFolder() {
  if (process.platform !== "linux") return `${process.platform}-${process.arch}`;
  return `linux-${process.arch}-${readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-") ? "musl" : "glibc"}`;
}

/** @param {boolean} isForAll */
function buildNative(isForAll) {
  zig(["build", "install", ...(isForAll ? ["all"] : [])]);
  // Removed, not overwritten: a running process may have these files mapped.
  rmSync("prebuilt", { recursive: true, force: true });
  if (isForAll) cpSync("zig-out/platforms", "prebuilt", { recursive: true });
  else cpSync("zig-out/lib", join("prebuilt", hostFolder()), { recursive: true });
  cpSync("zig/zutf.h", "prebuilt/zutf.h");
}

/** Bun's bundler embeds the files that it sees required, and drops the other platforms' branches. */
function writeEmbeddingModule() {
  const branches = readdirSync("prebuilt").flatMap((folder) => {
    const library = ["libzutf.so", "libzutf.dylib", "zutf.dll"].find((file) =>
      existsSync(join("prebuilt", folder, file)),
    );
    const [platform, arch, libc] = folder.split("-");
    const tests = [
      `process.platform === "${platform}"`,
      `process.arch === "${arch}"`,
      ...(libc ? [libc === "musl" ? "isMusl" : "!isMusl"] : []),
    ];
    return library ? [`  if (${tests.join(" && ")}) return require("./${folder}/${library}");\n`] : [];
  });
  writeFileSync("prebuilt/embedded.cjs", `module.exports = (isMusl) => {\n${branches.join("")}};\n`);
}

function buildScripts() {
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  tsc(["-p", "tsconfig.build.json"]);
  for (const file of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
    // The compiler rewrites the extensions of imports in JavaScript, but not in declarations.
    const path = join("dist", file);
    if (file.endsWith(".d.ts"))
      writeFileSync(path, readFileSync(path, "utf8").replace(/(from "\.[^"]*)\.ts"/g, '$1.js"'));
  }
}

/** Each runtime's entry points install its loader before the rest of the package runs. */
function writeEntryPoints() {
  writeFileSync(
    "dist/src/runtime/runtime.js",
    "export let runtime;\nexport function install(chosen) {\n  runtime = chosen;\n}\n",
  );
  for (const runtime of ["bun", "deno", "node"]) {
    mkdirSync(`entry/${runtime}`, { recursive: true });
    const imports = `import { runtime } from "../../dist/src/runtime/${runtime}.js";\nimport { install } from "../../dist/src/runtime/runtime.js";\n`;
    writeFileSync(`entry/${runtime}/loader.js`, `${imports}install(runtime);\n`);
    for (const [entry, target] of Object.entries({ mod: "mod", web: "src/web/mod", node: "src/node" })) {
      writeFileSync(
        `entry/${runtime}/${entry}.js`,
        `import "./loader.js";\nexport * from "../../dist/${target}.js";\n`,
      );
    }
  }
}

buildNative(process.argv.includes("--all") || ["pack", "publish"].includes(process.env.npm_command ?? ""));
writeEmbeddingModule();
buildScripts();
writeEntryPoints();

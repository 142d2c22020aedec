/**
 * Builds the package: `zig-out/` and `prebuilt/` from Zig, `entry/` from TypeScript.
 * With `--all`, and when npm is packing, for every platform; otherwise for this one.
 */

import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { bundle } from "./lib/bundle.mjs";
import { ROOT, zig } from "./lib/tools.mjs";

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

buildNative(process.argv.includes("--all") || ["pack", "publish"].includes(process.env.npm_command ?? ""));
await bundle();

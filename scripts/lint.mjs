/** `npm run lint`: Biome, `zig fmt` and strict `tsc`. */

import process from "node:process";
import { install, run, tsc, zig } from "./lib/tools.mjs";

install();
run(process.execPath, ["node_modules/@biomejs/biome/bin/biome", "check", "--error-on-warnings", "."]);
zig([
  "fmt",
  "--check",
  "build.zig",
  "build.zig.zon",
  "zig",
  "bench",
  "examples/zig/build.zig",
  "examples/zig/main.zig",
]);
tsc(["-p", "tsconfig.json"]);

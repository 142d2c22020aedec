/** Programs from conda-forge: other builds of Node.js, and the benchmark's simdutf. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ROOT, run } from "./tools.mjs";

const BUILDS = {
  oldest: { platform: "linux-64", version: "20.6.0", program: "bin/node" },
  newest: { platform: "linux-64", version: "26.10.0", program: "bin/node" },
  windows: { platform: "win-64", version: "20.20.0", program: "node.exe" },
};

export function hasMicromamba() {
  return spawnSync("micromamba", ["--version"]).status === 0;
}

/**
 * The path of a file in a package, which is installed first if need be.
 * @param {string} name
 * @param {{ platform: string, version: string, program: string }} build
 */
export function fromConda(name, { platform, version, program }) {
  const folder = join(ROOT, "zig-out/conda", `${name}-${platform}-${version}`);
  if (existsSync(join(folder, program))) return join(folder, program);
  if (!hasMicromamba()) {
    console.error(`${name} ${version} for ${platform} comes from conda-forge: install micromamba, and run this again`);
    process.exit(1);
  }
  const source = ["--override-channels", "--channel", "conda-forge", "--platform", platform];
  run("micromamba", ["create", "--yes", "--quiet", "--prefix", folder, ...source, `${name}=${version}`]);
  return join(folder, program);
}

/** @param {keyof typeof BUILDS} name */
export const otherNode = (name) => fromConda("nodejs", BUILDS[name]);

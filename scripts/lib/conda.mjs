/** Other builds of Node.js, from conda-forge. */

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
 * The path of a build, which is installed first if need be.
 * @param {keyof typeof BUILDS} name
 */
export function otherNode(name) {
  const { platform, version, program } = BUILDS[name];
  const folder = join(ROOT, "zig-out/nodes", `${platform}-${version}`);
  if (existsSync(join(folder, program))) return join(folder, program);
  if (!hasMicromamba()) {
    console.error(`Node.js ${version} for ${platform} comes from conda-forge: install micromamba, and run this again`);
    process.exit(1);
  }
  const source = ["--override-channels", "--channel", "conda-forge", "--platform", platform];
  run("micromamba", ["create", "--yes", "--quiet", "--prefix", folder, ...source, `nodejs=${version}`]);
  return join(folder, program);
}

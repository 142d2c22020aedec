/**
 * Takes the scripts out of the manifest in the tarball that npm has just made. A clone needs `prepare` to build itself,
 * but the tarball is built already, and npm would warn of it on every install.
 */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { gunzipSync, gzipSync } from "node:zlib";

const text = readFileSync("package.json");
const { scripts: _, ...manifest } = JSON.parse(text.toString());
const folder = resolve(process.env.INIT_CWD ?? ".", process.env.npm_config_pack_destination ?? ".");
const path = resolve(folder, `${manifest.name}-${manifest.version}.tgz`);

// Publishing and dry runs write no file.
if (process.env.npm_command === "pack" && existsSync(path)) {
  const archive = gunzipSync(readFileSync(path));
  const start = archive.indexOf(text);
  if (start >= 0) {
    // Padded to the same length, so that no header changes.
    archive.fill(" ", start, start + text.length - 1).write(JSON.stringify(manifest, null, 2), start);
    writeFileSync(path, gzipSync(archive, { level: 9 }));
  }
}

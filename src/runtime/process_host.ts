/** What Bun and Node.js do alike. */

import { readFileSync } from "node:fs";
import process from "node:process";
import type { Host } from "./platform.ts";

export const processHost: Host = {
  environment: (name) => process.env[name],
  isMusl() {
    try {
      return process.platform === "linux" && readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
    } catch {
      return false;
    }
  },
};

export function writeUnits(text: string, dst: Buffer): void {
  dst.write(text, "utf16le");
}

/** `-r`: the text files under some folders. */

import type { Request } from "./arguments.ts";
import { Doubts } from "./doubts.ts";
import * as system from "./system.ts";

const HEAD_BYTES = 4096;

/** The files to work on, and those that were passed over, each with the reason. */
export interface Listing {
  files: string[];
  passedOver: [path: string, reason: string][];
}

function headOf(path: string): Uint8Array {
  const [file, buffer] = [system.open(path, "read"), new Uint8Array(HEAD_BYTES)];
  try {
    return buffer.subarray(0, file.read(buffer));
  } finally {
    file.close();
  }
}

/**
 * What was named on the command line is never passed over. What cannot be read is listed, and so reported in its turn.
 */
export function walk({ files, from, settings }: Request): Listing {
  const listing: Listing = { files: [], passedOver: [] };

  function reasonAgainst(path: string, name: string): string | undefined {
    const stats = system.stat(path, false);
    if (name === ".git") return "it belongs to git";
    if (name.startsWith(".zutf-")) return "it is a temporary file of zutf's";
    if (stats?.isLink) return "it is a link";
    if (!stats || stats.isFolder) return undefined;
    return stats.isFile ? new Doubts(from, headOf(path), settings, false).notText : "it is not a regular file";
  }

  function visit(path: string, name?: string): void {
    try {
      const reason = name === undefined ? undefined : reasonAgainst(path, name);
      if (reason) listing.passedOver.push([path, reason]);
      else if (path === "-" || !system.stat(path, true)?.isFolder) listing.files.push(path);
      else for (const each of system.list(path).sort()) visit(`${path}${/[\\/]$/.test(path) ? "" : "/"}${each}`, each);
    } catch {
      listing.files.push(path);
    }
  }
  for (const path of files) visit(path);
  return listing;
}

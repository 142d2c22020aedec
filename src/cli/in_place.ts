/** `-i`: each file is converted on its own, and replaced only if that changes it. */

import type { Request } from "./arguments.ts";
import { type Converted, convertOne } from "./convert.ts";
import { openDestination } from "./destination.ts";
import { BAD_TEXT, Failure, fileFailure, inert, reading } from "./failure.ts";
import { print, printError } from "./output.ts";
import { followLinks, versionOf } from "./paths.ts";
import { Progress } from "./progress.ts";
import type { File } from "./system.ts";
import * as system from "./system.ts";

/** Ends a comparison early. */
class Difference extends Error {}

const LOST_BOM = "the byte order mark, which --bom keep keeps";

function openRegular(path: string): File {
  if (system.stat(path, true)?.isFile === false) throw new Error("it is not a regular file");
  return system.open(path, "read");
}

/** Converts without writing, as far as the first byte that would change. If none would, returns the route. */
async function routeIfSame(request: Request, path: string, progress: Progress): Promise<string | undefined> {
  const original = reading(path, () => openRegular(path));
  let buffer = new Uint8Array(1);
  function write(bytes: Uint8Array): void {
    if (buffer.length < bytes.length) buffer = new Uint8Array(bytes.length);
    for (let compared = 0; compared < bytes.length; ) {
      const count = original.read(buffer.subarray(0, bytes.length - compared));
      if (count === 0) throw new Difference();
      for (let index = 0; index < count; index++) if (buffer[index] !== bytes[compared++]) throw new Difference();
    }
  }
  try {
    const { route } = await convertOne(request, path, true, { write, isTrial: true }, progress);
    return original.read(buffer) > 0 ? undefined : route;
  } catch (error) {
    if (error instanceof Difference) return undefined;
    throw error instanceof Failure ? error : fileFailure("read", path, error);
  } finally {
    original.close();
  }
}

async function replace(request: Request, path: string, progress: Progress): Promise<Converted> {
  const destination = openDestination(path, request.isDryRun);
  try {
    const converted = await convertOne(request, path, true, destination, progress);
    await destination.commit(true);
    if (!request.isSilent) printError(converted.notes);
    return converted;
  } finally {
    destination.abandon();
  }
}

export async function convertInPlace(request: Request, passedOver: number): Promise<number> {
  const { isDryRun } = request;
  const progress = new Progress(() => !request.isSilent);
  const counts = { converted: 0, unchanged: 0, failed: 0 };
  // No file may be converted twice. This has the paths of each that has been, by its version afterwards.
  const done = new Map<string, (string | undefined)[]>();
  let [status, lostBoms] = [0, 0];

  async function convert(path: string): Promise<"converted" | "unchanged"> {
    const [version, target] = reading(path, () => [versionOf(path), followLinks(path)] as const);
    // A second hard link gets the new text either way: with the first if that was copied over, or else on its own.
    const isRepeat = done.get(version)?.includes(target);
    if (done.has(version) && !isRepeat && !isDryRun) return "converted";
    const same = isRepeat ? "again" : await routeIfSame(request, path, progress);
    if (same !== undefined) {
      if (isDryRun) print(`${inert(path)}: would stay as it is: converting it ${same} changes nothing\n`);
      return "unchanged";
    }
    const { route, losesBom } = await replace(request, path, progress);
    if (isDryRun) print(`${inert(path)}: would be converted ${route}${losesBom ? `, and lose ${LOST_BOM}` : ""}\n`);
    const after = reading(path, () => versionOf(path));
    done.set(after, [...(done.get(after) ?? []), target]);
    lostBoms += Number(losesBom);
    return "converted";
  }

  for (const path of request.files) {
    let outcome: keyof typeof counts;
    try {
      outcome = await convert(path);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (isDryRun && error.exitCode === BAD_TEXT) print(`${error.message}\n`);
      else printError(`zutf: ${error.message}\n`);
      status = Math.max(status, error.exitCode);
      outcome = "failed";
    }
    counts[outcome]++;
    if (request.isVerbose) printError(`${inert(path)}: ${outcome}\n`);
  }
  const summary = `${counts.converted} converted, ${counts.unchanged} unchanged, ${counts.failed} failed`;
  const passed = passedOver > 0 ? `, ${passedOver} passed over` : "";
  const reminder = isDryRun ? " (a dry run: nothing was written)" : "";
  const boms = lostBoms > 0 ? `; ${lostBoms} ${isDryRun ? "would lose" : "lost"} ${LOST_BOM}` : "";
  if (!request.isSilent) printError(`zutf: ${summary}${passed}${boms}${reminder}\n`);
  return status;
}

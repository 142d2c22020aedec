/** `-i`: each file is converted on its own, and replaced only if that changes it. */

import type { Request } from "./arguments.ts";
import { convertOne } from "./convert.ts";
import { openDestination, rehearsal } from "./destination.ts";
import { BAD_TEXT, Failure, fileFailure, inert } from "./failure.ts";
import { print, printError } from "./output.ts";
import { Progress } from "./progress.ts";
import type { File } from "./system.ts";
import * as system from "./system.ts";

/** Ends a comparison early. */
class Difference extends Error {}

function openRegular(path: string): File {
  try {
    if (system.stat(path, true)?.isFile === false) throw new Error("it is not a regular file");
    return system.open(path, "read");
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/** Converts without writing, as far as the first byte that would change. If none would, returns the route. */
async function routeIfSame(request: Request, path: string, progress: Progress): Promise<string | undefined> {
  const original = openRegular(path);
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

/** Returns the route. */
async function replace(request: Request, path: string, progress: Progress): Promise<string> {
  const destination = request.isDryRun ? rehearsal(path) : openDestination(path);
  try {
    const { route, notes } = await convertOne(request, path, true, destination, progress);
    if (!request.isSilent) printError(notes);
    await destination.commit();
    return route;
  } finally {
    destination.abandon();
  }
}

export async function convertInPlace(request: Request, passedOver: number): Promise<number> {
  const { isDryRun } = request;
  const progress = new Progress(() => !request.isSilent);
  const counts = { converted: 0, unchanged: 0, failed: 0 };
  // A file that is named twice, or through a link, must not be converted twice.
  const seen = new Set<string | undefined>();
  const identityOf = (path: string): string | undefined => {
    try {
      return system.stat(path, true)?.identity;
    } catch {
      return undefined;
    }
  };
  let status = 0;
  for (const path of request.files) {
    let outcome: keyof typeof counts = "unchanged";
    try {
      const identity = identityOf(path);
      const isRepeat = identity !== undefined && seen.has(identity);
      const same = isRepeat ? "again" : await routeIfSame(request, path, progress);
      if (same === undefined) {
        const route = await replace(request, path, progress);
        if (isDryRun) print(`${inert(path)}: would be converted ${route}\n`);
        seen.add(identityOf(path));
        outcome = "converted";
      } else if (isDryRun) print(`${inert(path)}: would stay as it is: converting it ${same} changes nothing\n`);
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
  if (!request.isSilent) printError(`zutf: ${summary}${passed}${reminder}\n`);
  return status;
}

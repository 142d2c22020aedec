/** `-i`: each file is converted on its own, and replaced only if that changes it. */

import { system } from "#system";
import type { Request } from "./arguments.ts";
import { convertOne } from "./convert.ts";
import { openDestination } from "./destination.ts";
import { Failure, fileFailure, inert } from "./failure.ts";
import { printError } from "./output.ts";
import { Progress } from "./progress.ts";
import type { File } from "./system/interface.ts";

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

/** Converts without writing, as far as the first byte that would change. */
async function wouldChange(request: Request, path: string, progress: Progress): Promise<boolean> {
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
    await convertOne(request, path, true, { write, isTrial: true }, progress);
    return original.read(buffer) > 0;
  } catch (error) {
    if (error instanceof Difference) return true;
    throw error instanceof Failure ? error : fileFailure("read", path, error);
  } finally {
    original.close();
  }
}

async function replace(request: Request, path: string, progress: Progress): Promise<void> {
  const destination = openDestination(path);
  try {
    const warning = await convertOne(request, path, true, destination, progress);
    if (warning && !request.isSilent) printError(warning);
    await destination.commit();
  } finally {
    destination.abandon();
  }
}

export async function convertInPlace(request: Request): Promise<number> {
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
      if (!(identity && seen.has(identity)) && (await wouldChange(request, path, progress))) {
        await replace(request, path, progress);
        seen.add(identityOf(path));
        outcome = "converted";
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      printError(`zutf: ${error.message}\n`);
      status = Math.max(status, error.exitCode);
      outcome = "failed";
    }
    counts[outcome]++;
    if (request.isVerbose) printError(`${inert(path)}: ${outcome}\n`);
  }
  if (!request.isSilent)
    printError(`zutf: ${counts.converted} converted, ${counts.unchanged} unchanged, ${counts.failed} failed\n`);
  return status;
}

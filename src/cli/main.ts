/** The `zutf` command. */

import { backend } from "../api/backend.ts";
import { encodingList, HELP, type Request, readArguments } from "./arguments.ts";
import { convertFiles } from "./convert.ts";
import { Failure, inert } from "./failure.ts";
import { convertInPlace } from "./in_place.ts";
import { print, printError } from "./output.ts";
import { reportOnFiles } from "./report.ts";
import { handleSignals } from "./signals.ts";
import * as system from "./system.ts";
import { walk } from "./walk.ts";

/** A test holds this to package.json, which Deno could not read without a further permission. */
const VERSION = "0.2.0";

async function work(asked: Request): Promise<number> {
  const { files, passedOver } = asked.isRecursive ? await walk(asked) : { files: asked.files, passedOver: [] };
  for (const [path, reason] of passedOver) {
    if (asked.isDryRun) print(`${inert(path)}: would be passed over: ${reason}\n`);
    else if (asked.isVerbose) printError(`${inert(path)}: passed over: ${reason}\n`);
  }
  const request = { ...asked, files };
  if (request.command !== "convert") return reportOnFiles(request);
  return request.isInPlace ? convertInPlace(request, passedOver.length) : convertFiles(request);
}

/** Returns the exit status. */
async function run(args: string[]): Promise<number> {
  try {
    const request = readArguments(args);
    if (typeof request !== "string") return await work(request);
    print({ help: HELP, list: encodingList(), version: `zutf ${VERSION} (backend ${backend()})\n` }[request]);
    return 0;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.message) printError(`zutf: ${error.message}\n`);
    return error.exitCode;
  }
}

/** `importRareTables` is called only on WebAssembly, which leaves them out. */
export async function main(importRareTables?: () => Promise<unknown>): Promise<void> {
  if (backend() === "wasm") await importRareTables?.();
  const status = await run(system.args());
  // A signal that came during the last step must still tell a calling shell to stop.
  await handleSignals();
  system.exit(status);
}

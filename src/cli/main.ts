/** The `zutf` command. */

import { backend } from "../api/backend.ts";
import { HELP, readArguments } from "./arguments.ts";
import { CHARSET_LIST } from "./charsets.ts";
import { convertFiles } from "./convert.ts";
import { Failure } from "./failure.ts";
import { print, printError } from "./output.ts";
import { reportOnFiles } from "./report.ts";

/** A test holds this to package.json, which Deno could not read without a further permission. */
const VERSION = "0.1.0";

/** Returns the exit status. */
export async function main(args: string[]): Promise<number> {
  try {
    const request = readArguments(args);
    if (typeof request !== "string")
      return await (request.command === "convert" ? convertFiles : reportOnFiles)(request);
    print({ help: HELP, list: CHARSET_LIST, version: `zutf ${VERSION} (backend ${backend()})\n` }[request]);
    return 0;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.message) printError(`zutf: ${error.message}\n`);
    return error.exitCode;
  }
}

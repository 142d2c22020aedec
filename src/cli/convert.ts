/** The default command: iconv's job. */

import { system } from "#system";
import { isOpen } from "../core/encodings.ts";
import type { Settings } from "../core/options.ts";
import { UTF8 } from "../core/rows.ts";
import type { Request } from "./arguments.ts";
import { type Destination, openDestination } from "./destination.ts";
import { BAD_TEXT, Failure, inert, TROUBLE, UnreadableInput } from "./failure.ts";
import { Input } from "./input.ts";
import { printError } from "./output.ts";
import { Progress } from "./progress.ts";
import { scan } from "./scan.ts";
import { delay } from "./signals.ts";
import { transliterating } from "./stages.ts";

function bomSettings({ from, to, bom }: Request, isFirst: boolean): Pick<Settings, "stripsBom" | "writesBom"> {
  if (bom === undefined) return { stripsBom: isOpen(from), writesBom: isOpen(to) ? "before-text" : "never" };
  const keeps = bom === "keep" && !isOpen(to);
  return { stripsBom: !keeps, writesBom: !keeps && bom !== "strip" && isFirst ? "always" : "never" };
}

type Target = Pick<Destination, "write" | "feeds" | "replaces"> & { isTrial?: boolean };

/** Converts one input, and returns any warning about it. */
export async function convertOne(
  request: Request,
  path: string,
  isFirst: boolean,
  target: Target,
  progress: Progress,
): Promise<string | undefined> {
  const input = await Input.open(path);
  try {
    const [name, identity] = [inert(input.name), input.stats?.isFile && input.stats.size > 0 && input.stats.identity];
    if (identity && identity === target.feeds)
      throw new Failure(TROUBLE, `${name} is also the output; use -o or -i to convert a file in place`);
    const spell = request.transliterates
      ? transliterating(request.to, { write: target.write, end() {} }, () => {})
      : undefined;
    const isAtStake = Boolean(identity) && identity === target.replaces && !request.isForced;
    const { problem, warning } = await scan({
      input,
      from: request.from,
      to: spell ? UTF8 : request.to,
      settings: { ...request.settings, ...bomSettings(request, isFirst) },
      guesses: request.guesses,
      isForced: request.isForced,
      progress,
      isAtStake,
      write: spell ? spell.write : target.write,
    });
    spell?.end();
    if (problem)
      throw new Failure(
        BAD_TEXT,
        `${name}: ${(isAtStake || target.isTrial) && problem.kind === "undetected" ? "not replaced: " : ""}${problem.message}`,
      );
    if (warning && isAtStake)
      throw new Failure(BAD_TEXT, `${name}: not replaced: ${warning}; --force replaces it all the same`);
    return warning && `zutf: ${name}: warning: ${warning}\n`;
  } finally {
    progress.clear();
    input.close();
  }
}

export async function convertFiles(request: Request): Promise<number> {
  const destination = openDestination(request.output);
  // On a terminal, the text itself shows progress.
  const progress = new Progress(
    () => !request.isSilent && (request.output !== undefined || !system.stdout.isTerminal()),
  );
  let [converted, status] = [0, 0];
  try {
    for (const path of request.files) {
      if (request.isVerbose) printError(`${inert(path)}:\n`);
      try {
        const warning = await convertOne(request, path, converted === 0, destination, progress);
        if (warning && !request.isSilent) printError(warning);
        converted++;
      } catch (error) {
        if (!(error instanceof UnreadableInput)) throw error;
        printError(`zutf: ${error.message}\n`);
        status = error.exitCode;
      }
    }
    if (status !== 0) return status;
    // Interrupting a pipeline also ends its input. The signal must be heard before that passes for success.
    if (request.output !== undefined && request.files.some((path) => path === "-" || !system.stat(path, true)?.isFile))
      await delay(5);
    await destination.commit();
    return status;
  } finally {
    destination.abandon();
  }
}

/** The default command: iconv's job. */

import { bomFlags } from "../api/options.ts";
import { AUTO, encodingName, hasBom, isUnresolved, lacksBom } from "../core/encodings.ts";
import { withFlags } from "../core/settings.ts";
import { ADD_BOM, COUNTS_CHANGES, MIXED_TEXT, ROUND_TRIP, SKIP, STRIP_BOM } from "../generated/abi.ts";
import { UTF8 } from "../generated/rows.ts";
import type { Request } from "./arguments.ts";
import { DeclarationCheck } from "./declarations.ts";
import { type Destination, openDestination } from "./destination.ts";
import { BAD_TEXT, Failure, inert, TROUBLE, UnreadableInput } from "./failure.ts";
import { Input } from "./input.ts";
import { print, printError } from "./output.ts";
import { Progress } from "./progress.ts";
import { scan, type Verdict } from "./scan.ts";
import { delay } from "./signals.ts";
import { endingLines, type Stage, transliterating } from "./stages.ts";
import * as system from "./system.ts";

/** Of several inputs, only the first gets an added BOM. */
function bomFlagsOf({ from, to, bom }: Request, isFirst: boolean): number {
  const flags = bomFlags(bom, to, isUnresolved(from) || lacksBom(to) ? STRIP_BOM : 0);
  return isFirst ? flags : flags & ~ADD_BOM;
}

export type Target = Pick<Destination, "write" | "feeds" | "replaces"> & { isTrial?: boolean };

/** What converting one input came to. */
export interface Converted {
  /** Such as `from shift_jis, which it declares, to utf-8`. */
  route: string;
  /** Warnings and counts, as whole lines. */
  notes: string;
  overwritesInput: boolean;
  /** Nobody asked for that, and the target could have had one. */
  losesBom: boolean;
}

const counted = (count: number | undefined, what: string): string | undefined =>
  count ? `${count} character${count === 1 ? "" : "s"} ${what}` : undefined;

function routeOf({ from, to, settings }: Request, { encoding = from, isDeclared, confidence }: Verdict): string {
  const chosen = confidence !== undefined ? "a guess" : encoding === settings.fallback ? "the fallback" : "as detected";
  const why = from === AUTO ? `, ${isDeclared ? "which it declares" : chosen},` : "";
  return `from ${encodingName(encoding)}${why} to ${encodingName(to)}`;
}

export async function convertOne(
  request: Request,
  path: string,
  isFirst: boolean,
  target: Target,
  progress: Progress,
): Promise<Converted> {
  const { to, newline, transliterates, settings } = request;
  const input = await Input.open(path);
  try {
    const [name, { stats, identity }] = [inert(input.name), input];
    if (stats?.isFile && stats.size > 0 && stats.identity && stats.identity === target.feeds)
      throw new Failure(TROUBLE, `${name} is also the output; use -o or -i to convert a file in place`);
    const overwritesInput = target.replaces !== undefined && (request.isInPlace || identity === target.replaces);
    const protectsInput = overwritesInput && !request.isForced;
    // With -f, a copy is left as iconv leaves it.
    const corrects =
      overwritesInput || (target.replaces !== undefined && request.from === AUTO && request.files.length === 1);
    const declaration = new DeclarationCheck(to, corrects, target.write);
    const lines: Stage = newline ? endingLines(newline, to, declaration) : declaration;
    const stage = transliterates ? transliterating(to, (settings.flags & ROUND_TRIP) !== 0, lines) : lines;
    const verdict = await scan({
      input,
      from: request.from,
      to: transliterates ? UTF8 : to,
      settings: withFlags(settings, bomFlagsOf(request, isFirst) | (request.isSilent ? 0 : COUNTS_CHANGES)),
      guesses: request.guesses,
      isForced: request.isForced,
      progress,
      protectsInput,
      write(bytes, from, sourceHasBom) {
        declaration.sourceHasBom = sourceHasBom;
        declaration.source = settings.flags & MIXED_TEXT ? undefined : from;
        stage.write(bytes);
      },
      lookAlikesIn: request.isSilent || settings.flags & ROUND_TRIP || target.isTrial || hasBom(to) ? undefined : to,
      endsLinesAtNl: newline !== undefined,
    });
    stage.end();
    const { problem, warning, changes } = verdict;
    const isKept = (protectsInput || target.isTrial) && problem?.kind === "undetected";
    if (problem) throw new Failure(BAD_TEXT, `${name}: ${isKept ? "not replaced: " : ""}${problem.message}`);
    const keep = (reason: string): Failure => new Failure(BAD_TEXT, `${name}: not replaced: ${reason}`);
    // Forcing would read it by a declaration that is in doubt.
    if (warning && verdict.isDeclared && overwritesInput) throw keep(warning);
    if (warning && protectsInput) throw keep(`${warning}; --force replaces it all the same`);
    const { falseLabel } = declaration;
    const claim =
      falseLabel && `declares the encoding ${inert(falseLabel.label || "utf-8")} on line ${falseLabel.line()}`;
    if (falseLabel && protectsInput) {
      const named = falseLabel.encoding ?? UTF8;
      const advice = `-f ${encodingName(hasBom(named) ? (verdict.encoding ?? to) : named)} --force`;
      throw keep(`it ${claim}, which would be false; ${advice} converts it, and leaves that line to you`);
    }
    const notes = [
      warning && `warning: ${inert(warning)}`,
      claim && `warning: the output still ${claim}, and is ${encodingName(to)}`,
      ...declaration.edits.map(inert),
      counted(changes, settings.flags & SKIP ? "left out" : "replaced"),
      counted(stage.changes, "transliterated"),
      counted(verdict.lookAlikes, "written as a look-alike, which --round-trip refuses"),
    ];
    return {
      route: routeOf(request, verdict),
      overwritesInput,
      losesBom: verdict.bomLength > 0 && !request.bom && isUnresolved(request.from) && hasBom(to) && !isUnresolved(to),
      notes: notes.map((note) => (note ? `zutf: ${name}: ${note}\n` : "")).join(""),
    };
  } finally {
    progress.clear();
    input.close();
  }
}

export async function convertFiles(request: Request): Promise<number> {
  const destination = openDestination(request.output, request.isDryRun);
  // On a terminal, the text itself shows progress.
  const progress = new Progress(
    () => !request.isSilent && (request.output !== undefined || !system.stdout.isTerminal()),
  );
  let [converted, status, isInput] = [0, 0, false];
  try {
    for (const path of request.files) {
      if (request.isVerbose) printError(`${inert(path)}:\n`);
      try {
        const { route, notes, overwritesInput } = await convertOne(
          request,
          path,
          converted === 0,
          destination,
          progress,
        );
        if (request.isDryRun) print(`${inert(path)}: would be converted ${route}\n`);
        if (!request.isSilent) printError(notes);
        converted++;
        isInput ||= overwritesInput;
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
    await destination.commit(isInput);
    return status;
  } finally {
    destination.abandon();
  }
}

/** `zutf check` and `zutf detect`: a verdict on each file. */

import { encodingName, isUnresolved, lacksBom } from "../core/encodings.ts";
import { withFlags } from "../core/settings.ts";
import { STRIP_BOM } from "../generated/abi.ts";
import { MUTF8, UTF8, WTF8 } from "../generated/rows.ts";
import type { Request } from "./arguments.ts";
import { BAD_TEXT, Failure, inert, TROUBLE } from "./failure.ts";
import { Input } from "./input.ts";
import { print, printError } from "./output.ts";
import { Progress } from "./progress.ts";
import { scan } from "./scan.ts";
import type { Problem } from "./tracker.ts";

/** An entry of the JSON output, less the `problems` of `check --all`, which are printed as they are found. */
interface Report {
  file: string;
  encoding: string | null;
  bomLength: number;
  /** Only from `check`. */
  valid?: boolean;
  error?: Problem | { kind: "unreadable"; message: string };
  warning?: string;
  confidence?: number;
}

async function examine(
  { command, from, to, isTargetNamed, settings, guesses, listsAll }: Request,
  input: Input,
  progress: Progress,
  printProblem: (problem: Problem) => void,
): Promise<Omit<Report, "file">> {
  let first: Problem | undefined;
  function list(found: Problem): void {
    first ??= found;
    printProblem(found);
  }
  const { encoding, bomLength, problem, warning, confidence } = await scan({
    input,
    from,
    // UTF-8 cannot hold the lone surrogates that are valid in these two.
    to: isTargetNamed ? to : from === WTF8 || from === MUTF8 ? WTF8 : UTF8,
    settings: withFlags(settings, isUnresolved(from) || (isTargetNamed && lacksBom(to)) ? STRIP_BOM : 0),
    onProblem: listsAll ? list : undefined,
    guesses,
    progress,
    onlyDetects: command === "detect",
  });
  if (problem && listsAll) list(problem);
  const name = encoding === undefined ? null : encodingName(encoding);
  return { encoding: name, bomLength, error: first ?? problem, warning, confidence };
}

function jsonOf(value: object, indent: string): string {
  return JSON.stringify(value, null, 2).split("\n").map(inert).join(`\n${indent}`);
}

async function reportOn(request: Request, file: string, progress: Progress): Promise<Report> {
  let input: Input | undefined;
  let separator = "";
  function printProblem(problem: Problem): void {
    if (request.isJson) print(`${separator}\n      ${jsonOf(problem, "      ")}`);
    else print(`${inert(input?.name ?? file)}: ${problem.message}\n`);
    separator = ",";
  }
  try {
    input = await Input.open(file);
    return { file, ...(await examine(request, input, progress, printProblem)) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { file, encoding: null, bomLength: 0, error: { kind: "unreadable", message: error.message } };
  } finally {
    input?.close();
    progress.clear();
  }
}

function printLine(
  { command, isSilent, listsAll }: Request,
  { file, encoding, bomLength, error, warning }: Report,
): void {
  const name = inert(file === "-" ? "(standard input)" : file);
  if (warning && !isSilent) printError(`zutf: ${name}: warning: ${warning}\n`);
  if (!error) print(`${name}: ${command === "check" ? "valid " : ""}${encoding}${bomLength > 0 ? " with BOM" : ""}\n`);
  else if (error.kind === "unreadable") printError(`zutf: ${error.message}\n`);
  else if (!listsAll) print(`${name}: ${command === "detect" ? "unknown; " : ""}${error.message}\n`);
}

export async function reportOnFiles(request: Request): Promise<number> {
  const progress = new Progress(() => !request.isSilent);
  const { isJson, listsAll, command } = request;
  let status = 0;
  if (isJson) print("[");
  for (const [index, file] of request.files.entries()) {
    if (isJson) print(`${index > 0 ? "," : ""}\n  {${listsAll ? '\n    "problems": [' : ""}`);
    const report = await reportOn(request, file, progress);
    const { error } = report;
    const entry = command === "check" ? { ...report, valid: !error } : report;
    if (isJson) print((listsAll ? "\n    ]," : "") + jsonOf(entry, "  ").slice(1));
    else printLine(request, report);
    if (error) status = Math.max(status, error.kind === "unreadable" ? TROUBLE : BAD_TEXT);
  }
  if (isJson) print("\n]\n");
  return status;
}

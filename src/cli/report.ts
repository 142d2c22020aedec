/** `zutf check` and `zutf detect`: a verdict on each file. */

import { encodingName, isOpen } from "../core/encodings.ts";
import { UTF8, WTF8 } from "../core/rows.ts";
import type { Request } from "./arguments.ts";
import { BAD_TEXT, Failure, inert, TROUBLE } from "./failure.ts";
import { Input } from "./input.ts";
import { print, printError } from "./output.ts";
import { Progress } from "./progress.ts";
import { scan } from "./scan.ts";
import type { Problem } from "./tracker.ts";

/** An entry of the JSON output. */
interface Report {
  file: string;
  encoding: string | null;
  bomLength: number;
  /** Only from `check`. */
  valid?: boolean;
  error?: Problem | { kind: "unreadable"; message: string };
  /** Only from `check --all`. The first is also the `error`. */
  problems?: Problem[];
  warning?: string;
  confidence?: number;
}

async function examine(
  { command, from, to, isTargetNamed, settings, guesses, listsAll, isJson }: Request,
  input: Input,
  progress: Progress,
): Promise<Omit<Report, "file">> {
  const problems: Problem[] = [];
  /** Without `--json`, each is printed as it is found, and only the first is kept. */
  function list(found: Problem): void {
    if (!isJson) print(`${inert(input.name)}: ${found.message}\n`);
    if (isJson || problems.length === 0) problems.push(found);
  }
  const { encoding, bomLength, problem, warning, confidence } = await scan({
    input,
    from,
    // Only WTF-8 can hold all that is valid in it.
    to: isTargetNamed ? to : from === WTF8 ? WTF8 : UTF8,
    settings: { ...settings, stripsBom: isOpen(from) },
    onProblem: listsAll ? list : undefined,
    guesses,
    progress,
    onlyDetects: command === "detect",
  });
  if (problem && listsAll) list(problem);
  return {
    encoding: encoding === undefined ? null : encodingName(encoding),
    bomLength,
    error: problems[0] ?? problem,
    problems: listsAll ? problems : undefined,
    warning,
    confidence,
  };
}

async function reportOn(request: Request, file: string, progress: Progress): Promise<Report> {
  let input: Input | undefined;
  try {
    input = await Input.open(file);
    return { file, ...(await examine(request, input, progress)) };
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
  const reports: Report[] = [];
  for (const file of request.files) {
    const report = await reportOn(request, file, progress);
    reports.push(request.command === "check" ? { ...report, valid: !report.error } : report);
    if (!request.isJson) printLine(request, report);
  }
  if (request.isJson) print(`${JSON.stringify(reports, null, 2).split("\n").map(inert).join("\n")}\n`);
  if (reports.some(({ error }) => error?.kind === "unreadable")) return TROUBLE;
  return reports.some(({ error }) => error) ? BAD_TEXT : 0;
}

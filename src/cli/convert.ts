/** The default command: iconv's job. */

import { setTimeout as delay } from "node:timers/promises";
import { isatty } from "node:tty";
import { ADD_BOM, STRIP_BOM } from "../core/abi.ts";
import { AUTO } from "../core/encodings.ts";
import { encodeToBytes } from "../strings/encoding.ts";
import type { Request } from "./arguments.ts";
import { BAD_TEXT, Failure, inert, TROUBLE } from "./failure.ts";
import { Input } from "./input.ts";
import { type Output, openOutput, printError } from "./output.ts";
import { Progress } from "./progress.ts";
import { scan } from "./scan.ts";
import { sniff } from "./sniff.ts";

/** The BOM flags for one input, and whether its output gets the BOM that glibc would write. */
function bomPlan({ from, to, bom }: Request, isFirst: boolean): { flags: number; marks: boolean } {
  const hasMarkedTarget = to.bigEndianId !== undefined;
  if (bom === undefined)
    return { flags: from.id === AUTO || from.bigEndianId !== undefined ? STRIP_BOM : 0, marks: hasMarkedTarget };
  if (bom === "keep" && !hasMarkedTarget) return { flags: 0, marks: false };
  return { flags: bom !== "strip" && isFirst ? ADD_BOM : STRIP_BOM, marks: false };
}

async function convertOne(
  request: Request,
  input: Input,
  isFirst: boolean,
  output: Output,
  progress: Progress,
): Promise<void> {
  const name = inert(input.name);
  if (output.feeds(input.stats))
    throw new Failure(TROUBLE, `${name} is also the output; use -o to convert a file in place`);
  const head = await input.next(4);
  const sniffed = sniff(head, request.from);
  const { flags, marks } = bomPlan(request, isFirst);
  let owesMark = marks;
  const write = (bytes: Uint8Array): void => {
    if (owesMark) output.write(encodeToBytes("\ufeff", request.to.id, 0));
    owesMark = false;
    output.write(bytes);
  };
  const { problem } = await scan({
    input,
    head,
    sniffed,
    to: request.to.id,
    flags: flags | request.errorFlag,
    progress,
    write,
  });
  progress.clear();
  if (problem) throw new Failure(BAD_TEXT, `${name}: ${problem.message}`);
  if (sniffed.doubt && !request.isSilent) printError(`zutf: ${name}: warning: ${sniffed.doubt}\n`);
}

export async function convertFiles(request: Request): Promise<number> {
  const output = openOutput(request.output);
  // On a terminal, the text itself shows progress.
  const progress = new Progress(!request.isSilent && (request.output !== undefined || !isatty(1)));
  try {
    for (const [index, path] of request.files.entries()) {
      const input = new Input(path);
      await convertOne(request, input, index === 0, output, progress);
      input.close();
    }
    // Interrupting a pipeline also ends its input. The signal must be heard before that passes for success.
    if (request.output !== undefined) await delay(5);
    output.commit();
    return 0;
  } catch (error) {
    progress.clear();
    output.abandon();
    throw error;
  }
}

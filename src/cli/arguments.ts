/** The command line, read and checked. */

import { parseArgs } from "node:util";
import { REPLACE, SKIP } from "../core/abi.ts";
import { isSingleByte } from "../core/encodings.ts";
import { type Charset, parseCharset } from "./charsets.ts";
import { inert, usageFailure } from "./failure.ts";

export const HELP = `Usage: zutf [OPTION]... [FILE]...          convert between Unicode encodings
       zutf check [-f NAME] [--json] FILE...  validate
       zutf detect [--json] FILE...           name each file's encoding

With no FILE, or when FILE is -, read standard input.

  -f, --from-code NAME   the input's encoding (default: detect it)
  -t, --to-code NAME     the output's encoding (default: UTF-8)
  -o, --output FILE      write to FILE, only if all goes well; it may be an input
  -c, --skip-invalid     leave out bad and unmappable text, like NAME//IGNORE
      --replace          write U+FFFD, or ? in a one-byte encoding, in its place
      --bom MODE         keep, strip or add a byte order mark
  -s, --silent           print no warnings or progress
  -l, --list             list the encodings
  -h, --help             print this help
  -V, --version          print the version and the backend

Exit status: 0 on success, 1 for bad text, 2 for bad usage or a file that
cannot be read or written.
`;

const OPTIONS = {
  "from-code": { type: "string", short: "f" },
  "to-code": { type: "string", short: "t" },
  output: { type: "string", short: "o" },
  "skip-invalid": { type: "boolean", short: "c" },
  replace: { type: "boolean" },
  bom: { type: "string" },
  silent: { type: "boolean", short: "s" },
  json: { type: "boolean" },
  list: { type: "boolean", short: "l" },
  help: { type: "boolean", short: "h" },
  usage: { type: "boolean", short: "?" },
  version: { type: "boolean", short: "V" },
} as const;

const ALLOWED = {
  convert: ["from-code", "to-code", "output", "skip-invalid", "replace", "bom", "silent"],
  check: ["from-code", "json", "silent"],
  detect: ["json", "silent"],
};

export interface Request {
  command: keyof typeof ALLOWED;
  files: string[];
  from: Charset;
  to: Charset;
  output?: string;
  /** `REPLACE`, `SKIP` or 0. */
  errorFlag: number;
  bom?: "keep" | "strip" | "add";
  isSilent: boolean;
  isJson: boolean;
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw usageFailure(inert((error as Error).message.split(/\.\s/)[0]));
  }
}

export function readArguments(args: string[]): Request | "help" | "version" | "list" {
  const command = args[0] === "check" || args[0] === "detect" ? args[0] : "convert";
  const { values, positionals } = parse(command === "convert" ? args : args.slice(1));
  if (values.help || values.usage) return "help";
  if (values.version) return "version";
  if (values.list) return "list";
  const misplaced = Object.keys(values).find((name) => !ALLOWED[command].includes(name));
  if (misplaced)
    throw usageFailure(
      `--${misplaced} does not apply to ${command === "convert" ? "converting" : `'zutf ${command}'`}`,
    );

  const from = parseCharset(values["from-code"] ?? "auto", "-f");
  const to = parseCharset(values["to-code"] ?? "utf-8", "-t");
  const skips = values["skip-invalid"] || from.ignores || to.ignores;
  const { bom, output } = values;
  if (skips && values.replace) throw usageFailure("--replace cannot go with -c or //IGNORE");
  if (output === "") throw usageFailure("-o needs a file name");
  if (bom !== undefined && bom !== "keep" && bom !== "strip" && bom !== "add") {
    throw usageFailure(`--bom must be keep, strip or add, not "${inert(bom)}"`);
  }
  if (bom === "add" && isSingleByte(to.charset.id)) throw usageFailure("--bom add needs a Unicode encoding for -t");
  return {
    command,
    files: positionals.length > 0 ? positionals : ["-"],
    from: from.charset,
    to: to.charset,
    output: output === "-" ? undefined : output,
    errorFlag: skips ? SKIP : values.replace ? REPLACE : 0,
    bom,
    isSilent: values.silent ?? false,
    isJson: values.json ?? false,
  };
}

/** The command line, read and checked. */

import { REPLACE, SKIP } from "../core/abi.ts";
import { AUTO, findEncoding, isSingleByte, unitBytes, whyMissing } from "../core/encodings.ts";
import { aliases } from "../core/names.ts";
import { fallbackBits } from "../core/options.ts";
import { inert, usageFailure } from "./failure.ts";
import { type OptionSpec, splitOptions } from "./options.ts";
import { expandWildcards } from "./paths.ts";

export const HELP = `Usage: zutf [OPTION]... [FILE]...          convert between encodings
       zutf check [-f NAME] [--json] FILE...  validate
       zutf detect [--json] FILE...           name each file's encoding

With no FILE, or when FILE is -, read standard input.

  -f, --from-code NAME   the input's encoding (default: detect it)
      --fallback NAME    the encoding of input that is in no Unicode one
  -t, --to-code NAME     the output's encoding (default: UTF-8); NAME//TRANSLIT
                         spells out the characters that it lacks
  -o, --output FILE      write to FILE, only if all goes well; it may be an input
  -i, --in-place         convert each FILE on its own, where it needs a change
      --force            replace an input even if it does not look like text,
                         or -f or --fallback looks wrong for it
  -c, --skip-invalid     leave out bad and unmappable text, like NAME//IGNORE
      --replace          write U+FFFD, or ? in a one-byte encoding, in its place
      --bom MODE         keep, strip or add a byte order mark
  -s, --silent           print no warnings, progress or summary
      --verbose          name each file as it is read
  -l, --list             list the encodings
  -h, --help             print this help
  -V, --version          print the version and the backend

Exit status: 0 on success, 1 for bad text, 2 for bad usage or a file that
cannot be read or written.
`;

const OPTIONS = {
  "from-code": { short: "f", takesValue: true },
  "to-code": { short: "t", takesValue: true },
  output: { short: "o", takesValue: true },
  silent: { short: "s" },
  list: { short: "l" },
  help: { short: "h" },
  usage: { short: "?" },
  version: { short: "V" },
  verbose: {},
  "skip-invalid": { short: "c" },
  "in-place": { short: "i" },
  fallback: { takesValue: true },
  force: {},
  replace: {},
  bom: { takesValue: true },
  json: {},
} satisfies Record<string, OptionSpec>;

const ALLOWED = {
  convert: Object.keys(OPTIONS).filter((name) => name !== "json"),
  check: ["from-code", "fallback", "json", "silent"],
  detect: ["fallback", "json", "silent"],
};

export interface Request {
  command: keyof typeof ALLOWED;
  files: string[];
  /** Either may be `UTF16` or `UTF32`, and `from` may be `AUTO`. */
  from: number;
  to: number;
  output?: string;
  /** For errors and the fallback. */
  flags: number;
  bom?: "keep" | "strip" | "add";
  transliterates: boolean;
  isInPlace: boolean;
  isForced: boolean;
  isSilent: boolean;
  isVerbose: boolean;
  isJson: boolean;
}

/** One line for each encoding, with its aliases. */
export function encodingList(): string {
  const lines = Object.entries(aliases()).map(([name, lists]) =>
    `${name} ${lists.join(" ")}`.replace(/ +/g, " ").trim(),
  );
  return `${lines.join("\n").toUpperCase()}\n`;
}

/** Reads a name such as `utf-8//IGNORE`. */
function parseName(text: string, option: string): { id: number; suffixes: string[] } {
  const [name, ...rest] = text.split(/\/\/|,/);
  const suffixes = rest.filter(Boolean).map((suffix) => suffix.toUpperCase());
  const unknown = suffixes.find((suffix) => suffix !== "IGNORE" && suffix !== "TRANSLIT");
  if (unknown !== undefined)
    throw usageFailure(`${option}: //${inert(unknown)} is not supported; there are //IGNORE and //TRANSLIT`);
  const id = findEncoding(name);
  if (id === undefined || (id === AUTO && option !== "-f"))
    throw usageFailure(
      `${option}: unknown encoding "${inert(name)}"; ${whyMissing(name) ?? "'zutf -l' lists the known ones"}`,
    );
  return { id, suffixes };
}

function fallbackFlags(name: string | undefined, from: number): number {
  if (name === undefined) return 0;
  const { id } = parseName(name, "--fallback");
  if (unitBytes(id) > 1) throw usageFailure("--fallback needs UTF-8 or a single-byte encoding");
  if (from !== AUTO) throw usageFailure("--fallback cannot go with an encoding named by -f");
  return fallbackBits(id);
}

export function readArguments(args: string[]): Request | "help" | "version" | "list" {
  const command = args[0] === "check" || args[0] === "detect" ? args[0] : "convert";
  const { values, operands } = splitOptions(command === "convert" ? args : args.slice(1), OPTIONS);
  const has = (name: keyof typeof OPTIONS): boolean => name in values;
  if (has("help") || has("usage")) return "help";
  if (has("version")) return "version";
  if (has("list")) return "list";
  const misplaced = Object.keys(values).find((name) => !ALLOWED[command].includes(name));
  if (misplaced)
    throw usageFailure(
      `--${misplaced} does not apply to ${command === "convert" ? "converting" : `'zutf ${command}'`}`,
    );

  const from = parseName(values["from-code"] ?? "auto", "-f");
  const to = parseName(values["to-code"] ?? "utf-8", "-t");
  const skips = has("skip-invalid") || [...from.suffixes, ...to.suffixes].includes("IGNORE");
  const { bom, output } = values;
  const files = operands.length > 0 ? expandWildcards(operands) : ["-"];
  if (skips && has("replace")) throw usageFailure("--replace cannot go with -c or //IGNORE");
  if (output === "") throw usageFailure("-o needs a file name");
  if (has("in-place") && (has("output") || files.includes("-")))
    throw usageFailure("-i needs the names of files, and cannot go with -o");
  if (bom !== undefined && bom !== "keep" && bom !== "strip" && bom !== "add")
    throw usageFailure(`--bom must be keep, strip or add, not "${inert(bom)}"`);
  if (bom === "add" && isSingleByte(to.id)) throw usageFailure("--bom add needs a Unicode encoding for -t");
  return {
    command,
    files,
    from: from.id,
    to: to.id,
    output: output === "-" ? undefined : output,
    flags: (skips ? SKIP : has("replace") ? REPLACE : 0) | fallbackFlags(values.fallback, from.id),
    bom,
    transliterates: to.suffixes.includes("TRANSLIT") && isSingleByte(to.id),
    isInPlace: has("in-place"),
    isForced: has("force"),
    isSilent: has("silent"),
    isVerbose: has("verbose"),
    isJson: has("json"),
  };
}

/** The command line, read and checked. */

import { AUTO, findEncoding, hasBom, isSingleByte, unitBytes } from "../core/encodings.ts";
import { type Settings, settingsOf } from "../core/settings.ts";
import { MIXED_TEXT, REPLACE, ROUND_TRIP, SKIP } from "../generated/abi.ts";
import { aliases } from "../generated/names.ts";
import { UTF7_IMAP, UTF8 } from "../generated/rows.ts";
import { inert, usageFailure } from "./failure.ts";
import { type OptionSpec, splitOptions } from "./options.ts";
import { expandWildcards } from "./paths.ts";

export const HELP = `Usage: zutf [OPTION]... [FILE]...          convert between encodings
       zutf check [-f NAME] [--json] FILE...  validate; --all lists every problem,
                                              and -t NAME adds what that lacks
       zutf detect [--json] FILE...           name each file's encoding

With no FILE, or when FILE is -, read standard input.

  -f, --from-code NAME   the input's encoding (default: detect it)
      --fallback NAME    the encoding of input that is in no Unicode one;
                         "guess" asks the package jschardet
      --mixed NAME       the input is UTF-8, with other bytes in this code page
  -t, --to-code NAME     the output's encoding (default: UTF-8); NAME//TRANSLIT
                         spells out the characters that it lacks
  -o, --output FILE      write to FILE, only if all goes well; it may be an input
  -i, --in-place         convert each FILE on its own, where it needs a change
  -r, --recursive        take the text files under each FILE that is a folder
      --dry-run          write nothing, and say what would happen to each file
      --newline lf|crlf  convert line ends too
      --force            replace an input even if it does not look like text,
                         if -f or --fallback looks wrong for it, or on a guess
  -c, --skip-invalid     leave out bad and unmappable text, like NAME//IGNORE
      --replace          write U+FFFD, or ? if the target lacks it, in its place
      --round-trip       a character that would read back as another is unmappable
      --bom MODE         keep, strip or add a byte order mark
  -s, --silent           print no warnings, counts, progress or summary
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
  mixed: { takesValue: true },
  force: {},
  replace: {},
  bom: { takesValue: true },
  json: {},
  recursive: { short: "r" },
  "dry-run": {},
  newline: { takesValue: true },
  all: {},
  "round-trip": {},
} satisfies Record<string, OptionSpec>;

const ALLOWED = {
  convert: Object.keys(OPTIONS).filter((name) => name !== "json" && name !== "all"),
  check: ["from-code", "to-code", "fallback", "mixed", "json", "silent", "recursive", "all", "round-trip"],
  detect: ["fallback", "json", "silent", "recursive"],
};

export interface Request {
  command: keyof typeof ALLOWED;
  files: string[];
  /** Either may be `UTF16` or `UTF32`, and `from` may be `AUTO`. */
  from: number;
  to: number;
  output?: string;
  /** For errors and a named fallback. */
  settings: Settings;
  guesses: boolean;
  bom?: "keep" | "strip" | "add";
  transliterates: boolean;
  newline?: "lf" | "crlf";
  isTargetNamed: boolean;
  listsAll: boolean;
  isRecursive: boolean;
  isDryRun: boolean;
  isInPlace: boolean;
  isForced: boolean;
  isSilent: boolean;
  isVerbose: boolean;
  isJson: boolean;
}

/** One line for each encoding, with its aliases. */
export function encodingList(): string {
  const lines = Object.entries(aliases()).map(([name, lists]) =>
    [...new Set(`${name} ${lists.join(" ")}`.match(/\S+/g))].join(" "),
  );
  return `${lines.join("\n").toUpperCase()}\n`;
}

/** Reads a name such as `utf-8//IGNORE`. */
function parseName(text: string, option: string): { id: number; suffixes: string[] } {
  const [name, ...rest] = text.split(/\/\/|,(?!swaplfnl)/i);
  const suffixes = rest.filter(Boolean).map((suffix) => suffix.toUpperCase());
  const unknown = suffixes.find((suffix) => suffix !== "IGNORE" && suffix !== "TRANSLIT");
  if (unknown !== undefined)
    throw usageFailure(`${option}: //${inert(unknown)} is not supported; there are //IGNORE and //TRANSLIT`);
  // To iconv, no name means the locale's encoding.
  const id = findEncoding(name || (option === "-t" ? "utf-8" : option === "-f" ? "auto" : ""));
  if (id === undefined || (id === AUTO && option !== "-f"))
    throw usageFailure(`${option}: unknown encoding "${inert(name)}"; 'zutf -l' lists the known ones`);
  return { id, suffixes };
}

function namedFallback(name: string | undefined, from: number): number | undefined {
  if (name !== undefined && from !== AUTO) throw usageFailure("--fallback cannot go with an encoding named by -f");
  if (name === undefined || name === "guess") return undefined;
  const { id } = parseName(name, "--fallback");
  if (unitBytes(id) > 1) throw usageFailure("--fallback cannot be UTF-16 or UTF-32, which are detected");
  return id;
}

function mixedPage(name: string, from: number): number {
  const { id } = parseName(name, "--mixed");
  if (!isSingleByte(id)) throw usageFailure("--mixed needs a single-byte encoding");
  if (from !== AUTO && from !== UTF8) throw usageFailure("--mixed is for UTF-8, and cannot go with another -f");
  return id;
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
  const { bom, output, newline } = values;
  const files = operands.length > 0 ? expandWildcards(operands) : [has("recursive") ? "." : "-"];
  if (has("recursive") && has("in-place") && operands.length === 0)
    throw usageFailure("-r with -i needs the name of a folder");
  if (newline !== undefined && newline !== "lf" && newline !== "crlf")
    throw usageFailure(`--newline must be lf or crlf, not "${inert(newline)}"`);
  if (newline && to.id === UTF7_IMAP) throw usageFailure("--newline cannot go with utf-7-imap, which has no lines");
  if (command === "check" && to.suffixes.length > 0) throw usageFailure("'zutf check' takes a plain name for -t");
  if (skips && has("replace")) throw usageFailure("--replace cannot go with -c or //IGNORE");
  if (has("mixed") && (skips || has("replace") || has("fallback")))
    throw usageFailure("--mixed cannot go with --fallback, --replace, -c or //IGNORE");
  if (output === "") throw usageFailure("-o needs a file name");
  if (has("in-place") && (has("output") || files.includes("-")))
    throw usageFailure("-i needs the names of files, and cannot go with -o");
  if (bom !== undefined && bom !== "keep" && bom !== "strip" && bom !== "add")
    throw usageFailure(`--bom must be keep, strip or add, not "${inert(bom)}"`);
  if (bom === "add" && !hasBom(to.id)) throw usageFailure("--bom add needs a Unicode encoding for -t");
  return {
    command,
    files,
    from: from.id,
    to: to.id,
    output: output === "-" ? undefined : output,
    settings: settingsOf(
      (has("round-trip") ? ROUND_TRIP : 0) | (has("mixed") ? MIXED_TEXT : skips ? SKIP : has("replace") ? REPLACE : 0),
      has("mixed") ? mixedPage(values.mixed ?? "", from.id) : namedFallback(values.fallback, from.id),
    ),
    guesses: values.fallback === "guess",
    bom,
    transliterates: to.suffixes.includes("TRANSLIT") && !hasBom(to.id),
    newline,
    isTargetNamed: has("to-code"),
    listsAll: has("all"),
    isRecursive: has("recursive"),
    isDryRun: has("dry-run"),
    isInPlace: has("in-place"),
    isForced: has("force"),
    isSilent: has("silent"),
    isVerbose: has("verbose"),
    isJson: has("json"),
  };
}

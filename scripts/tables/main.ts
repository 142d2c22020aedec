/** Writes all that follows from the list of encodings and their data; with `--check`, fails if any is stale. It runs under Deno. */

import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import iconvLite from "iconv-lite";
import { codePagesText } from "./code_pages.ts";
import { doubleByteFiles } from "./double_byte.ts";
import { keptAnswers } from "./glibc.ts";
import { iconvLiteText } from "./iconv_lite.ts";
import { LAST_EARLY_PAGE, NOT_PAGES, PAGES } from "./pages.ts";

const pageNames = PAGES.map(({ name }) => name);
const earlyPages = pageNames.indexOf(LAST_EARLY_PAGE) + 1;
const laterNames = [...NOT_PAGES, ...pageNames.slice(earlyPages)];

/** As in `windows1252`, `iso8859_2` and `koi8_r`. */
const tagOf = (name: string): string => name.replace(/(?<=[a-z])-(?=\d)/g, "").replaceAll("-", "_");

/** The file, with the lines between those that have `Generated from here` and `to here` replaced. */
function withRegion(path: string, lines: string[]): [string, string] {
  const region = /(Generated from here.*\n)[\s\S]*?(.*Generated to here)/;
  return [path, readFileSync(path, "utf8").replace(region, (_, start, end) => `${start}${lines.join("\n")}\n${end}`)];
}

/** What iconv-lite calls the page, but for the forms that `src/core/names.ts` derives. */
function aliasesOf({ name, aliases = "" }: (typeof PAGES)[number]): string {
  iconvLite.encodingExists("ascii");
  const { encodings } = iconvLite as unknown as { encodings: Record<string, unknown> };
  const codecOf = (key: string): string => (typeof encodings[key] === "string" ? codecOf(encodings[key]) : key);
  const key = name.replaceAll("-", "");
  const isDerived = (other: string): boolean =>
    other === key || /286\d\d$/.test(other) || other.replace(/^(cs)?(ibm)?/, "cp") === key;
  const others = Object.keys(encodings).filter((other) => codecOf(other) === key && !isDerived(other));
  return [aliases, ...others].join(" ").trim();
}

const named = PAGES.slice(earlyPages)
  .map((page) => [page.name, aliasesOf(page)])
  .filter(([, aliases]) => aliases);
const files: [string, string | Uint8Array][] = [
  ["zig/core/code_pages.zig", codePagesText()],
  keptAnswers(),
  ...doubleByteFiles(),
  ["src/iconv/data.ts", iconvLiteText()],
  withRegion(
    "zig/core/encoding.zig",
    [...pageNames.slice(1, earlyPages), ...laterNames].map((name) => `    ${tagOf(name)},`),
  ),
  withRegion(
    "zig/zutf.h",
    laterNames.slice(NOT_PAGES.length).map((name) => `  ZUTF_${tagOf(name).toUpperCase()},`),
  ),
  withRegion(
    "src/core/names.ts",
    named.map(([name, aliases]) => `    ${name.includes("-") ? `"${name}"` : name}: ["", "${aliases}"],`),
  ),
];

for (const [path, content] of files) {
  if (!process.argv.includes("--check")) writeFileSync(path, content);
  else if (!existsSync(path) || !readFileSync(path).equals(Buffer.from(content))) {
    console.error(`${path} is stale: run \`npm run generate\``);
    process.exit(1);
  }
}

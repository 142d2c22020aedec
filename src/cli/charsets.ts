/** iconv's names for the encodings. */

import { ASCII, LATIN1, UTF8, UTF16BE, UTF16LE, UTF32BE, UTF32LE, WINDOWS1252 } from "../core/abi.ts";
import { AUTO } from "../core/encodings.ts";
import { inert, usageFailure } from "./failure.ts";

export interface Charset {
  id: number;
  /**
   * Set for `UTF-16` and `UTF-32`, which name no byte order. As in glibc, they are written
   * little-endian after a BOM, and read as that unless a BOM says otherwise.
   */
  bigEndianId?: number;
}

const CHARSETS: [string, Charset][] = [
  ["UTF-8 UTF8", { id: UTF8 }],
  ["UTF-16 UTF16", { id: UTF16LE, bigEndianId: UTF16BE }],
  ["UTF-16LE UTF16LE", { id: UTF16LE }],
  ["UTF-16BE UTF16BE", { id: UTF16BE }],
  ["UTF-32 UTF32", { id: UTF32LE, bigEndianId: UTF32BE }],
  ["UTF-32LE UTF32LE UCS-4LE", { id: UTF32LE }],
  ["UTF-32BE UTF32BE UCS-4BE UCS-4", { id: UTF32BE }],
  ["ISO-8859-1 ISO_8859-1 ISO8859-1 ISO_8859-1:1987 LATIN1 L1 ISO-IR-100 CP819 IBM819 CSISOLATIN1", { id: LATIN1 }],
  ["WINDOWS-1252 CP1252 MS-ANSI", { id: WINDOWS1252 }],
  ["ASCII US-ASCII US ANSI_X3.4-1968 ISO646-US CP367 IBM367 CSASCII", { id: ASCII }],
];

/** One line for each encoding, with its aliases. */
export const CHARSET_LIST: string = CHARSETS.map(([names]) => `${names}\n`).join("");

function key(name: string): string {
  return name.toUpperCase().replace(/[-_]/g, "");
}

/** Reads a name such as `utf-8//IGNORE`. */
export function parseCharset(text: string, option: "-f" | "-t"): { charset: Charset; ignores: boolean } {
  const [name, ...suffixes] = text.split(/\/\/|,/);
  const unknown = suffixes.find((suffix) => suffix !== "" && suffix.toUpperCase() !== "IGNORE");
  if (unknown !== undefined)
    throw usageFailure(`${option}: //${inert(unknown)} is not supported; use //IGNORE or --replace`);
  const isAuto = option === "-f" && key(name) === "AUTO";
  const charset = isAuto
    ? { id: AUTO }
    : CHARSETS.find(([names]) => names.split(" ").map(key).includes(key(name)))?.[1];
  if (!charset) throw usageFailure(`${option}: unknown encoding "${inert(name)}"; 'zutf -l' lists the known ones`);
  return { charset, ignores: suffixes.some((suffix) => suffix !== "") };
}

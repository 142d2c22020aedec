/** The Encoding Standard's labels for the encodings that zutf implements. */

import { UTF8, UTF16BE, UTF16LE, WINDOWS1252 } from "../core/abi.ts";

const LABELS: [number, string][] = [
  [UTF8, "unicode-1-1-utf-8 unicode11utf8 unicode20utf8 utf-8 utf8 x-unicode20utf8"],
  [UTF16LE, "csunicode iso-10646-ucs-2 ucs-2 unicode unicodefeff utf-16 utf-16le"],
  [UTF16BE, "unicodefffe utf-16be"],
  [WINDOWS1252, "ansi_x3.4-1968 ascii cp1252 cp819 csisolatin1 ibm819 iso-8859-1 iso-ir-100 iso8859-1 iso88591"],
  [WINDOWS1252, "iso_8859-1 iso_8859-1:1987 l1 latin1 us-ascii windows-1252 x-cp1252"],
];

const BY_LABEL = new Map(
  LABELS.flatMap(([id, labels]) => labels.split(" ").map((label): [string, number] => [label, id])),
);

/** Trims ASCII white space and folds ASCII letters, and no others. Undefined if it cannot be a label. */
export function normalizeLabel(label: string): string | undefined {
  return /^[\t\n\f\r ]*([!-~]+)[\t\n\f\r ]*$/.exec(label)?.[1].toLowerCase();
}

export function encodingOfLabel(normalized: string): number | undefined {
  return BY_LABEL.get(normalized);
}

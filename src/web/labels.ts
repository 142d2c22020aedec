/** The Encoding Standard's meanings of the labels. */

import { idOf } from "../core/encodings.ts";
import { aliases } from "../core/names.ts";

/** Where the standard reads a name as another encoding, or as none. */
const MEANINGS: Record<string, string> = {
  "utf-16": "utf-16le",
  ascii: "windows-1252",
  latin1: "windows-1252",
  "iso-8859-9": "windows-1254",
  "iso-8859-11": "windows-874",
  "tis-620": "windows-874",
  "koi8-ru": "koi8-u",
  "big5-hkscs": "big5",
};
/** The same bytes as `iso-8859-8`, under a name of their own. */
const LOGICAL_HEBREW = ["csiso88598i", "iso-8859-8-i", "logical"];

/** Trims ASCII white space and folds ASCII letters, and no others. Undefined if it cannot be a label. */
export function normalizeLabel(label: string): string | undefined {
  return /^[\t\n\f\r ]*([!-~]+)[\t\n\f\r ]*$/.exec(label)?.[1].toLowerCase();
}

let byLabel: Map<string, string> | undefined;

function tableOfLabels(): Map<string, string> {
  return new Map(
    Object.entries(aliases()).flatMap(([canonical, [labels]]) =>
      labels.split(" ").map((label): [string, string] => [label, MEANINGS[canonical] ?? canonical]),
    ),
  );
}

/** The standard's name for what a label means, as it is written. */
export function nameOfLabel(label: string): string | undefined {
  return label === "" ? undefined : (encodingOfLabel(label) ?? encodingOfLabel(normalizeLabel(label) ?? " "))?.name;
}

export function encodingOfLabel(normalized: string): { id: number; name: string } | undefined {
  if (normalized === "utf-8") return { id: idOf(normalized), name: normalized };
  byLabel ??= tableOfLabels();
  const name = byLabel.get(normalized);
  return name === undefined
    ? undefined
    : { id: idOf(name), name: LOGICAL_HEBREW.includes(normalized) ? "iso-8859-8-i" : name };
}

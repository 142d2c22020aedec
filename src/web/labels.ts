/** The Encoding Standard's meanings of the labels. */

import { idOf } from "../core/encodings.ts";
import { remembering } from "../core/remembering.ts";
import { aliases } from "../generated/names.ts";
import { UTF8 } from "../generated/rows.ts";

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
function normalizeLabel(label: string): string | undefined {
  return /^[\t\n\f\r ]*([!-~]+)[\t\n\f\r ]*$/.exec(label)?.[1].toLowerCase();
}

interface Labelled {
  readonly id: number;
  readonly name: string;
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
export const nameOfLabel = (label: string): string | undefined => encodingOfLabel(label)?.name;

export const encodingOfLabel = remembering((given): Labelled | undefined => {
  const label = normalizeLabel(given);
  // A program that has only UTF-8 never lists the others.
  if (label === undefined || label === "utf-8") return label && { id: UTF8, name: label };
  byLabel ??= tableOfLabels();
  const name = byLabel.get(label);
  return name === undefined
    ? undefined
    : { id: idOf(name), name: LOGICAL_HEBREW.includes(label) ? "iso-8859-8-i" : name };
});

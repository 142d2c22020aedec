/** The lists of `docs/encodings.md`. */

import { packOf } from "./packs.ts";
import { type Facts, factsOf, keyOf, type Row, words } from "./row.ts";

/** A row is in the first group that it fits. */
const GROUPS: [title: string, fits: (facts: Facts) => boolean][] = [
  ["Forms of Unicode", ({ hasBom }) => hasBom],
  ["Multi-byte, with state", ({ hasState }) => hasState],
  ["Multi-byte, without state", ({ isSingleByte }) => !isSingleByte],
  ["Single-byte, with ASCII", ({ extendsAscii }) => extendsAscii],
  ["Single-byte EBCDIC", ({ isEbcdic }) => isEbcdic],
  ["Other single-byte pages", () => true],
];

const MARKS = ["", "†", "‡"];
const shown = (row: Row): string => `\`${row.name}\`${MARKS[packOf(row)]}`;

/** Those that people meet: not the registries' own, and not a second way to write one. */
function usualNames(row: Row): string[] {
  const seen = new Set([keyOf(row.name)]);
  return [...words(row.labels), ...words(row.aliases)].filter(
    (name) => !/^(cs|osf|iso-?ir)|[:/]/.test(name) && !seen.has(keyOf(name)) && seen.add(keyOf(name)),
  );
}

export function encodingLists(rows: Row[]): string[] {
  const sorted = rows.toSorted((first, second) => first.name.localeCompare(second.name, "en", { numeric: true }));
  const groups = Map.groupBy(sorted, (row) => GROUPS.find(([, fits]) => fits(factsOf(row)))?.[0]);
  return GROUPS.flatMap(([title]) => {
    const { plain = [], named = [] } = Object.groupBy(groups.get(title) ?? [], (row) =>
      usualNames(row).length > 0 ? "named" : "plain",
    );
    const items = named.map(
      (row) =>
        `- ${shown(row)}: ${usualNames(row)
          .map((name) => name.replaceAll("_", "\\_"))
          .join(", ")}`,
    );
    return ["", `### ${title}`, "", ...items, ...(plain.length > 0 ? [`- ${plain.map(shown).join(", ")}`] : [])];
  }).concat("");
}

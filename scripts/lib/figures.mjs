/** Copies what the benchmark has published to the tables of a page. */

import { readFileSync, writeFileSync } from "node:fs";

/** @param {string[][]} rows The header comes first. */
export function markdownTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const all = [rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)];
  return all.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`).join("");
}

/**
 * A table follows a comment such as `<!-- figures: grid -->`. Its rows and columns say which figures it wants.
 * @param {string} page
 * @param {string} published A line of JSON for each figure.
 */
export function writeFigures(page, published) {
  const figures = (readFileSync(published, "utf8").match(/.+/g) ?? []).map((line) => JSON.parse(line));
  const tables = /(<!-- figures: (\S+) -->\n\n)((?:\|.*\n)+)/g;
  const text = readFileSync(page, "utf8").replace(tables, (_, comment, name, /** @type {string} */ table) => {
    const [header, , ...rows] = table
      .trimEnd()
      .split("\n")
      .map((line) =>
        line
          .slice(1, -1)
          .split("|")
          .map((cell) => cell.trim()),
      );
    for (const [owner, label, column, figure] of figures) {
      const row = rows.find(([first]) => first === label);
      if (owner === name && row && header.includes(column)) row[header.indexOf(column)] = figure;
    }
    return comment + markdownTable([header, ...rows]);
  });
  writeFileSync(page, text);
}

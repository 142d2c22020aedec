/** Real text in many languages, from the system's gettext catalogues. */

import { existsSync, readdirSync, readFileSync } from "node:fs";

export const LOCALES = "/usr/share/locale";

/** A language's translated lines. */
export function linesOf(language: string): string[] {
  const folder = `${LOCALES}/${language}/LC_MESSAGES`;
  return (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    const file = readFileSync(`${folder}/${name}`);
    if (name.startsWith("iso") || file.readUInt32LE(0) !== 0x950412de) return [];
    return Array.from({ length: file.readUInt32LE(8) }, (_, index) => {
      const [length, start] = [0, 4].map((field) => file.readUInt32LE(file.readUInt32LE(16) + 8 * index + field));
      return file.toString("utf8", start, start + length).split(/[\n\0]/);
    }).flat();
  });
}

/** Up to 100,000 units; empty if the system has too little. */
export function translatedText(language: string): string {
  const lines = linesOf(language).filter((line) => /[^\0-\x7f]/.test(line) && !line.includes("\ufffd"));
  return lines.length < 100 ? "" : lines.join("\n").slice(0, 100_000).toWellFormed();
}

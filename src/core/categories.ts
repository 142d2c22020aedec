/**
 * Unicode's general categories. An engine builds the set of each `\p` in a literal as it parses, which slows importing.
 */

const patterns: Record<string, RegExp> = {};

export function category(name: "C" | "L" | "Ll" | "Lu" | "M" | "Mn" | "Z"): RegExp {
  patterns[name] ??= new RegExp(`\\p{${name}}`, "u");
  return patterns[name];
}

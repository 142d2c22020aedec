/** Calls and their results as data, which can be lengthened, made and printed. */

import { Buffer } from "node:buffer";
import { CALLS, isSame } from "./calls.mjs";

class Call {
  constructor(
    readonly name: string,
    readonly args: unknown[],
  ) {}
}

export const call = (name: string, ...args: unknown[]) => new Call(name, args);

const isSequence = (value) => typeof value === "string" || value instanceof Uint8Array;

function mapped(value, change) {
  if (Array.isArray(value)) return value.map(change);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, change(each, key)]));
}

/**
 * `a` belongs to a text that repeats a unit, and `b` to the same with one more. Gives what belongs to it with `count`
 * more: numbers grow evenly, and strings and bytes repeat what `b` has gained. So a long text costs the reference nothing.
 */
export function lengthened(a, b, count: number) {
  if (typeof a === "number") return a === b ? a : a + count * (b - a);
  if (isSequence(a) && !isSame(a, b)) {
    let at = 0;
    while (at < a.length && a[at] === b[at]) at++;
    const end = at + b.length - a.length;
    if (end <= at || !isSame(a.slice(at), b.slice(end))) throw new Error(`no period: ${shown(a)}, ${shown(b)}`);
    return call("long", a.slice(0, at), b.slice(at, end), count, a.slice(at));
  }
  if (a instanceof Call) return new Call(a.name, lengthened(a.args, b.args, count));
  if (typeof a !== "object" || a === null || isSequence(a)) return a;
  return mapped(a, (each, key) => lengthened(each, b[key], count));
}

/** `made` keeps the long values, which most calls on one text share. */
export function evaluated(value, made: Map<string, unknown>) {
  if (typeof value !== "object" || value === null || isSequence(value)) return value;
  if (!(value instanceof Call)) return mapped(value, (each) => evaluated(each, made));
  if (value.name !== "long") return CALLS[value.name](...evaluated(value.args, made));
  const key = shown(value);
  if (!made.has(key)) made.set(key, CALLS.long(...value.args));
  return made.get(key);
}

/** As JavaScript, in which the names are those of `CALLS`. */
export function shown(value): string {
  if (value instanceof Call) return `${value.name}(${value.args.map(shown).join(", ")})`;
  if (value instanceof Uint8Array) return `hex("${Buffer.from(value).toString("hex")}")`;
  if (Array.isArray(value)) return `[${value.map(shown).join(", ")}]`;
  if (typeof value === "string")
    return JSON.stringify(value).replace(/[\p{M}\p{C}]/gu, (hidden) => `\\u{${hidden.codePointAt(0).toString(16)}}`);
  if (typeof value !== "object" || value === null) return String(value);
  const fields = Object.entries(value).map(([key, each]) => `${key}: ${shown(each)}`);
  return `{ ${fields.join(", ")} }`;
}

/** Splits a command line as GNU getopt does: bundled letters, `--name=value`, and any clear abbreviation. */

import { inert, usageFailure } from "./failure.ts";

export interface OptionSpec {
  short?: string;
  takesValue?: true;
}

export function splitOptions<Name extends string>(
  args: string[],
  specs: Record<Name, OptionSpec>,
): { values: Partial<Record<Name, string>>; operands: string[] } {
  const names = Object.keys(specs) as Name[];
  const values: Partial<Record<Name, string>> = {};
  const operands: string[] = [];
  let next = 0;

  function take(name: Name, typed: string, attached: string | undefined): void {
    if (!specs[name].takesValue && attached !== undefined) throw usageFailure(`${inert(typed)} takes no value`);
    values[name] = specs[name].takesValue ? (attached ?? args[next++]) : "";
    if (values[name] === undefined) throw usageFailure(`${inert(typed)} needs a value`);
  }

  function takeLong(arg: string): void {
    const [, typed, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const matches = names.filter((name) => `--${name}`.startsWith(typed));
    // iconv's own options come first, so that `--f` and `--s` mean what they do there.
    if (matches.length === 0 || typed === "--") throw usageFailure(`unknown option '${inert(typed)}'`);
    take(matches.find((name) => `--${name}` === typed) ?? matches[0], typed, attached);
  }

  function takeLetters(arg: string): void {
    for (let index = 1; index < arg.length; index++) {
      const name = names.find((each) => specs[each].short === arg[index]);
      if (name === undefined) throw usageFailure(`unknown option '-${inert(arg[index])}'`);
      take(name, `-${arg[index]}`, (specs[name].takesValue && arg.slice(index + 1)) || undefined);
      if (specs[name].takesValue) return;
    }
  }

  while (next < args.length) {
    const arg = args[next++];
    if (arg === "--") return { values, operands: operands.concat(args.slice(next)) };
    if (arg.startsWith("--")) takeLong(arg);
    else if (arg.startsWith("-") && arg !== "-") takeLetters(arg);
    else operands.push(arg);
  }
  return { values, operands };
}

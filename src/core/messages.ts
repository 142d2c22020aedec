/** Errors about arguments. Each names the argument, and none runs the caller's code to describe it. */

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return ArrayBuffer.isView(value) ? "another kind of view" : "another kind of object";
}

/** Gives an error the `code` that Node.js and Bun have for its kind. */
export function withCode<Failure extends Error>(error: Failure, code: string): Failure {
  return Object.assign(error, { code });
}

export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return withCode(new TypeError(`${name} must be ${expected}, not ${describe(value)}`), "ERR_INVALID_ARG_TYPE");
}

export function requireText(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  return value;
}

export function wrongValue(name: string, expected: string, value: unknown): RangeError {
  return new RangeError(`${name} must be ${expected}, not ${describe(value)}`);
}

/** For an argument that must be one of a few strings. */
export function wrongChoice(name: string, choices: readonly string[], value: unknown): TypeError | RangeError {
  const expected = `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`;
  return (typeof value === "string" ? wrongValue : wrongType)(name, expected, value);
}

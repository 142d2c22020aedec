/** How the command fails, and how it prints text that it did not write. */

export const BAD_TEXT = 1;
/** Bad usage, or a file that cannot be read or written. */
export const TROUBLE = 2;

export class Failure extends Error {
  readonly exitCode: number;

  constructor(exitCode: number, message: string) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** The other inputs can still be converted. */
export class UnreadableInput extends Failure {}

export function usageFailure(problem: string): Failure {
  return new Failure(TROUBLE, `${problem}\nTry 'zutf --help'.`);
}

/** Escapes whatever could move a terminal's cursor or reorder its text. Valid inside JSON too. */
export function inert(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** For a step whose failure changes nothing that follows. Undefined if it fails. */
export function attempt<Answer>(step: () => Answer): Answer | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

export function errorCode(error: unknown): string | undefined {
  const { code, message = "" } = (error ?? {}) as { code?: string; message?: string };
  // Deno 2.2 has some codes only in the message.
  return code ?? /^E[A-Z]+(?=:)/.exec(message)?.[0];
}

const REASONS: Record<string, string> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EISDIR: "it is a directory",
  ENOTDIR: "part of the path is not a directory",
  ENOSPC: "no space left on device",
  EFBIG: "the file would pass its size limit",
  EDQUOT: "the disk quota is used up",
  EIO: "an input/output error",
  EBUSY: "another program is using it",
  EROFS: "the file system is read-only",
  ELOOP: "too many levels of symbolic links",
};

export function fileFailure(action: "read" | "write", name: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  const isMisnamed = errorCode(error) === "ENOENT" && name.includes("\ufffd");
  const reason = isMisnamed
    ? "the name is not UTF-8; on Node.js or Bun, -r reaches it from a folder above"
    : (REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error)));
  return new (action === "read" ? UnreadableInput : Failure)(
    TROUBLE,
    `cannot ${action} ${inert(name)}: ${inert(reason)}`,
  );
}

function failingAs(action: "read" | "write") {
  return <Answer>(name: string, step: () => Answer): Answer => {
    try {
      return step();
    } catch (error) {
      throw fileFailure(action, name, error);
    }
  };
}

/** Each runs a step, and names the file if it fails. */
export const [reading, writing] = [failingAs("read"), failingAs("write")];

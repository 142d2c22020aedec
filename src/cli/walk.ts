/** `-r`: the text files under some folders. */

import { REPLACING, STRICT } from "../core/options.ts";
import { UTF8 } from "../core/rows.ts";
import { decodeWhole } from "../strings/decoding.ts";
import type { Request } from "./arguments.ts";
import { Failure, UnreadableInput } from "./failure.ts";
import { Input } from "./input.ts";
import { Progress } from "./progress.ts";
import { scan } from "./scan.ts";
import * as system from "./system.ts";

const TOOLS_FOLDERS = [".git", ".svn", ".hg", ".bzr", "CVS", "node_modules"];
/** Any but tab, the line ends, form feed and escape; and Ctrl-Z only if more follows. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for.
const CONTROL = /[\0-\x08\v\x0e-\x19\x1c-\x1f\x7f-\x9f]|\x1a./s;

/** The files to work on, and those that were passed over, each with the reason. */
export interface Listing {
  files: string[];
  passedOver: [path: string, reason: string][];
}

/** Ends the reading early. */
class NotText extends Error {}

/** Reads all of a file as the job will, but on past bad text, which it is for the job to report. */
async function whyNotText(
  { from, settings, guesses }: Request,
  path: string,
  progress: Progress,
): Promise<string | undefined> {
  let [last, hasSpace] = ["", false];
  function write(bytes: Uint8Array, encoding = UTF8): void {
    const text = decodeWhole(encoding, REPLACING, bytes);
    const code = CONTROL.exec(last === "\x1a" ? last + text : text)?.[0].charCodeAt(0);
    if (code !== undefined)
      throw new NotText(`it has the control character U+${code.toString(16).toUpperCase().padStart(4, "0")}`);
    hasSpace ||= /[ \n\r]/.test(text);
    last = text.slice(-1);
  }
  const input = await Input.open(path);
  try {
    const errors = settings.errors === "fallback" ? "fallback" : "replace";
    const job = {
      input,
      from,
      to: UTF8,
      settings: { ...STRICT, fallback: settings.fallback, errors } as const,
      guesses,
      progress,
    };
    const verdict = await scan({
      ...job,
      write: (bytes) => write(bytes),
      endsLinesAtNl: true,
      isLenient: true,
      isForced: true,
    });
    if (verdict.notText) return verdict.notText;
    if (verdict.refusal) write(verdict.refusal.unread, verdict.refusal.encoding);
    return hasSpace || verdict.bomLength > 0 ? undefined : (verdict.problem?.message ?? "it has no line end or space");
  } catch (error) {
    if (error instanceof NotText) return error.message;
    throw error;
  } finally {
    progress.clear();
    input.close();
  }
}

/**
 * What was named on the command line is never passed over. What cannot be read is listed, and so reported in its turn.
 */
export async function walk(request: Request): Promise<Listing> {
  const listing: Listing = { files: [], passedOver: [] };
  const progress = new Progress(() => !request.isSilent);

  async function reasonAgainst(path: string, name: string): Promise<string | undefined> {
    const stats = system.stat(path, false);
    if (TOOLS_FOLDERS.includes(name)) return "it belongs to git, npm or the like";
    if (name.startsWith(".zutf-")) return "it is a temporary file of zutf's";
    if (stats?.isLink) return "it is a link";
    if (!stats || stats.isFolder) return undefined;
    return stats.isFile ? whyNotText(request, path, progress) : "it is not a regular file";
  }

  async function visit(path: string, name?: string): Promise<void> {
    const prefix = (system.isWindows ? /[\\/]$/ : /\/$/).test(path) ? path : `${path}/`;
    let names: string[] = [];
    try {
      const reason = name === undefined ? undefined : await reasonAgainst(path, name);
      if (reason) listing.passedOver.push([path, reason]);
      else if (path === "-" || !system.stat(path, true)?.isFolder) listing.files.push(path);
      else names = system.list(path).sort();
    } catch (error) {
      if (error instanceof Failure && !(error instanceof UnreadableInput)) throw error;
      listing.files.push(path);
    }
    for (const each of names) await visit(prefix + each, each);
  }
  for (const path of request.files) await visit(path);
  return listing;
}

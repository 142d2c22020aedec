/** `-r`: the text files under some folders. */

import { wholeText } from "../api/whole.ts";
import { lenient, REPLACING } from "../core/settings.ts";
import { REPLACE, SKIP } from "../generated/abi.ts";
import { UTF8 } from "../generated/rows.ts";
import type { Request } from "./arguments.ts";
import { attempt, UnreadableInput } from "./failure.ts";
import { Input } from "./input.ts";
import { ANY_CONTROL, mayBeRandom, SHORT_BYTES } from "./not_text.ts";
import { Progress } from "./progress.ts";
import { scan } from "./scan.ts";
import * as system from "./system.ts";

const TOOLS_FOLDERS = [".git", ".svn", ".hg", ".bzr", "CVS", "node_modules"];

/** The files to work on, and those that were passed over, each with the reason. */
export interface Listing {
  files: string[];
  passedOver: [path: string, reason: string][];
}

/** Ends the reading early. */
class NotText extends Error {}

/** Reads all of a file as the job will, but on past bad text, which it is for the job to report. */
async function whyNotText(request: Request, path: string, progress: Progress): Promise<string | undefined> {
  let [opening, last, hasSpace] = ["", "", false];
  function see(text: string): void {
    const code = ANY_CONTROL.exec(last === "\x1a" ? last + text : text)?.[0].charCodeAt(0);
    if (code !== undefined)
      throw new NotText(`it has the control character U+${code.toString(16).toUpperCase().padStart(4, "0")}`);
    hasSpace ||= /[ \n\r]/.test(text);
    opening += text.slice(0, SHORT_BYTES - opening.length);
    last = text.slice(-1);
  }
  const write = (bytes: Uint8Array): void => see(wholeText(UTF8, REPLACING, bytes));
  const settings = lenient(request.settings);
  const job = { ...request, to: UTF8, settings, write, endsLinesAtNl: true, isLenient: true, isForced: true };
  const input = await Input.open(path);
  try {
    const { notText, refusal, problem, bomLength } = await scan({ ...job, input, progress });
    if (refusal && !notText) see(wholeText(refusal.encoding, REPLACING, refusal.unread));
    if (notText || bomLength > 0) return notText;
    if (!hasSpace) return problem?.message ?? "it has no line end or space";
    // Text in another encoding reads like noise too. A job that stops at bad text reports it, and changes nothing.
    if (opening.includes("\ufffd") && !(request.settings.flags & (REPLACE | SKIP))) return undefined;
    return mayBeRandom(opening, input.stats?.size ?? 0) ? "it is short, and reads like random bytes" : undefined;
  } catch (error) {
    if (error instanceof NotText) return error.message;
    throw error;
  } finally {
    progress.clear();
    input.close();
  }
}

function unlessUnreadable(error: unknown): void {
  if (!(error instanceof UnreadableInput)) throw error;
}

/**
 * What was named on the command line is never passed over. What cannot be read is listed, and so reported in its turn.
 */
export async function walk(request: Request): Promise<Listing> {
  const listing: Listing = { files: [], passedOver: [] };
  const progress = new Progress(() => !request.isSilent);

  async function reasonAgainst(path: string, name: string): Promise<string | undefined> {
    const stats = attempt(() => system.stat(path, false));
    if (TOOLS_FOLDERS.includes(name)) return "it belongs to git, npm or the like";
    if (name.startsWith(".zutf-")) return "it is a temporary file of zutf's";
    if (stats?.isLink) return "it is a link";
    if (!stats || stats.isFolder) return undefined;
    return stats.isFile ? whyNotText(request, path, progress) : "it is not a regular file";
  }

  async function visit(path: string, name?: string): Promise<void> {
    const prefix = (system.isWindows ? /[\\/]$/ : /\/$/).test(path) ? path : `${path}/`;
    const reason = name && (await reasonAgainst(path, name).catch(unlessUnreadable));
    if (reason) return void listing.passedOver.push([path, reason]);
    const names = path !== "-" && attempt(() => system.stat(path, true)?.isFolder && system.list(path).sort());
    if (!names) listing.files.push(path);
    else for (const each of names) await visit(prefix + each, each);
  }
  for (const path of request.files) await visit(path);
  return listing;
}

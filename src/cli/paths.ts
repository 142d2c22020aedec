/** The names of files: links, and what Windows means by some of them. */

import { attempt } from "./failure.ts";
import * as system from "./system.ts";

/** Where a path's last part begins. On Windows, `C:name` is in that drive's current folder. */
function nameStart(path: string): number {
  return (system.isWindows ? /^(.*[\\/]|[a-z]:)?/is : /^(.*\/)?/s).exec(path)?.[0].length ?? 0;
}

/** Undefined where it is of no use: it may not be UTF-8, or may pass through a folder that cannot be searched. */
function realPathOf(folder: string): string | undefined {
  const path = attempt(() => system.realPath(`${folder}.`));
  return path && !path.includes("\ufffd") && attempt(() => system.stat(path, true)) ? path : undefined;
}

/** The folder that holds `path`, with its separator, and the rest. The folder is its real path, or else as typed. */
export function split(path: string): [folder: string, name: string] {
  const cut = nameStart(path);
  const folder = realPathOf(path.slice(0, cut)) ?? `${path.slice(0, cut)}.`;
  return [nameStart(folder) === folder.length ? folder : folder + (system.isWindows ? "\\" : "/"), path.slice(cut)];
}

/** The end of a chain of symbolic links, which need not exist; undefined for an open descriptor or a kernel setting. */
export function followLinks(path: string): string | undefined {
  for (let target = path; ; ) {
    const [folder, name] = split(target);
    if (/^\/(dev\/fd|proc|sys)\//.test(folder)) return undefined;
    if (!system.stat(folder + name, false)?.isLink) return folder + name;
    const link = system.readLink(folder + name);
    target = (system.isWindows ? /^([a-z]:)?[\\/]/i : /^\//).test(link) ? link : folder + link;
  }
}

/** The same for two names of one file. Where the system gives no inode, only a symbolic link is seen through. */
export function identityOf(path: string): string | undefined {
  return system.stat(path, true)?.identity ?? followLinks(path);
}

/** Differs once a file has been written or replaced. */
export function versionOf(path: string): string {
  const stats = system.stat(path, true);
  return `${identityOf(path)} ${stats?.size} ${stats?.modified}`;
}

/** For a Windows device or named pipe, the form of its name that no runtime takes for a file's. */
export function devicePath(path: string): string | undefined {
  if (!system.isWindows) return undefined;
  if (/^[\\/]{2}\.[\\/](?![a-z]:[\\/])/i.test(path)) return path;
  const device = /(?:^|[\\/:])(nul|con|prn|aux|com[1-9]|lpt[1-9]|conin\$|conout\$):?$/i.exec(path);
  return device ? `\\\\.\\${device[1].toUpperCase()}` : undefined;
}

/** As in Windows's own commands, `*.*` also matches a name without a dot. */
function patternOf(wildcard: string): RegExp {
  const escaped = wildcard.replace(/[$()+.[\]^{|}]/g, "\\$&").replace(/\*+\\\.\*+$/, "*");
  return new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "isu");
}

function matchesOf(path: string): string[] {
  // The question mark in the prefix of a long path is no wildcard.
  const found = /^((?:[\\/]{2}\?[\\/])?[^*?]*?)((?<=^|[\\/:])[^\\/:]*[*?][^\\/]*)(.*)$/s.exec(path);
  if (!found || /^[\\/]{2}$/.test(found[1])) return isFileAt(path) ? [path] : [];
  const [, folder, wildcard, rest] = found;
  const pattern = patternOf(wildcard);
  const names = attempt(() => system.list(`${folder}.`).sort()) ?? [];
  return names.flatMap((name) => (pattern.test(name) ? matchesOf(folder + name + rest) : []));
}

/** One that cannot be described is there, and reading it will say what is wrong. */
const isFileAt = (path: string): boolean => attempt(() => system.stat(path, true)?.isFile === true) ?? true;

/** No Windows shell expands `*` and `?`, and no file there can have them. A pattern that matches nothing stays. */
export function expandWildcards(paths: string[]): string[] {
  if (!system.isWindows) return paths;
  return paths.flatMap((path) => {
    const matches = /[*?]/.test(path) ? matchesOf(path) : [];
    return matches.length > 0 ? matches : [path];
  });
}

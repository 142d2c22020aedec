/** Finds the native files for this machine, and explains what to do when that fails. */

declare const __filename: string;

export interface Host {
  /** As Node.js names them. */
  platform: string;
  arch: string;
  /** On Linux, where the runtime says. */
  libc?: "musl" | "glibc";
  /** Undefined where the variable is unset or may not be read. */
  environment(name: string): string | undefined;
  /** The path or URL of a package's file, as seen from the file `from`. */
  resolve(specifier: string, from: string): string;
  /** Copies that a compiled executable carries. */
  embedded?: string[];
}

export const BRIDGE_FILE = "zutf.node";

export function libraryFile({ platform }: Host): string {
  return platform === "darwin" ? "libzutf.dylib" : platform === "win32" ? "zutf.dll" : "libzutf.so";
}

/** Only these names show that this code is still in its package, and not in someone's bundle. */
const IN_PACKAGE = /([\\/])(?:entry\1[a-z]+\1zutf-core\.js|src\1runtime\1files\.ts)$/;

function pathOf(location: string, { platform }: Host): string {
  if (!location.startsWith("file:")) return location;
  const { hostname, pathname } = new URL(location);
  const path = decodeURIComponent(pathname);
  if (platform !== "win32") return path;
  return (hostname ? `//${hostname}${path}` : path.slice(1)).replaceAll("/", "\\");
}

/** The file that is running, as the engine knows it. */
function callSiteFile(): string {
  const hooks = Error as { prepareStackTrace?(error: Error, sites: { getFileName(): unknown }[]): unknown };
  const { prepareStackTrace } = hooks;
  hooks.prepareStackTrace = (_, sites) => sites[0]?.getFileName() ?? "";
  try {
    return `${new Error().stack}`;
  } finally {
    hooks.prepareStackTrace = prepareStackTrace;
  }
}

/** CommonJS has no `import.meta`, and loses `__filename` too when it is bundled into an ES module. */
function ownLocation(): string {
  return import.meta.url ?? (typeof __filename === "string" ? __filename : callSiteFile());
}

function packageRoot(host: Host): string | undefined {
  const own = pathOf(ownLocation(), host);
  // Code from a server has no files beside it.
  if (/^[a-z]+:\/\//.test(own)) return undefined;
  if (IN_PACKAGE.test(own)) return own.replace(IN_PACKAGE, "");
  try {
    return pathOf(host.resolve("zutf/package.json", own), host).slice(0, -"/package.json".length);
  } catch {
    return undefined;
  }
}

/** Folders of `prebuilt/`, as `build.zig` names them. */
function platformFolders({ platform, arch, libc }: Host): string[] {
  if (!["linux", "darwin", "win32"].includes(platform) || !["x64", "arm64"].includes(arch)) {
    throw new Error(
      `zutf has no prebuilt library for ${platform} on ${arch}, only for Linux, macOS and Windows on x64 and arm64. ` +
        "Build one with `zig build` in its repository, and set ZUTF_LIBRARY_DIR to the folder that holds it.",
    );
  }
  // glibc refuses musl's files at once, while musl would load glibc's.
  return platform === "linux"
    ? (libc ? [libc] : ["musl", "glibc"]).map((name) => `linux-${arch}-${name}`)
    : [`${platform}-${arch}`];
}

function candidates(file: string, host: Host): string[] {
  const separator = host.platform === "win32" ? "\\" : "/";
  const override = host.environment("ZUTF_LIBRARY_DIR");
  if (override) return [override + separator + file];
  if (host.embedded) return host.embedded;
  const [folders, root] = [platformFolders(host), packageRoot(host)];
  return root === undefined ? [] : folders.map((folder) => [root, "prebuilt", folder, file].join(separator));
}

function advice(failures: { path: string; error: Error & { code?: string } }[], host: Host): string {
  const refused = failures.filter(({ error }) => ["NotCapable", "PermissionDenied"].includes(error.name));
  if (refused.length > 0 && refused.length === failures.length) {
    const folder = host.environment("ZUTF_LIBRARY_DIR") || refused[0].path.replace(/([\\/][^\\/]*){2}$/, "");
    return `zutf needs Deno's permission to load it. Run with --allow-ffi, or --allow-ffi="${folder}".`;
  }
  if (failures.some(({ error }) => error.code === "ERR_DLOPEN_DISABLED"))
    return "Addons are forbidden: run with --allow-addons beside --permission, and without --no-addons.";
  const override = "ZUTF_LIBRARY_DIR to a copy of this platform's folder in zutf/prebuilt";
  if (host.environment("ZUTF_LIBRARY_DIR")) return `Unset or set ${override}.`;
  if (host.embedded)
    return `Give this program a temporary folder that it may write and run files in, or set ${override}.`;
  return `${failures.length > 0 ? "Install zutf again" : "Install zutf beside this bundle"}, or set ${override}.`;
}

/** Opens the first copy of `file` that loads: from the override, or else from the package alone. */
export function openNativeFile<Opened>(file: string, host: Host, open: (path: string) => Opened): Opened {
  const failures: { path: string; error: Error }[] = [];
  for (const path of candidates(file, host)) {
    try {
      return open(path);
    } catch (error) {
      failures.push({ path, error: error as Error });
    }
  }
  const tried = failures.map(({ path, error }) => `\n  ${path}: ${error.message}`).join("");
  throw new Error(`zutf could not load its native library, ${file}. ${advice(failures, host)}${tried}`, {
    cause: failures.at(-1)?.error,
  });
}

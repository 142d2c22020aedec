/** Finds the native files for this machine, and explains what to do when that fails. */

import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export interface Host {
  environment(name: string): string | undefined;
  isMusl(): boolean;
}

export const LIBRARY_FILE: string =
  { darwin: "libzutf.dylib", win32: "zutf.dll" }[process.platform as string] ?? "libzutf.so";
export const BRIDGE_FILE = "zutf.node";

/** A folder of `prebuilt/`, as `build.zig` names them; undefined where zutf has none. */
function platformFolder(platform: string, arch: string, isMusl: boolean): string | undefined {
  if (!["linux", "darwin", "win32"].includes(platform) || !["x64", "arm64"].includes(arch)) return undefined;
  return platform === "linux" ? `linux-${arch}-${isMusl ? "musl" : "glibc"}` : `${platform}-${arch}`;
}

function* packageRoots(): Generator<string> {
  yield new URL("../../../", import.meta.url).href;
  // A bundle lies elsewhere, but may still see the installed package.
  try {
    yield new URL(".", import.meta.resolve("zutf/package.json")).href;
  } catch {
    // It does not.
  }
}

function* folders(host: Host): Generator<string> {
  const override = host.environment("ZUTF_LIBRARY_DIR");
  if (override) {
    yield override;
    return;
  }
  if (!import.meta.url.startsWith("file:")) return;
  if (import.meta.url.endsWith(".ts")) {
    yield fileURLToPath(new URL("../../zig-out/lib", import.meta.url));
    return;
  }
  const platform = platformFolder(process.platform, process.arch, host.isMusl());
  if (platform === undefined) {
    throw new Error(
      `zutf has no prebuilt library for ${process.platform} on ${process.arch}, only for Linux, macOS and Windows on x64 and arm64. ` +
        "Build one with `zig build` in its repository, and set ZUTF_LIBRARY_DIR to the folder that holds it.",
    );
  }
  for (const root of packageRoots()) yield fileURLToPath(new URL(`prebuilt/${platform}`, root));
}

function advice(): string {
  if (import.meta.url.endsWith(".ts")) {
    return import.meta.url.includes("/node_modules/")
      ? "It was installed from git, and its build script has not run. Run `bun pm trust zutf`."
      : "Run `npm run build` in the zutf folder.";
  }
  return "Install zutf again. If this is a bundle, install zutf beside it, or set ZUTF_LIBRARY_DIR to a copy of this platform's folder in zutf/prebuilt.";
}

/** Opens the first copy of `file` that loads. `embedded` is a path to try before all others. */
export function openNativeFile<Opened>(
  file: string,
  host: Host,
  open: (path: string) => Opened,
  embedded?: string,
): Opened {
  const failures: { path: string; error: unknown }[] = [];
  for (const path of embedded ? [embedded] : [...new Set(folders(host))].map((folder) => join(folder, file))) {
    try {
      return open(path);
    } catch (error) {
      if (error instanceof Error && ["NotCapable", "PermissionDenied"].includes(error.name)) {
        throw new Error(
          `zutf needs Deno's permission to load its library. Run with --allow-ffi, or --allow-ffi="${join(path, "..")}".`,
          { cause: error },
        );
      }
      failures.push({ path, error });
    }
  }
  const tried = failures
    .map(({ path, error }) => `\n  ${path}: ${error instanceof Error ? error.message : error}`)
    .join("");
  throw new Error(`zutf could not load its native library, ${file}. ${advice()}${tried}`, {
    cause: failures[0]?.error,
  });
}

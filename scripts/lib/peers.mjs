/** Builds or fetches the benchmark's native peers. The benchmark reports one that is missing as skipped. */

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fromConda, hasMicromamba, otherNode } from "./conda.mjs";

const OUT = "zig-out/bench";
/** Where Debian's `librust-encoding-rs-dev` puts its sources. */
const CRATES = "/usr/share/cargo/registry";

/** @param {string} program @param {string[]} args */
const succeeds = (program, args) => spawnSync(program, args, { stdio: "inherit" }).status === 0;

function buildEncodingRs() {
  const crates = existsSync(CRATES) ? readdirSync(CRATES) : [];
  const options = [
    "--edition=2018",
    "-Copt-level=3",
    "-Cpanic=abort",
    "--cap-lints=allow",
    "-L",
    OUT,
    "--out-dir",
    OUT,
  ];
  /** @param {string} name @param {string[]} more */
  function library(name, more) {
    const folder = crates.find((each) => each.replaceAll("-", "_").startsWith(`${name}_`));
    const source = folder && join(CRATES, folder, "src/lib.rs");
    return source && succeeds("rustc", [...options, "--crate-type=rlib", `--crate-name=${name}`, ...more, source]);
  }
  const features = ["hangul", "hanja", "kanji", "gb-hanzi", "big5-hanzi"].map((each) => `fast-${each}-encode`);
  const configuration = ["alloc", ...features].map((feature) => `--cfg=feature="${feature}"`);
  if (library("cfg_if", []) && library("encoding_rs", [`--extern=cfg_if=${OUT}/libcfg_if.rlib`, ...configuration]))
    succeeds("rustc", [...options, "--crate-type=cdylib", "-Clto", "--extern=encoding_rs", "bench/peers/rust_peer.rs"]);
}

/** The shared libraries that export a build of simdutf. The Node.js that runs the benchmark has one more. */
function simdutfLibraries() {
  if (process.platform !== "linux" || process.arch !== "x64" || !hasMicromamba()) return [];
  const ofNode = join(otherNode("newest"), "../../lib");
  return [
    ...readdirSync(ofNode).flatMap((name) => (/^libnode\.so\.\d+$/.test(name) ? [join(ofNode, name)] : [])),
    fromConda("simdutf", { platform: "linux-64", version: "8.2.0", program: "lib/libsimdutf.so" }),
  ];
}

export function preparePeers() {
  for (const [name, ...libraries] of [["glibc"], ["icu", "-licuuc"]])
    succeeds("cc", [
      "-O2",
      "-shared",
      "-fPIC",
      `bench/peers/${name}_peer.c`,
      ...libraries,
      `-o${OUT}/lib${name}_peer.so`,
    ]);
  if (!existsSync(`${OUT}/librust_peer.so`)) buildEncodingRs();
  writeFileSync(`${OUT}/simdutf.json`, JSON.stringify(simdutfLibraries()));
}

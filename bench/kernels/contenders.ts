/** zutf's peers. */

import { Buffer, transcode } from "node:buffer";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import iconvLite from "iconv-lite";
import { type Runner, reportSkipped } from "../support/race.ts";
import { unitBytes } from "../support/texts.ts";
import { type Call, checked, cString, lookUp, timer, type Work, workOnBytes } from "./native.ts";

/** Finds a function of simdutf by its Itanium C++ name. */
function simdutfAddress(library: string, name: string, from: string, to?: string): number {
  const type = (encoding: string): string => ({ 1: "c", 2: "Ds", 4: "Di" })[unitBytes(encoding)] ?? "";
  return lookUp(library, `_ZN7simdutf${name.length}${name}EPK${type(from)}m${to ? `P${type(to)}` : ""}`);
}

/** The libraries that export a build, of which the first is this process. */
export const SIMDUTF_BUILDS = ["", ...JSON.parse(readFileSync("zig-out/bench/simdutf.json", "utf8"))].filter(
  (library: string) => simdutfAddress(library, "validate_utf8", "utf-8") !== 0,
);

export function simdutfName(encoding: string): string {
  return encoding.replace("-", "").replace("32le", "32");
}

/** Every build's converter. */
export function simdutfConvert(job: Work): Runner[] {
  const isSwap = unitBytes(job.from) === 2 && unitBytes(job.to) === 2;
  const name = isSwap ? "change_endianness_utf16" : `convert_${simdutfName(job.from)}_to_${simdutfName(job.to)}`;
  return SIMDUTF_BUILDS.map((library) => {
    const converter = simdutfAddress(library, name, job.from, job.to);
    // Its byte swap alone does not validate, and zutf's does.
    const validator = simdutfAddress(library, `validate_${simdutfName(job.from)}`, job.from);
    return checked(name, isSwap ? ["check-then-convert", converter, validator] : ["convert", converter], job);
  });
}

/** Runs a validator, a counter, or one after the other. */
export function simdutfScan(job: Work, { check, count }: { check?: string; count?: string }): Runner[] {
  const shape = check && count ? "check-then-count" : check ? "check" : "count";
  return SIMDUTF_BUILDS.map((library) => {
    const [address, helper] = [count, check].flatMap((name) => (name ? [simdutfAddress(library, name, job.from)] : []));
    return checked("simdutf", [shape, address, helper], job);
  });
}

export function plainCopy(bytes: number): Runner {
  const source = Buffer.alloc(bytes, "k");
  return checked("memcpy", ["copy", lookUp("", "memcpy")], workOnBytes("latin1", "latin1", [source], [source]));
}

const LIBRARIES = { glibc: "glibc", ICU: "icu", encoding_rs: "rust" };
export type Peer = keyof typeof LIBRARIES;
const peerAddress = (peer: Peer, name: string): number =>
  lookUp(resolve(`zig-out/bench/lib${LIBRARIES[peer]}_peer.so`), name);

/** The libraries of `bench/peers/` that could be built. */
export function installedPeers(): Peer[] {
  return (Object.keys(LIBRARIES) as Peer[]).filter((peer) => {
    if (peerAddress(peer, "peer_open") === 0) reportSkipped(peer, "it could not be built: see docs/performance.md");
    return peerAddress(peer, "peer_open") !== 0;
  });
}

/** Undefined if the peer lacks either name. */
export function peerCall(peer: Peer, from: string, to: string, isLenient = false): Call | undefined {
  const open = peerAddress(peer, "peer_open");
  const handle = open && timer.call(open, cString(from.toUpperCase()), cString(to.toUpperCase()), +isLenient, 1);
  return handle ? ["peer", peerAddress(peer, "peer_run"), handle] : undefined;
}

function icuAddress(name: string): number {
  for (let version = 99; version >= 50; version--) {
    const address = lookUp(`libicuuc.so.${version}`, `${name}_${version}`);
    if (address !== 0) return address;
  }
  return 0;
}

function scripted(name: string, job: Work, convert: () => Buffer): Runner {
  if (!convert().equals(job.expected)) throw new Error(`${name} gave a wrong result from ${job.from} to ${job.to}`);
  return (repeats) => {
    for (let repeat = 0; repeat < repeats; repeat++) convert();
  };
}

const nodeName = (encoding: string): "utf8" | "utf16le" => (encoding === "utf-8" ? "utf8" : "utf16le");
const ICU = [icuAddress("u_strFromUTF8"), icuAddress("u_strToUTF8")];

/** The peers for UTF-8 ↔ UTF-16LE; `undefined` where one is not installed. */
export const PEERS: Record<string, ((job: Work) => Runner) | undefined> = {
  simdutf: SIMDUTF_BUILDS.length > 0 ? (job) => simdutfConvert(job)[SIMDUTF_BUILDS.length - 1] : undefined,
  iconv: peerCall("glibc", "utf-8", "utf-16le")
    ? (job) => checked("iconv", peerCall("glibc", job.from, job.to) as Call, job)
    : undefined,
  ICU: ICU[0] ? (job) => checked("ICU", ["icu", ICU[job.from === "utf-8" ? 0 : 1]], job) : undefined,
  "buffer.transcode": (job) =>
    scripted("buffer.transcode", job, () => transcode(job.src, nodeName(job.from), nodeName(job.to))),
  "iconv-lite": (job) =>
    scripted("iconv-lite", job, () =>
      iconvLite.encode(iconvLite.decode(job.src, job.from, { stripBOM: false }), job.to),
    ),
};

/** Holds every route to the reference. The sample and the whole run differ only in how many jobs they draw. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import * as zutf from "zutf";
import * as node from "zutf/node";
import * as web from "zutf/web";
import { hex, inFolder, put, randomSource, run, SELF, test } from "../support/helpers.ts";
import { CALLS, isSame, outcomeOf, summaryOf } from "./calls.mjs";
import { evaluated, shown } from "./expression.ts";
import { drawJob, endingsOf, NAMES, oddCodesOf } from "./jobs.ts";
import { FACTS, STRING } from "./reference.ts";
import { THRESHOLDS } from "./thresholds.ts";

const SEED = Number(process.env.ZUTF_TEST_SEED ?? 1);
/** A call that hangs or crashes is then the last one printed. */
const TRACES = process.env.ZUTF_TEST_TRACE === "1";
const CONVERT_NOTHING = ["backend", "backends", "setBackend", "encodingOf", "TranscodeError"];
const SIZES = [...THRESHOLDS.keys()];
/** Each call takes a millisecond from the first, and tens of them from the second. */
const [LARGE, HUGE] = [2 ** 17, 2 ** 22];
/** The manual's least input for two threads. */
const THREADED = 2 ** 24;

const ROLES = {
  source: NAMES,
  target: NAMES,
  fallback: NAMES.filter((name) => FACTS[name].unit === 1),
  "mixed page": NAMES.filter((name) => FACTS[name].isPage),
};
const EVERY_ROLE = Object.entries(ROLES).flatMap(([role, names]) => names.map((name) => ({ role, name })));

/** These have the most routes. */
const MAIN_JOBS = [
  { role: "source", name: "utf-8", other: "utf-16le" },
  { role: "target", name: "utf-8", other: STRING },
  { role: "source", name: "utf-16le", other: "utf-8" },
];

/** Each state that each row can hold, reading and writing. */
const EVERY_STATE = NAMES.flatMap((name) => [
  ...endingsOf(name, "utf-8").map((ending) => ({ role: "source", name, ending })),
  ...[STRING, "utf-8"].flatMap((other) =>
    endingsOf(other, name)
      .filter((ending) => ending === "shift" || ending === "waiting letter")
      .map((ending) => ({ role: "target", name, other, ending })),
  ),
]).filter(({ ending }) => ending !== "whole");

/** One of each group of wishes that differ only in a row with the same traits. */
function representatives(wishes, random) {
  const groups = new Map();
  for (const wish of wishes) {
    const key = JSON.stringify({ ...wish, name: [FACTS[wish.name].traits, FACTS[wish.name].unit] });
    groups.set(key, [...(groups.get(key) ?? []), wish]);
  }
  return Array.from(groups.values(), (group) => group[random(group.length)]);
}

function granted(random, wish, suits = (_job) => true) {
  for (let tries = 0; tries < 300; tries++) {
    const job = drawJob(random, wish);
    if (job && suits(job)) return job;
  }
  assert.fail(`no job has ${shown(wish)}`);
}

/** Keeps the shortest call that differs on each route. */
class Differences {
  #byRoute = new Map();
  #count = 0;

  note(route, call, actual, expected) {
    const report = `${call}\n     gives ${actual}\n  and not ${expected}`;
    if (TRACES) console.log(`DIFFERS ${report}`);
    this.#count++;
    if (!(this.#byRoute.get(route)?.length <= report.length)) this.#byRoute.set(route, report);
  }

  assertNone() {
    const reports = [...this.#byRoute.values()].join("\n\n");
    if (this.#count > 0)
      assert.fail(`${this.#count} calls differ; see test/routes/calls.mjs for the names\n\n${reports}`);
  }
}

async function check(job, differences) {
  for (const [route, call, outcome] of job.routes) {
    if (TRACES) console.log(shown(call));
    const [actual, expected] = [await outcomeOf(() => evaluated(call, job.made)), evaluated(outcome, job.made)];
    if (!isSame(actual, expected))
      differences.note(route, `${shown(call)} on ${zutf.backend()}`, summaryOf(actual), summaryOf(expected));
  }
}

/** `body` gets a source of numbers, and a function that draws a job and checks it, on any backend. */
function testJobs(name: string, body) {
  test(name, async () => {
    const [random, differences] = [randomSource(SEED + 1000 * name.length), new Differences()];
    const [before, backends] = [zutf.backend(), zutf.backends()];
    try {
      await body(random, async (wish, suits) => {
        const job = granted(random, wish, suits);
        zutf.setBackend(random(4) ? before : backends[random(backends.length)]);
        await check(job, differences);
        return job;
      });
    } finally {
      zutf.setBackend(before);
    }
    differences.assertNone();
  });
}

/** Makes each call twice in a fresh process, and gives the summaries. */
function inFreshProcess(folder: string, calls): string[] {
  const script = `import { CALLS, outcomeOf, summaryOf } from "${pathToFileURL(resolve("test/routes/calls.mjs"))}";
import { writeFileSync } from "node:fs";
const { ${Object.keys(CALLS)} } = CALLS;
const summaries = [];
for (const work of [${calls.map((call) => `() => ${shown(call)}`).join(",\n")}])
  summaries.push([summaryOf(await outcomeOf(work)), summaryOf(await outcomeOf(work))]);
writeFileSync(new URL("summaries.json", import.meta.url), JSON.stringify(summaries));`;
  const { status, stderr } = run([...SELF, put(folder, "first.mjs", script)], { timeout: 300_000 });
  assert.equal(status, 0, stderr);
  return JSON.parse(readFileSync(resolve(folder, "summaries.json"), "utf8"));
}

/** `effort` is 0 for a brief run, 1 for the sample and 2 for the whole. */
export function testEveryRoute(effort: 0 | 1 | 2): void {
  const times = (...counts) => Array.from({ length: counts[effort] }, (_, index) => index);
  const isWhole = effort === 2;

  test("the scan finds the thresholds", () => {
    const about = shown(Object.fromEntries(THRESHOLDS));
    assert.ok(SIZES.length >= 15 && SIZES.length <= 100, about);
    for (let size = 16; size < HUGE; size *= 16)
      assert.ok(
        SIZES.some((each) => each > size && each <= 16 * size),
        `none just past ${size}: ${about}`,
      );
  });

  testJobs("every row in every role, on every route and with every option", async (_, meet) => {
    const met = new Set();
    for (const _ of times(1, 1, 12))
      for (const wish of [...EVERY_ROLE, ...times(10, 30, 30).flatMap(() => MAIN_JOBS)]) {
        const { routes, options, from } = await meet(wish);
        for (const [route] of routes) met.add(route);
        for (const [name, value] of Object.entries(options)) met.add(name).add(`${name} ${value}`);
        met.add(`${wish.role} ${wish.role === "fallback" && from !== wish.name ? "unused" : wish.name}`);
      }
    const wanted = [
      ...Object.keys({ ...zutf, ...node, ...web }).filter((name) => !CONVERT_NOTHING.includes(name)),
      ...["strict", "replace", "skip", "fallback"].map((mode) => `errors ${mode}`),
      ...["keep", "strip", "add"].map((choice) => `bom ${choice}`),
      ...["substitute html", "substitute translit", "replacement", "stream", "roundTrip", "threads"],
    ];
    assert.deepEqual(
      wanted.filter((each) => !met.has(each)),
      [],
    );
  });

  testJobs("texts that end in each state, short and long", async (random, meet) => {
    for (const _ of times(1, 2, 30)) for (const wish of EVERY_STATE) await meet(wish);
    const large = SIZES.filter((size) => size >= 2 * LARGE && size < HUGE);
    for (const wish of isWhole ? EVERY_STATE : effort ? representatives(EVERY_STATE, random) : [])
      await meet({ ...wish, size: large[0] + 8, options: {} });
    for (const wish of isWhole ? representatives(EVERY_STATE, random) : [])
      for (const size of SIZES.filter(
        (each) => each > 64 && (each < HUGE || (each === SIZES.at(-1) && wish.role === "target")),
      ))
        await meet({ ...wish, size: size + 8, byOutput: size >= HUGE, ...(size >= HUGE && { options: {} }) });
  });

  testJobs("ASCII with codes that are only read", async (_, meet) => {
    const wishes = EVERY_ROLE.filter(({ role, name }) => role !== "target" && oddCodesOf(name).length > 0);
    assert.ok(wishes.length > 0);
    for (const wish of wishes)
      for (const size of times(2, 4, 30).map((round) => (round % 4 === 3 ? 2 * LARGE + 8 : undefined))) {
        const words = ["k", ...oddCodesOf(wish.name)];
        await meet({ ...wish, words, size, other: "utf-8", ending: "whole", options: {} });
      }
  });

  testJobs("sizes on both sides of every threshold", async (random, meet) => {
    const kinds = representatives(EVERY_ROLE, random);
    const isExact = (size) => (job) => job.length === size;
    for (const threshold of SIZES)
      for (const size of [threshold - 1, threshold, threshold + 1]) {
        const options = threshold >= HUGE || random(2) ? {} : undefined;
        for (const wish of threshold < LARGE || isWhole ? MAIN_JOBS : [MAIN_JOBS[random(2)]])
          await meet({ ...wish, size: size * FACTS[wish.name].unit, options }, isExact(size * FACTS[wish.name].unit));
        const counts = threshold < LARGE ? [1, 3, 60] : threshold < HUGE ? [0, 1, 12] : [0, 0, 2];
        for (const _ of threshold < 64 ? [] : times(...counts)) {
          const wish = random(2) ? kinds[random(kinds.length)] : { role: "source", name: NAMES[random(6)] };
          await meet({ ...wish, size, byOutput: random(3) === 0 });
        }
      }
  });

  test("a BOM of the other byte order is an error on every strict route to a string", async () => {
    for (const size of [4, ...SIZES.filter((each) => each < HUGE)]) {
      const src = CALLS.long(hex("feff"), hex("0061"), size >> 1, hex(""));
      const outcomes = [
        await outcomeOf(() => zutf.decode(src, "utf-16le")),
        await CALLS.push("Decoder", src, [], "utf-16le"),
        await CALLS.push("Decoder", src, [1], "utf-16le"),
        await CALLS.pipe("DecodeStream", src, [1], "utf-16le"),
      ];
      const offsets = outcomes.map(({ error }) => error?.offset);
      assert.deepEqual(offsets, [0, 0, 0, 0], `FE FF and ${size >> 1} units, as utf-16le`);
    }
  });

  testJobs("columns with as many fields as each threshold", async (random, meet) => {
    for (const size of SIZES.filter((each) => each >= 1024 && each <= 2 ** 13))
      for (const _ of times(1, 1, 20))
        for (const role of ["source", "target"]) {
          const name = ["utf-8", "utf-16le", "windows-1252", "shift_jis", "big5-hkscs"][random(5)];
          await meet({
            role,
            name,
            other: role === "target" ? STRING : "utf-8",
            rounds: Math.ceil(size / 3) + random(2),
          });
        }
  });

  test("the first call, before a table is unpacked, and the second", () =>
    inFolder((folder) => {
      const [random, differences] = [randomSource(SEED), new Differences()];
      const sizes = SIZES.filter((size) => size > 64 && size <= 2 * LARGE);
      for (const round of times(1, 2, 24)) {
        // Rows share tables, so each takes its turn to come early.
        const names = NAMES.map((name) => [random(2 ** 20), name]).sort(([a], [b]) => a - b);
        const chosen = names.map(([, name], index) => {
          const roles = Object.keys(ROLES).filter((role) => ROLES[role].includes(name));
          const role = roles[(NAMES.indexOf(name) + round) % roles.length];
          const size = index % 16 === 0 ? sizes[random(sizes.length)] + 1 : undefined;
          const { routes } = granted(random, {
            role,
            name,
            size,
            other: role === "target" && random(2) ? STRING : "utf-8",
          });
          const naming = routes.filter(([, call]) => role === "source" || shown(call).includes(name));
          return naming[random(naming.length)];
        });
        for (const [index, summaries] of inFreshProcess(
          folder,
          chosen.map(([, call]) => call),
        ).entries()) {
          const [route, call, outcome] = chosen[index];
          const expected = JSON.parse(summaryOf(evaluated(outcome, new Map())));
          for (const [turn, actual] of summaries.entries())
            if (!isSame(JSON.parse(actual), expected))
              differences.note(route, `${shown(call)} as call ${turn + 1}`, actual, JSON.stringify(expected));
        }
      }
      differences.assertNone();
    }));

  testJobs("input that is long enough for two threads", async (random, meet) => {
    const wishes = representatives(EVERY_ROLE, random).filter(({ role }) => role !== "fallback");
    for (const wish of isWhole ? wishes : effort ? [{ role: "source", name: "utf-8" }] : []) {
      const options = { threads: 2, errors: random(2) ? "strict" : "replace" };
      await meet({ ...wish, other: wish.role === "target" ? "utf-8" : "utf-16le", size: THREADED + 8, options });
    }
  });
}

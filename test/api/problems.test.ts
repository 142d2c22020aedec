/** `findProblems` and `canEncode` agree with strict conversion. */

import assert from "node:assert/strict";
import { canEncode, encode, findProblems, transcode } from "zutf";
import { hex, IS_BRIEF, randomSource, test } from "../support/helpers.ts";
import { outcomeOf, randomJob } from "../support/jobs.ts";

test("the first problem is where a strict conversion stops", () => {
  const random = randomSource(31);
  for (let round = 0; round < (IS_BRIEF ? 500 : 4000); round++) {
    const { from, to, src, text } = randomJob(random, round);
    const roundTrip = random(2) === 0;
    const about = `${from} ${to} ${round}`;
    const placeOf = ([problem]) => problem && [problem.kind, problem.offset];
    const stopOf = (work) => outcomeOf(work).error?.filter((_, index) => index !== 1);
    const inText = stopOf(() => encode(text, to, { roundTrip }));
    assert.deepEqual(placeOf(findProblems(text, { to, roundTrip })), inText, about);
    assert.equal(canEncode(text, to, { roundTrip }), inText === undefined, about);
    if (from === "auto") continue;
    assert.deepEqual(
      placeOf(findProblems(src, { from, to, roundTrip })),
      stopOf(() => transcode(src, from, to, { roundTrip })),
      about,
    );
  }
});

test("cutting out every problem leaves what skipping does", () => {
  const random = randomSource(37);
  for (let round = 0; round < 500; round++) {
    const src = Uint8Array.from({ length: random(60) }, () => hex("6b 0a c3 a9 e2 82 ac ff d0 b6")[random(10)]);
    const problems = [...findProblems(src, { to: "latin1" })];
    const rest = src.filter((_, at) => !problems.some(({ offset, length }) => offset <= at && at < offset + length));
    assert.deepEqual(transcode(rest, "utf-8", "latin1"), transcode(src, "utf-8", "latin1", { errors: "skip" }));
  }
});

test("problems have lines and columns, however far apart, and are found lazily", () => {
  const text = `🦊€\n${"é".repeat(100_000)}€\n\n€`;
  const placesIn = (input) => Array.from(findProblems(input, { to: "latin1" }), ({ line, column }) => [line, column]);
  for (const input of [text, encode(text)])
    assert.deepEqual(placesIn(input), [
      [1, 1],
      [1, 2],
      [2, 100_001],
      [4, 1],
    ]);
  assert.deepEqual([...findProblems(encode(text))], []);
  assert.deepEqual(findProblems(new Uint8Array(1e8).fill(0xff)).next().value, {
    kind: "out-of-range",
    offset: 0,
    length: 1,
    line: 1,
    column: 1,
  });
});

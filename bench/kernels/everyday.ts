/** Generated text like what servers see most: nearly all ASCII, records, and chat. */

import { Buffer } from "node:buffer";
import { randomSource, type Text } from "../support/texts.ts";

type Random = ReturnType<typeof randomSource>;

/** Short enough for the second-level cache. */
const UNITS = 200_000;

function word(random: Random, first = 0x61, letters = 26, longest = 9): string {
  return String.fromCodePoint(...Array.from({ length: 1 + random(longest) }, () => first + random(letters)));
}

function words(count: number, make: () => string): string {
  return Array.from({ length: count }, make).join(" ");
}

const emoji = (random: Random): string => word(random, 0x1f600, 80, 1);

const GUESTS: Record<string, (random: Random) => string> = {
  accent: (random) => word(random) + word(random, 0xe0, 23, 1),
  dash: (random) => word(random, 0x2013, 2, 1),
  emoji,
};

/** First code point, letters and longest word. */
const SCRIPTS: [number, number, number][] = [
  [0x61, 26, 9],
  [0x61, 26, 9],
  [0x430, 32, 9],
  [0x627, 20, 7],
  [0x905, 50, 7],
  [0x4e00, 20000, 8],
  [0xac00, 11172, 4],
];

function chatLine(random: Random): string {
  const script = SCRIPTS[random(SCRIPTS.length)];
  const message = words(1 + random(14), () => word(random, ...script));
  return `[${10 + random(14)}:${10 + random(50)}] ${word(random)}: ${message}${random(4) ? "" : ` ${emoji(random)}`}\n`;
}

function record(random: Random): string {
  const han = (longest: number): string => word(random, 0x4e00, 20000, longest);
  const fields = {
    id: random(1e6),
    name: han(4),
    email: `${word(random)}@${word(random)}.example`,
    city: han(3),
    active: random(2) > 0,
    note: han(20),
  };
  return `${JSON.stringify(fields)},\n`;
}

function generate(name: string, next: (random: Random) => string, units = UNITS): Text {
  const random = randomSource(name.length + name.charCodeAt(0));
  let text = "";
  while (text.length < units) text += next(random);
  return { group: "everyday", name, text: Buffer.from(text).toString(), isAscii: false };
}

export function everydayTexts(): Text[] {
  const prose = Object.entries(GUESTS).flatMap(([guest, make]) =>
    [10, 50, 250, 1500].map((period) =>
      generate(`${guest} in ${period}`, (random) => `${random(period) ? word(random) : make(random)} `),
    ),
  );
  return [...prose, generate("JSON with CJK", record), generate("chat", chatLine)];
}

/** A script among runs of ASCII, in more blocks than any branch predictor can learn. */
export function unlearntTexts(): Text[] {
  return Object.entries({ Cyrillic: 2, Devanagari: 4, Han: 5 }).map(([name, script]) => {
    const phrase = (random: Random): string => {
      const letters = SCRIPTS[random(2) * script];
      return `${words(1 + random(30), () => word(random, ...letters))} `;
    };
    return { ...generate(name, phrase, 20 * UNITS), group: "unlearnt" };
  });
}

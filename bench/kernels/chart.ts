/** Draws the race against simdutf as an SVG bar chart. */

import type { Duel } from "./main_job.ts";

const PANEL_WIDTH = 390;
const LABEL_WIDTH = 130;
const ROW_HEIGHT = 26;
const TOP = 74;
const COLOURS = { zutf: "#e0701a", simdutf: "#8493a5" };

function label(x: number, y: number, text: string, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${text.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</text>`;
}

function panel(duels: Duel[], left: number, title: string): string[] {
  const scale = (PANEL_WIDTH - 100) / Math.max(...duels.flatMap((duel) => [duel.zutf, duel.simdutf]));
  const bars = duels.flatMap((duel, row) =>
    (["zutf", "simdutf"] as const).flatMap((name, index) => {
      const y = TOP + row * ROW_HEIGHT + index * 11;
      const note = name === "zutf" ? `  (${(duel.zutf / duel.simdutf).toFixed(1)}×)` : "";
      return [
        `<rect x="${left}" y="${y}" width="${(duel[name] * scale).toFixed(1)}" height="10" fill="${COLOURS[name]}"/>`,
        label(left + duel[name] * scale + 4, y + 9, duel[name].toFixed(1) + note, 'font-size="10"'),
      ];
    }),
  );
  return [label(left, TOP - 10, title, 'font-weight="bold"'), ...bars];
}

export function drawChart(duels: Duel[], caption: string): string {
  const decoding = duels.filter((duel) => duel.from === "utf-8");
  const encoding = duels.filter((duel) => duel.from !== "utf-8");
  const [width, height] = [LABEL_WIDTH + 2 * PANEL_WIDTH, TOP + decoding.length * ROW_HEIGHT + 8];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    "<title>zutf against simdutf, in GB/s of input</title>",
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    label(LABEL_WIDTH, 22, "■ zutf", `fill="${COLOURS.zutf}" font-size="15" font-weight="bold"`),
    label(LABEL_WIDTH + 70, 22, "■ simdutf", `fill="${COLOURS.simdutf}" font-size="15" font-weight="bold"`),
    label(LABEL_WIDTH, 40, `GB/s of input, validating. ${caption}`),
    ...decoding.map(({ text }, row) =>
      label(
        LABEL_WIDTH - 8,
        TOP + row * ROW_HEIGHT + 15,
        `${text.group}/${text.name}`,
        'text-anchor="end" font-size="11"',
      ),
    ),
    ...panel(decoding, LABEL_WIDTH, "UTF-8 → UTF-16"),
    ...panel(encoding, LABEL_WIDTH + PANEL_WIDTH, "UTF-16 → UTF-8"),
    "</svg>\n",
  ].join("\n");
}

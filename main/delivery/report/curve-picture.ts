/** The gain of a finish's filters, as inline SVG. */
import type { Response } from "../../../shared/engine/finish/filters/responses.ts";
import { type Markup, markup } from "../../../shared/formats/markup.ts";

const PLOT = { left: 70, top: 8, width: 810, height: 180 };
const AXIS_HEIGHT = 22;
const [LOWEST_HERTZ, HIGHEST_HERTZ] = [10, 20_000];
const HERTZ_TICKS = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000];
const POINTS = 270;
const DB_STEP = 10;
/** A rumble filter falls without end. */
const MOST_DB = 40;

const xOf = (hertz: number): string =>
  (
    PLOT.left +
    (PLOT.width * Math.log(hertz / LOWEST_HERTZ)) / Math.log(HIGHEST_HERTZ / LOWEST_HERTZ)
  ).toFixed(1);

export function curvePicture(response: Response, sampleRate: number): Markup {
  const { left, top, width, height } = PLOT;
  const gains = Array.from(
    { length: POINTS + 1 },
    (_, i) => LOWEST_HERTZ * (HIGHEST_HERTZ / LOWEST_HERTZ) ** (i / POINTS),
  )
    .map((hertz) => ({ hertz, db: 20 * Math.log10(Math.hypot(...response(hertz))) }))
    .filter(({ hertz, db }) => hertz < sampleRate / 2 && Math.abs(db) <= MOST_DB);
  const reach = DB_STEP * Math.ceil(Math.max(DB_STEP, ...gains.map(({ db }) => Math.abs(db))) / DB_STEP);
  const yOf = (db: number): string => (top + (height * (reach - db)) / (2 * reach)).toFixed(1);
  const levels = Array.from({ length: (2 * reach) / DB_STEP + 1 }, (_, i) => reach - i * DB_STEP).map(
    (db) =>
      markup`<path class="axis" d="M${left},${yOf(db)}h${width}"/><text x="${left - 8}" y="${yOf(db)}" dy="4" text-anchor="end">${String(db).replace("-", "−")} dB</text>`,
  );
  const ticks = HERTZ_TICKS.map(
    (hertz) =>
      markup`<path class="axis" d="M${xOf(hertz)},${top}v${height}"/><text x="${xOf(hertz)}" y="${top + height + 17}" text-anchor="middle">${hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`}</text>`,
  );
  return markup`<figure>
<svg viewBox="0 0 ${left + width + 20} ${top + height + AXIS_HEIGHT}" role="img" aria-label="The gain of the finish's filters against frequency">
<rect x="${left}" y="${top}" width="${width}" height="${height}"/>${levels}${ticks}
<polyline class="after" stroke-width="2" points="${gains.map(({ hertz, db }) => `${xOf(hertz)},${yOf(db)}`).join(" ")}"/>
</svg>
<figcaption>The curves and the rumble filter together, at the frequencies of the finished audio.</figcaption>
</figure>`;
}

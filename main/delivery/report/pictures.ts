/** Before-and-after pictures as inline SVG. */
import { type Markup, markup } from "../../../shared/formats/markup.ts";
import { clock } from "../../../shared/words.ts";
import { type CloseUp, COLUMNS, type Envelope } from "../copies/survey.ts";
import type { WrittenPart } from "../copies/work.ts";

const LABEL_WIDTH = 70;
const WIDTH = 900;
const LANE_HEIGHT = 72;
const LANE_GAP = 6;
const AXIS_HEIGHT = 20;
const TICK_SECONDS = [
  0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600,
];
const MOST_TICKS = 10;
const CLOSE_UP = { width: 220, height: 56, points: 440 };

export const decibels = (level: number): string =>
  `${(20 * Math.log10(level)).toFixed(1).replace("-", "−")} dBFS`;

/** Floating-point masters can hold infinities and NaNs, which must not reach a picture. */
const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
const peakOf = (values: Float64Array[]): number =>
  values.reduce((most, row) => row.reduce((peak, value) => Math.max(peak, Math.abs(finite(value))), most), 0);
const point = (x: number, y: number): string => `${+x.toFixed(1)},${+y.toFixed(1)}`;

function lane(name: string, { lows, highs }: Envelope, peak: number, row: number): Markup {
  const top = row * (LANE_HEIGHT + LANE_GAP);
  const middle = top + LANE_HEIGHT / 2;
  const step = (WIDTH - LABEL_WIDTH) / COLUMNS;
  const scale = (LANE_HEIGHT / 2 - 2) / (peak || 1);
  const bars = [...highs].map((high, column) => {
    const length = (finite(high) - finite(lows[column])) * scale;
    return length < 0.05
      ? ""
      : `M${point(LABEL_WIDTH + (column + 0.5) * step, middle - finite(high) * scale)}v${length.toFixed(1)}`;
  });
  return markup`<text x="0" y="${middle + 4}">${name}</text>
<rect x="${LABEL_WIDTH}" y="${top}" width="${WIDTH - LABEL_WIDTH}" height="${LANE_HEIGHT}"/>
<path class="axis" d="M${LABEL_WIDTH},${middle}H${WIDTH}"/>
<path class="${name.toLowerCase()}" stroke-width="${(step + 0.3).toFixed(2)}" d="${bars.join("")}"/>`;
}

function axis(seconds: number, y: number): Markup[] {
  const step = TICK_SECONDS.find((each) => seconds / each <= MOST_TICKS) ?? seconds;
  return Array.from({ length: Math.ceil((0.97 * seconds) / step) }, (_, i) => {
    const x = (LABEL_WIDTH + ((WIDTH - LABEL_WIDTH) * i * step) / seconds).toFixed(1);
    return markup`<path class="tick" d="M${x},${y}v5"/><text x="${x}" y="${y + 17}" text-anchor="middle">${clock(i * step, step < 1 ? 2 : 0)}</text>`;
  });
}

export function overview({ survey, start, end, stem, files }: WrittenPart, sampleRate: number): Markup {
  const lanes = Object.entries({ Before: survey.before, After: survey.after, Removed: survey.removed });
  const peak = peakOf(lanes.flatMap(([, { lows, highs }]) => [lows, highs]));
  const bottom = lanes.length * (LANE_HEIGHT + LANE_GAP) - LANE_GAP;
  return markup`<figure>
<svg viewBox="0 0 ${WIDTH} ${bottom + AXIS_HEIGHT}" role="img" aria-label="The waveform of ${stem} before and after restoration, and what was removed">
${lanes.map(([label, envelope], row) => lane(label, envelope, peak, row))}
${axis((end - start) / sampleRate, bottom)}
</svg>
<figcaption>All channels, at one scale${peak > 0 && markup`: the highest peak is ${decibels(peak)}`}. ${
    files.every(({ copy }) => copy.isExact)
      ? "Times count from the start of this file."
      : `These pictures show the repairs alone, and their times count from ${clock(start / sampleRate, 3)} in the master.`
  }</figcaption>
</figure>`;
}

/** Where there are more samples than points, each point is its stretch's extreme, so that no click is lost. */
function trace(samples: Float64Array, middle: number, peak: number): string {
  const stride = Math.ceil(samples.length / CLOSE_UP.points);
  const points = [];
  for (let t = 0; t < samples.length; t += stride) {
    const value = samples.subarray(t, t + stride).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    points.push(
      point(
        (t * CLOSE_UP.width) / samples.length,
        middle - (finite(value) / peak) * (CLOSE_UP.height / 2 - 3),
      ),
    );
  }
  return points.join(" ");
}

export function closeUp(
  repair: CloseUp,
  part: WrittenPart,
  audio: { sampleRate: number; channels: number },
): Markup {
  const { width, height } = CLOSE_UP;
  const { before, after, start, end, from, channel } = repair;
  const peak = peakOf([before, after]) || 1;
  const [left, right] = [start, end].map((frame) => ((frame - from) * width) / before.length);
  const rows = Object.entries({ before, after }).map(([name, samples], row) => {
    const top = row * (height + 4);
    return markup`<rect y="${top}" width="${width}" height="${height}"/>
<rect class="span" x="${left.toFixed(1)}" y="${top}" width="${(right - left).toFixed(1)}" height="${height}"/>
<polyline class="${name}" points="${trace(samples, top + height / 2, peak)}"/>`;
  });
  const at = clock((start - part.start) / audio.sampleRate, 3);
  const where = audio.channels === 2 ? ["left", "right"][channel] : `channel ${channel + 1}`;
  return markup`<figure>
<svg viewBox="0 0 ${width} ${2 * height + 4}" role="img" aria-label="The repair at ${at}, before and after">${rows}</svg>
<figcaption>${at}${audio.channels > 1 && `, ${where}`}<br>${((1000 * (end - start)) / audio.sampleRate).toFixed(2)} ms, ${decibels(repair.peak)}</figcaption>
</figure>`;
}

/** Colours the spectrogram's tiles, and lays them side by side. */
import type { Span } from "../../../shared/contract/alarm.ts";
import {
  framesPerColumn,
  SPECTROGRAM_COLUMNS as COLUMNS,
  SPECTROGRAM_FLOOR_DB as FLOOR_DB,
  SPECTROGRAM_ROWS as ROWS,
} from "../../../shared/contract/api/audio.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import type { Contrast } from "../spectrum-look.ts";
import type { Box, Surface } from "../surface.ts";
import type { TileCache } from "../tile-cache.ts";
import { clamp, xOf } from "../view.ts";

/** Level, red, green, blue. Lightness rises all the way, so that louder reads as brighter with any colour vision. */
const RAMP = [
  [0, 6, 8, 14],
  [50, 10, 18, 40],
  [100, 20, 56, 108],
  [140, 78, 80, 138],
  [175, 196, 104, 76],
  [215, 244, 176, 76],
  [255, 255, 252, 230],
];

const COLOURS = new Uint32Array(
  Uint8Array.from({ length: 4 * 256 }, (_, at) => {
    const [level, part] = [at >> 2, 1 + (at & 3)];
    const stop = Math.max(
      1,
      RAMP.findIndex(([top]) => top >= level),
    );
    const [low, high] = [RAMP[stop - 1], RAMP[stop]];
    return part === 4 ? 255 : low[part] + ((high[part] - low[part]) * (level - low[0])) / (high[0] - low[0]);
  }).buffer,
);

/** A tile keeps its levels, so that a change of contrast asks the server for nothing. */
export class SpectrumTile {
  readonly #levels: Uint8Array;
  readonly #pictures: { contrast: string; picture: ImageBitmap }[] = [];

  constructor(levels: Uint8Array) {
    this.#levels = levels;
  }

  picture(channel: number, { floorDb, ceilingDb }: Contrast): ImageBitmap {
    const [contrast, kept] = [`${floorDb} ${ceilingDb}`, this.#pictures[channel]];
    if (kept?.contrast === contrast) return kept.picture;
    kept?.picture.close();
    const colours = COLOURS.map((_, level) => {
      const share = (FLOOR_DB * (1 - level / 255) - floorDb) / (ceilingDb - floorDb);
      return COLOURS[Math.round(255 * clamp(share, 0, 1))];
    });
    const image = new ImageData(COLUMNS, ROWS);
    const pixels = new Uint32Array(image.data.buffer);
    for (let i = 0; i < pixels.length; i++) pixels[i] = colours[this.#levels[channel * pixels.length + i]];
    const canvas = new OffscreenCanvas(COLUMNS, ROWS);
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    this.#pictures[channel] = { contrast, picture: canvas.transferToImageBitmap() };
    return this.#pictures[channel].picture;
  }
}

export function drawSpectrogram(
  { context, width, scale }: Surface,
  box: Box,
  tiles: TileCache<SpectrumTile>,
  channel: number,
  view: Span,
  contrast: Contrast,
): void {
  const level = Math.max(0, Math.ceil(Math.log2((spanLength(view) * scale) / width)));
  const frames = COLUMNS * framesPerColumn(level);
  context.fillStyle = `rgb(${RAMP[0].slice(1)})`;
  context.fillRect(0, box.top, width, box.height);
  for (let index = Math.floor(view.start / frames); index * frames < view.end; index++) {
    let tile = tiles.get(level, index);
    let parts = 1;
    // While a tile is on its way, part of a coarser one stands in.
    for (let up = 1; !tile && up <= 6; up++) tile = tiles.peek(level + up, Math.floor(index / (parts *= 2)));
    if (!tile) continue;
    const [left, right] = [index, index + 1].map((edge) => Math.round(xOf(edge * frames, view, width)));
    const share = COLUMNS / parts;
    context.drawImage(
      tile.picture(channel, contrast),
      (index % parts) * share,
      0,
      share,
      ROWS,
      left,
      box.top,
      right - left,
      box.height,
    );
  }
}

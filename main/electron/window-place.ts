/** Where the window was, and where it can go on the displays that there are now. */
import type { Rectangle } from "electron";
import { readFile } from "node:fs/promises";
import * as z from "zod";
import { writeFileAtomically } from "../files/atomic-file.ts";

export const LEAST_SIZE = { width: 960, height: 600 };
const FIRST_SIZE = { width: 1440, height: 900 };

const placeSchema = z.object({
  version: z.literal(1),
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  maximised: z.boolean(),
});
export type Place = z.infer<typeof placeSchema>;

/** A missing or damaged file only means starting in the middle of the screen. */
export function readPlace(path: string): Promise<Place | undefined> {
  return readFile(path, "utf8")
    .then((text) => placeSchema.parse(JSON.parse(text)))
    .catch(() => undefined);
}

export function writePlace(path: string, place: Place): Promise<void> {
  return writeFileAtomically(path, JSON.stringify(place), { overwrite: true });
}

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/** Wholly on the work area that held most of it, or else in the middle of the first. */
export function fitBounds(saved: Rectangle | undefined, workAreas: Rectangle[]): Rectangle {
  const home =
    saved &&
    workAreas
      .filter((area) => overlap(area, saved) > 0)
      .sort((a, b) => overlap(b, saved) - overlap(a, saved))
      .at(0);
  const area = home ?? workAreas[0];
  const fit = (start: "x" | "y", side: "width" | "height"): [number, number] => {
    const size = Math.min(area[side], Math.max(LEAST_SIZE[side], (saved ?? FIRST_SIZE)[side]));
    const slack = area[side] - size;
    const offset = home && saved ? saved[start] - area[start] : Math.round(slack / 2);
    return [area[start] + Math.max(0, Math.min(slack, offset)), size];
  };
  const [[x, width], [y, height]] = [fit("x", "width"), fit("y", "height")];
  return { x, y, width, height };
}

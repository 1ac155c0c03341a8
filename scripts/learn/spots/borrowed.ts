/** The crackle network's mixtures, of which only the clicks were repaired, are examples that cost next to nothing. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Alarm } from "../../../shared/contract/alarm.ts";
import { HOP } from "../../../shared/engine/kernels/crackle-sizes.ts";
import { differingSpans } from "../../../shared/evaluation/detection.ts";
import type { Chance } from "../auto/chance.ts";
import type { Example } from "./treatments.ts";

export const FULL_SCALE = 32768;
export const HOPS = { fewest: 64, most: 140 };

export function* borrowedExamples(chance: Chance, folder: string): Generator<Example> {
  const index: { channels: number; frames: number }[] = JSON.parse(
    readFileSync(join(folder, "index.json"), "utf8"),
  );
  const files = ["clean", "damaged", "left"].map(
    (name) => new Int16Array(readFileSync(join(folder, `${name}.i16`)).buffer),
  );
  let next = 0;
  for (const { channels, frames } of index) {
    const starts = Array.from({ length: channels }, () => (next += frames * HOP) - frames * HOP);
    if (frames < HOPS.fewest) continue;
    const [reference, original, restored] = files.map((file) =>
      starts.map((start) => {
        const samples = new Float64Array(Math.min(frames, HOPS.most) * HOP);
        for (let t = 0; t < samples.length; t++) samples[t] = file[start + t] / FULL_SCALE;
        return samples;
      }),
    );
    const kind = chance.share({ declicked: 60, untreated: 15, clean: 25 });
    if (kind === "declicked") {
      const repairs = differingSpans(original, restored).map((span): Alarm => ({
        ...span,
        score: 0,
        origin: "method",
        state: "active",
        detail: [],
      }));
      yield { kind, reference, original, restored, repairs };
    } else {
      const heard = kind === "clean" ? reference : original;
      yield { kind, reference, original: heard, restored: heard, repairs: [] };
    }
  }
}

/** An attack leaves the music louder, and damage does not. The listener knows that, but doubts the very sharpest. */
import { msToSamples } from "../../engine/basics/block.ts";
import type { HeardFrame } from "./listener.ts";
import { powerOf } from "./power.ts";
import type { TileTask } from "./tiles.ts";

/** From the worst moment. A pop's own debris has mostly died away before the later stretch. */
const BEFORE_MS = [-50, -10];
const AFTER_MS = [25, 65];
/** Each dB of a rise beyond the usual takes so many off a frame's ratio, down to the faint. */
const RISE = { usual: 4, cost: 2 };
const FAINT = -14;

/** Lowers the frames whose supposed damage begins a lasting sound, but not below a repair's harm. */
export function discountAttacks(frames: HeardFrame[], channel: number, task: TileTask): HeardFrame[] {
  return frames.map((frame) => {
    const least = Math.max(FAINT, frame.harm);
    if (frame.total <= least) return frame;
    const [before, after] = [BEFORE_MS, AFTER_MS].map((stretch) => {
      const [start, end] = stretch.map((ms) => frame.worst.start + msToSamples(ms, task.sampleRate));
      // Nothing rises from before the master's start.
      if (start < 0) return Infinity;
      return powerOf({ start, end }, task.start, task.restored[channel]) + task.quantum ** 2;
    });
    const excess = 10 * Math.log10(after / before) - RISE.usual;
    return excess > 0 ? { ...frame, total: Math.max(least, frame.total - RISE.cost * excess) } : frame;
  });
}

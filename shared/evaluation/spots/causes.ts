/** Names what is heard at a spot, in plain words. */
import type { Alarm, ChannelSpan, Span } from "../../contract/alarm.ts";
import type { Spot } from "../../contract/spots.ts";
import { msToSamples } from "../../engine/basics/block.ts";
import { collide, intersection, overlaps, spanLength } from "../../engine/basics/spans.ts";
import { isFill } from "./features.ts";
import type { HeardFrame } from "./listener.ts";
import { powerOf } from "./power.ts";
import type { TileTask } from "./tiles.ts";

type Explanation = Pick<Spot, "kind" | "cause" | "reason">;

/** The music either side of a repair is measured over this long. */
const SIDE_MS = 20;
const LONG_FILL_MS = 8;
/** As ratios of power. */
const ATTACK_RISE = 2.5;
const HOLE_DEPTH = 4;
/** Crackle: half the frames this near are within so many dB of the peak. */
const CRACKLE = { frames: 6, decibels: 8 };
/** A click this audible, in dB, is a pop. */
const POP = 12;

/** The repair that took most from a frame, if any took anything. */
export function repairAt(frame: Span, channel: number, task: TileTask): Alarm | undefined {
  const [original, restored] = [task.original[channel], task.restored[channel]];
  let [most, found]: [number, Alarm?] = [0];
  for (const alarm of task.repairs) {
    if (alarm.channel !== channel || !overlaps(alarm, frame)) continue;
    const part = intersection(alarm, frame);
    const taken = spanLength(part) * powerOf(part, task.start, original, restored);
    if (taken > most) [most, found] = [taken, alarm];
  }
  return found;
}

export function explainRepair(repair: Alarm, task: TileTask): Explanation {
  const { channel, start, end } = repair;
  const side = msToSamples(SIDE_MS, task.sampleRate);
  const [before, within, after] = [
    { start: start - side, end: start },
    repair,
    { start: end, end: end + side },
  ].map((span) => powerOf(span, task.start, task.restored[channel]));
  const ms = (1000 * spanLength(repair)) / task.sampleRate;
  const length = `${Math.max(1, Math.round(ms))} ms`;
  const because = (cause: Spot["cause"], reason: string): Explanation => ({ kind: "repair", cause, reason });
  if (after > ATTACK_RISE * before)
    return because(
      "cut-attack",
      `A repair of ${length} lies where a note or a beat begins, and may have blunted it.`,
    );
  if (HOLE_DEPTH * within < Math.min(before, after))
    return because(
      "hole",
      `A repair of ${length} is quieter than the music either side, and may be heard as a hole.`,
    );
  if (isFill(repair) && ms >= LONG_FILL_MS)
    return because("long-fill", `${length} were replaced with a guess from the music either side.`);
  return because("dulled-note", `A repair of ${length} may have taken some of the music with it.`);
}

export function explainNoise(
  frames: HeardFrame[],
  peak: number,
  focus: ChannelSpan,
  repairs: Alarm[],
): Explanation {
  const { total, low } = frames[peak];
  const near = frames.slice(Math.max(0, peak - CRACKLE.frames), peak + CRACKLE.frames + 1);
  const isCrackle = 2 * near.filter((frame) => frame.total > total - CRACKLE.decibels).length > near.length;
  const cause = low > 0.5 ? "thump" : isCrackle ? "crackle" : total >= POP ? "pop" : "click";
  const name = { thump: "A low thump", crackle: "Crackle", pop: "A loud pop", click: "A click" }[cause];
  const wasTried = repairs.some((alarm) => collide(alarm, focus));
  return {
    kind: "remaining",
    cause,
    reason: `${name} ${wasTried ? "is left after a repair" : "is still there"}.`,
  };
}

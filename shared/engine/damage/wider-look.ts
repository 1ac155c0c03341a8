/** A segment is too short to show that a blow comes round. So one with a suspect gets a sketch of the turns round it. */
import type { Block } from "../basics/block.ts";
import type { AudioSource } from "../../contract/audio.ts";
import { finiteSamples } from "../basics/samples.ts";
import { hasSuspect, WIDER_SECONDS } from "./crack/find-cracks.ts";
import { cellsOf, emptySketch, LEAST_RATE, type Sketch, Sketcher } from "./sketch/sketch.ts";

export interface WiderLook {
  /** The master's length. */
  frames: number;
  sketch: Sketch;
}

/** Thumps have no blow to give them away, so a search for them always looks. */
export type Looking = "always" | "at suspects";

/** For the blocks of one pass through a recording. */
export function widerLooks(
  source: AudioSource,
  looking: Looking,
): (block: Block) => Promise<WiderLook | undefined> {
  const { frames, sampleRate } = source.info;
  const sketcher = new Sketcher(source);
  return async ({ start, quantum, fromIntegers, channels }) => {
    if (sampleRate < LEAST_RATE) return undefined;
    const { noiseVariance } = emptySketch(sampleRate, quantum, 0);
    const isSuspect = (samples: Float64Array): boolean =>
      hasSuspect(cellsOf(fromIntegers ? samples : finiteSamples(samples), sampleRate, true), noiseVariance);
    if (looking !== "always" && !channels.some(isSuspect)) return undefined;
    const reach = Math.round(WIDER_SECONDS * sampleRate);
    return {
      frames,
      sketch: await sketcher.sketch({ start: start - reach, end: start + channels[0].length + reach }),
    };
  };
}

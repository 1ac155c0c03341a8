/**
 * Turns steady noise down. Stages with frames of different lengths estimate the music, each improving on the last
 * (hiss/stage.ts), and whatever else the input holds is turned down by the amount asked for.
 */
import learned from "../../../../resources/learned/hiss.json" with { type: "json" };
import type { AudioSource } from "../../../contract/audio.ts";
import type { Spectrum } from "../../../contract/finish.ts";
import { release } from "../../basics/samples.ts";
import { hull, shifted, spanLength, widened } from "../../basics/spans.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { blockSource, readPadded } from "../streams/blocks.ts";
import { FLOOR_DB } from "./densities.ts";
import { makeStages, spansFor } from "./hiss/cascade.ts";
import { doubled, halved, halvingsOf, reachOf, TOP_HERTZ } from "./hiss/halving.ts";
import { improve, marginOf } from "./hiss/stage.ts";

export interface Hiss {
  reductionDb: number;
  noise: Spectrum;
}

/** In the longest frames. Longer blocks waste less on context, but a listener waits for a whole one. */
const BLOCK_LENGTH = 5;
/** Up to this rate every bin is treated. Above it, ultrasound is simply turned down. */
const HIGHEST_WHOLE_RATE = 52_000;
/** Filters may have raised the floor, but no noise that was learned lies so low. */
const NO_NOISE_DB = FLOOR_DB + 60;

/** The deeper the reduction, the less is left to mask a chance peak of the noise that a stage lets through. */
export const gateFor = (reductionDb: number): number => 0.04 + 0.008 * Math.max(0, reductionDb - 10);

export function hissReduced(source: AudioSource, { reductionDb, noise }: Hiss): AudioSource {
  const { sampleRate, channels } = source.info;
  if (noise.db.every((row) => row.every((db) => db < NO_NOISE_DB))) return source;
  const halvings = halvingsOf(sampleRate);
  const factor = 2 ** halvings.length;
  const conditions = {
    sampleRate: sampleRate / factor,
    topHertz: sampleRate > HIGHEST_WHOLE_RATE ? TOP_HERTZ : Infinity,
    gate: gateFor(reductionDb),
  };
  const pairs = Array.from({ length: Math.ceil(channels / 2) }, (_, pair) => {
    const linked = [2 * pair, 2 * pair + 1].filter((channel) => channel < channels);
    const db = linked.map((channel) => noise.db[channel % noise.db.length]);
    return { linked, stages: makeStages(learned.stages, { hertz: noise.hertz, db }, conditions) };
  });

  // Spans are at the stages' rate, and a block begins at 0.
  const outline = pairs[0].stages;
  const length = BLOCK_LENGTH * Math.max(...outline.map(({ size }) => size));
  const reach = Math.ceil(reachOf(halvings) / factor);
  const wanted = widened({ start: 0, end: length }, reach);
  const spans = spansFor(outline, wanted);
  const needed = widened(hull(spans.map((span, i) => widened(span, marginOf(outline[i])))), reach);
  const blockFrames = factor * length;
  const floor = 10 ** (-reductionDb / 20);

  return blockSource(source.info, { blockFrames, keptFrames: blockFrames }, async (start) => {
    const read = await readPadded(source, start + factor * needed.start, factor * spanLength(needed));
    const block: Float64Array[] = [];
    for (const { linked, stages } of pairs) {
      withKernels((kernels) => {
        const inputs = linked.map((channel) => halved(kernels, read[channel], halvings));
        const estimates = inputs.map((input) => scratch(Float32Array, input.length));
        stages.forEach((stage, i) => improve(stage, { inputs, estimates }, shifted(spans[i], -needed.start)));
        linked.forEach((channel, c) => {
          const music = estimates[c].subarray(wanted.start - needed.start, wanted.end - needed.start);
          const samples = read[channel].subarray(-factor * needed.start, blockFrames - factor * needed.start);
          block.push(
            turnedDownBut(samples, doubled(kernels, music, halvings).subarray(factor * reach), floor),
          );
        });
      });
    }
    release(read);
    return block;
  });
}

function turnedDownBut(samples: Float64Array, music: Float32Array, gain: number): Float64Array {
  const output = new Float64Array(samples.length);
  for (let t = 0; t < output.length; t++) output[t] = music[t] + gain * (samples[t] - music[t]);
  return output;
}

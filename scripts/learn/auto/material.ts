/** What training starts from: the corpus's lead-ins and clean music, one more disc, and the packaged sounds. */
import type { ExampleClick } from "../../../shared/contract/template-set.ts";
import { type Basis, basisOf, type Weighted } from "../../../shared/engine/auto/models/shapes.ts";
import { weighted } from "../../../shared/engine/auto/study.ts";
import { clipOf, templatesFrom } from "../../../test/bench/support/clips.ts";
import { corpusCases } from "../../../test/support/reference.ts";
import { type Limiter, LOOSE } from "./disturbances.ts";
import { RATE } from "./filters.ts";
import { gatherSounds, type Sounds } from "./sounds/collection.ts";
import { filesOf } from "./sounds/packages.ts";

export interface Disc {
  leadIn: string;
  channels: Float64Array[];
  /** The strongest first. */
  examples: ExampleClick[];
  waves: Weighted[];
  shapes: Basis;
  /** Splits its noise into clicks and hiss. */
  limiter: Limiter;
}

export interface Music {
  channels: Float64Array[];
  /** Names the disc whose cases hold this music, if it is the corpus's. */
  leadIn?: string;
}

export interface Material {
  discs: Disc[];
  clips: Music[];
  sounds: Sounds;
}

/** A disc of another sample rate is simply played faster. */
export async function loadDisc(leadIn: string): Promise<Disc> {
  const { channels } = await clipOf(leadIn);
  const examples = (await templatesFrom(leadIn)).clicks.toSorted((a, b) => b.strength - a.strength);
  const strongest = weighted(examples, RATE, RATE);
  const total = strongest.reduce((sum, { weight }) => sum + weight, 0);
  const waves = strongest.map(({ wave, weight }) => ({ wave, weight: weight / total }));
  return { leadIn, channels, examples, waves, shapes: basisOf(waves), limiter: LOOSE };
}

async function load(): Promise<Material> {
  const cases = corpusCases("clean");
  const stereo = new Map(corpusCases("stereo").map(({ name, reference }) => [name, reference]));
  const leadIns = [
    ...new Set(cases.map(({ leadIn }) => leadIn)),
    ...filesOf("sonic-pi-samples", /vinyl_hiss/),
  ];
  const clips = cases.map(async ({ name, reference, leadIn }) => ({
    ...(await clipOf(stereo.get(name) ?? reference)),
    leadIn,
  }));
  return {
    discs: await Promise.all(leadIns.map(loadDisc)),
    clips: await Promise.all(clips),
    sounds: gatherSounds(),
  };
}

let material: Promise<Material> | undefined;

/** Loaded once in each thread. */
export const trainingMaterial = (): Promise<Material> => (material ??= load());

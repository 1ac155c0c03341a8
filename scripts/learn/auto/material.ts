/** What training starts from: the corpus's lead-ins and clean music, one more disc, and the packaged sounds. */
import { basisOf } from "../../../shared/engine/auto/models/shapes.ts";
import { weighted } from "../../../shared/engine/auto/study.ts";
import { clipOf, templatesFrom } from "../../../test/bench/support/clips.ts";
import { corpusCases } from "../../../test/support/reference.ts";
import { RATE } from "./filters.ts";
import { gatherSounds } from "./sounds/collection.ts";
import { filesOf } from "./sounds/packages.ts";

/** A disc of another sample rate is simply played faster. */
async function loadDisc(leadIn) {
  const { channels } = await clipOf(leadIn);
  const examples = (await templatesFrom(leadIn)).clicks.toSorted((a, b) => b.strength - a.strength);
  const strongest = weighted(examples, RATE, RATE);
  const total = strongest.reduce((sum, { weight }) => sum + weight, 0);
  const waves = strongest.map(({ wave, weight }) => ({ wave, weight: weight / total }));
  return { leadIn, channels, examples, waves, shapes: basisOf(waves) };
}

async function load() {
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

let material;

/** Loaded once in each thread. */
export const trainingMaterial = () => (material ??= load());

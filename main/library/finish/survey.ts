/** What a recording's finish comes to, and what the recording suggests for it. */
import type { FinishAdvice, FinishOutline } from "../../../shared/contract/api/finish.ts";
import { adviceFor, matchingGainDb, noiseToKeep, warmUp } from "../../../shared/engine/finish/advice.ts";
import { describeStep, speedOfSteps } from "../../../shared/engine/finish/steps.ts";
import type { HissValues } from "../../../shared/engine/finish/steps/noises.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { getRecording } from "../catalogue/recordings.ts";
import type { Library } from "../library.ts";
import { hasNewerNoise, saveNoise } from "./kept-noise.ts";
import { planOf } from "./planned.ts";
import { learnerOf, sideOf } from "./side.ts";
import { stampOf } from "./stored.ts";

const NEWER_NOISE =
  "Its source has kept other noise since this finish learned. Relearn the finish to use that.";

export async function getFinishOutline(
  library: Library,
  recordingId: number,
  signal?: AbortSignal,
): Promise<FinishOutline> {
  const side = sideOf(library, recordingId);
  const { plan, warnings, noiseStretches } = await planOf(library, side, signal);
  const { steps, pieces } = plan;
  const hiss = steps.find(({ name }) => name === "hiss")?.values as HissValues | undefined;
  const isBehind =
    (hiss?.from === "source" || hiss?.from === "quietest") && hasNewerNoise(library, side, side.finish);
  return {
    stamp: stampOf(side.finish),
    steps: steps.map((step) => ({ name: step.name, description: describeStep(step, side.info.sampleRate) })),
    warnings: isBehind ? [...warnings, NEWER_NOISE] : warnings,
    speed: speedOfSteps(steps),
    channels: steps.some(({ name }) => name === "channels") ? 1 : side.info.channels,
    pieces: pieces.map((piece, i) => ({ ...piece, trackId: side.tracks[i].id })),
    noiseStretches,
    matchDb: await matchingGainDb(plan, learnerOf(library, side, signal)),
  };
}

export async function getFinishAdvice(
  library: Library,
  recordingId: number,
  signal?: AbortSignal,
): Promise<FinishAdvice> {
  const side = sideOf(library, recordingId);
  const learn = learnerOf(library, side, signal);
  const advice = await adviceFor(side, learn);
  await warmUp(side, learn);
  return advice;
}

export async function keepNoise(library: Library, recordingId: number, signal?: AbortSignal): Promise<void> {
  const { sourceId, fileName } = getRecording(library, recordingId);
  if (!sourceId)
    throw new RunoutError(
      "usage",
      `${fileName}: it has no source to keep its noise with. Give it one first.`,
    );
  const side = sideOf(library, recordingId);
  const noise = await noiseToKeep(side.finish.settings, side, learnerOf(library, side, signal));
  signal?.throwIfAborted();
  library.store.write(() => saveNoise(library, sourceId, recordingId, noise));
}

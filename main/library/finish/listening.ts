/** A finish as it is played. A few chains stay open, so that playing on computes no block twice. */
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { FinishStep } from "../../../shared/contract/finish.ts";
import { estimatedGainDb, matchingGainDb } from "../../../shared/engine/finish/advice.ts";
import { type Listening, openListening } from "../../../shared/engine/finish/listening.ts";
import { openShaped } from "../../../shared/engine/finish/steps.ts";
import { blockSource } from "../../../shared/engine/finish/streams/blocks.ts";
import { PAGE_FRAMES } from "../../../shared/rendition/pages/page.ts";
import type { Library } from "../library.ts";
import { requireMaster } from "../masters/masters.ts";
import { measuredGainsDb } from "./levels.ts";
import { planOf } from "./planned.ts";
import { perLibrary, Results, unlessAborted } from "./shared-work.ts";
import { learnerOf, type LibrarySide, sideOf } from "./side.ts";

/** Enough to switch between two takes, each at either level. */
const MOST_CHAINS = 4;
/** What a new chain reads again: the seconds about the playhead, and those to which the hum is anchored. */
const KEPT_SECONDS = 16;
const MOST_KEPT_SAMPLES = 2 ** 22;

interface Hearing {
  take: Listening["take"];
  level: "matched" | "final";
}

interface Chain {
  audio: AudioSource;
  listening: Listening;
}

/** The restored audio, and the last two mixes of its channels. A change of any later step computes neither again. */
const inputs = perLibrary(() => new Results<AudioSource>(3));
const chains = perLibrary(() => new Results<Chain>(MOST_CHAINS));

function remembered(source: AudioSource): AudioSource {
  const { sampleRate, channels } = source.info;
  const keptFrames = Math.min(KEPT_SECONDS * sampleRate, MOST_KEPT_SAMPLES / channels);
  return blockSource(source.info, { blockFrames: PAGE_FRAMES, keptFrames }, (start) =>
    source.read(start, PAGE_FRAMES),
  );
}

async function inputOf(
  library: Library,
  side: LibrarySide,
  mix: FinishStep | undefined,
): Promise<AudioSource> {
  const restored = await inputs(library).of(side.audioKey, async () => remembered(side.restored));
  if (!mix) return restored;
  return inputs(library).of(JSON.stringify([side.audioKey, mix]), async () =>
    remembered(openShaped(restored, [mix])),
  );
}

async function openChain(library: Library, side: LibrarySide, { take, level }: Hearing): Promise<Chain> {
  const { plan } = await planOf(library, side);
  const gainDb = await (level === "matched" ? matchingGainDb : estimatedGainDb)(
    plan,
    learnerOf(library, side),
  );
  const mix = plan.steps.find(({ name }) => name === "channels");
  const steps = plan.steps.filter((step) => step !== mix);
  const listening = { take, gainsDb: plan.pieces.map(() => gainDb) };
  return {
    audio: openListening(await inputOf(library, side, mix), { ...plan, steps }, listening),
    listening,
  };
}

export async function readFinished(
  library: Library,
  recordingId: number,
  { start, frames, ...hearing }: Hearing & { start: number; frames: number },
  signal?: AbortSignal,
): Promise<Float64Array[]> {
  await requireMaster(library, recordingId);
  const side = sideOf(library, recordingId);
  const key = [side.key, hearing.take, hearing.level].join();
  const opening = chains(library).of(key, () => openChain(library, side, hearing));
  const { audio, listening } = await unlessAborted(opening, signal);
  if (hearing.level === "final") listening.gainsDb = measuredGainsDb(library, side) ?? listening.gainsDb;
  const channels = await audio.read(start, frames);
  return Array.from({ length: side.info.channels }, (_, channel) => channels[channel] ?? channels[0]);
}

/** A finish as it is played. A few chains stay open, so that playing on computes no block twice. */
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { estimatedGainDb, matchingGainDb } from "../../../shared/engine/finish/advice.ts";
import { type Listening, openListening } from "../../../shared/engine/finish/listening.ts";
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
/** What a player fetches ahead, and so asks for again when the finish changes. */
const KEPT_SECONDS = 6;

interface Hearing {
  take: Listening["take"];
  level: "matched" | "final";
}

interface Chain {
  audio: AudioSource;
  listening: Listening;
}

const restoredAudio = perLibrary(() => new Results<AudioSource>(2));
const chains = perLibrary(() => new Results<Chain>(MOST_CHAINS));

/** A change of the finish then reads and patches nothing again. */
function remembered({ restored }: LibrarySide): AudioSource {
  const grid = { blockFrames: PAGE_FRAMES, keptFrames: KEPT_SECONDS * restored.info.sampleRate };
  return blockSource(restored.info, grid, (start) => restored.read(start, grid.blockFrames));
}

async function openChain(library: Library, side: LibrarySide, { take, level }: Hearing): Promise<Chain> {
  const { plan } = await planOf(library, side);
  const gainDb = await (level === "matched" ? matchingGainDb : estimatedGainDb)(
    plan,
    learnerOf(library, side),
  );
  const restored = await restoredAudio(library).of(side.audioKey, async () => remembered(side));
  const listening = { take, gainsDb: plan.pieces.map(() => gainDb) };
  return { audio: openListening(restored, plan, listening), listening };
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
  return audio.read(start, frames);
}

/** Chooses a passage by which to judge settings: it needs clicks to remove, and music to harm. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { longestPreview } from "../../../shared/contract/api/preview.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { withMaster } from "../audio.ts";
import { getScan } from "../catalogue/scans.ts";
import type { Library } from "../library.ts";

const PASSAGE_SECONDS = 8;
const PROBE_SECONDS = 0.2;
const PROBES = { side: 16, passage: 4 };
/** A groove without music lies further than this below the side's loud passages: 18 dB. */
const QUIETEST_MUSIC = 1 / 8;
/** Damage that differs by less is equal, and the passage nearer the middle wins. */
const DAMAGE_STEP = 0.05;
const MOST_TRIED = 100;

/** The median distance from the median, which neither clicks nor an offset move. */
function levelOf(samples: Float64Array): number {
  const middle = samples.length >> 1;
  const centre = samples.toSorted()[middle];
  return samples.map((sample) => Math.abs(sample - centre)).sort()[middle] || 0;
}

/** Of the louder channel, at evenly spaced places, from the quietest up. */
async function levelsIn(master: AudioSource, { start, end }: Span, count: number): Promise<number[]> {
  const length = Math.ceil(PROBE_SECONDS * master.info.sampleRate);
  const levels: number[] = [];
  for (let i = 0; i < count; i++) {
    const channels = await master.read(start + Math.floor(((end - start) * (i + 0.5)) / count), length);
    levels.push(Math.max(...channels.map(levelOf)));
  }
  return levels.sort((a, b) => a - b);
}

/** The most damaged first. Until the side is scanned, the middle comes first. */
function rankedPassages({ info }: AudioSource, length: number, scan: number[] | null): Span[] {
  const last = info.frames - length;
  const passages = [];
  for (let second = 0; second * info.sampleRate <= last; second += PASSAGE_SECONDS / 2) {
    const start = Math.round(second * info.sampleRate);
    const chances = scan?.slice(second, second + PASSAGE_SECONDS) ?? [];
    const damage = chances.reduce((sum, chance) => sum + chance, 0) / PASSAGE_SECONDS;
    passages.push({ start, damage: Math.round(damage / DAMAGE_STEP), offCentre: Math.abs(start - last / 2) });
  }
  passages.sort((a, b) => b.damage - a.damage || a.offCentre - b.offCentre);
  return passages.map(({ start }) => ({ start, end: start + length }));
}

export function suggestPassage(library: Library, id: number, signal: AbortSignal): Promise<Span> {
  return withMaster(library, id, async (master) => {
    const { frames, sampleRate } = master.info;
    const whole = { start: 0, end: frames };
    const length = Math.min(Math.round(PASSAGE_SECONDS * sampleRate), longestPreview(master.info));
    if (frames <= length) return whole;
    const loud = (await levelsIn(master, whole, PROBES.side))[0.75 * PROBES.side];
    let best = { passage: whole, withMusic: -1 };
    for (const passage of rankedPassages(master, length, getScan(library, id)).slice(0, MOST_TRIED)) {
      signal.throwIfAborted();
      const levels = await levelsIn(master, passage, PROBES.passage);
      const withMusic = levels.filter((level) => level >= QUIETEST_MUSIC * loud).length;
      if (withMusic > best.withMusic) best = { passage, withMusic };
      if (withMusic === PROBES.passage) break;
    }
    return best.passage;
  });
}

/** A small side that still has two pages and two segments, and what the API shows of it. */
import { setTimeout } from "node:timers/promises";
import { PAGE_FRAMES } from "../../../../shared/rendition/pages/page.ts";
import { writeClip } from "../../../support/audio-files.ts";
import { chord, INT16, withClicks } from "../../../support/signals.ts";

export const RATE = 8000;
export const FRAMES = PAGE_FRAMES + 864;

/** Edits crowd into these stretches, so that they meet: both ends, a segment's edge and a page's edge. */
export const PLACES = [0, 5 * RATE - 60, PAGE_FRAMES - 60, FRAMES - 120];
export const PLACE_FRAMES = 120;

/** They find different alarms. */
export const QUICK_TREATMENTS = [
  { method: "sd-rom", settings: { outerThreshold: 12, innerThreshold: 30 } },
  { method: "lsar", settings: { order: 16, repairOrder: 16, extensionMs: 0.5 } },
  { method: "lsar", settings: { order: 16, repairOrder: 32 } },
].map((treatment) => ({ ...treatment, templateSetId: null }));

export function writeSide(path, sampleFormat = INT16) {
  const channels = [0, 1].map((channel) => {
    const music = chord(FRAMES / RATE, { sampleRate: RATE, seed: 1 + channel });
    const clicksAt = (offsets) => PLACES.flatMap((place) => offsets.map((offset) => place + offset));
    const ring = { sampleRate: RATE, ms: 0.75, hertz: 3000 };
    const loud = withClicks(music, [20_000, ...clicksAt([58 - 2 * channel, 95])], ring);
    return withClicks(loud, clicksAt([25 + 8 * channel]), { ...ring, size: 0.012 });
  });
  return writeClip(path, channels, { sampleRate: RATE, sampleFormat });
}

/** With the quick treatments, no edit changes a sample further than this from its place. */
const REACH = 800;
const WHOLE = { start: 0, end: FRAMES };

export class Side {
  /** All that edits can have changed. */
  #worked = new Map();
  #last;

  /** `master` is as `bitsOf` gives it, and `place` is an index of `PLACES`. Searches choose from `treatments`. */
  constructor({ api, id, master, treatments, place }) {
    Object.assign(this, { api, id, master, treatments, place });
  }

  /** The first frame of its own place, or of the next. */
  workAt({ elsewhere }) {
    const place = PLACES[(this.place + elsewhere) % PLACES.length];
    this.#worked.set(place, { start: Math.max(0, place - REACH), end: Math.min(FRAMES, place + REACH) });
    return place;
  }

  async restore(treatment) {
    const { api, id } = this;
    await api.restoreRecordings({ ids: [id], treatment });
    for (let wait = 70; ; wait *= 1.5) {
      await setTimeout(wait);
      const { counts } = await api.getQueue();
      if (counts.failed > 0) throw new Error(JSON.stringify(await api.listJobs()));
      if (counts.waiting + counts.running === 0) return;
    }
  }

  /**
   * `changes` holds the bits of each sample that is not the master's, and so stands for the whole take.
   * Reading is most of a sequence's cost, so quick ones read all of it only for another version, or if asked.
   */
  async look({ isThorough = false } = {}) {
    const { api, id } = this;
    const [versions, tracks] = await Promise.all([api.listRestorations({ id }), api.listTracks({ id })]);
    const version = versions.find(({ current }) => current);
    const alarms = version ? (await api.listAlarms({ id: version.id, limit: 1000 })).items : [];
    const isQuick = this.treatments === QUICK_TREATMENTS;
    const isKnown = isQuick && !isThorough && version?.id === this.#last?.version?.id;
    let changes = this.#last?.changes ?? [];
    for (const span of isKnown ? this.#worked.values() : [WHOLE]) {
      const others = changes.filter(({ at }) => at < span.start || at >= span.end);
      changes = [...others, ...(await this.#changesIn(span))];
    }
    changes = changes.toSorted((a, b) => a.at - b.at || a.channel - b.channel);
    const { undo, redo } = version ?? (await api.getNextSteps({ id }));
    return (this.#last = { versions, version, tracks, alarms, changes, undo, redo });
  }

  async #changesIn(span) {
    const changes = [];
    (await bitsOf(this, "restored", span)).forEach((bits, channel) => {
      const master = this.master[channel];
      for (let at = span.start, i = 0; i < bits.length; i++, at++)
        if (bits[i] !== master[at]) changes.push({ channel, at, bits: bits[i] });
    });
    return changes;
  }
}

/** Each channel's, as their bits. */
export async function bitsOf({ api, id }, take, { start, end } = WHOLE) {
  const frames = end - start;
  const bits = new Int32Array(await api.getSamples({ id, take, start, frames }));
  return [bits.subarray(0, frames), bits.subarray(frames)];
}

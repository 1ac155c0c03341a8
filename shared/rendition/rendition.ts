/**
 * A rendition says what audio this is and how it was made. Whatever needs its audio opens it, and whatever tells
 * its story reads its account. Nothing else puts master and patches together.
 */
import type { Alarm, Patch, Shape, Span } from "../contract/alarm.ts";
import type { TakeName } from "../contract/api/audio.ts";
import type { AudioSource } from "../contract/audio.ts";
import { sameSpan } from "../engine/basics/spans.ts";
import { applyPatches } from "../engine/patches.ts";
import type { Recipe } from "../engine/recipe.ts";
import type { Marks, Signature } from "./marks.ts";

export interface MasterIdentity {
  name: string;
  sha256: string;
  sampleRate: number;
  channels: number;
  frames: number;
}

export interface TemplateSetReference {
  name: string;
  /** In the library that used it. */
  version?: number;
  /** Of the file that the set exports as. */
  sha256?: string;
}

export interface RecordedRecipe extends Recipe {
  /** The version of Runout that searched and repaired with it. */
  software: string;
  templateSet?: TemplateSetReference;
}

export interface RenditionAlarm extends Omit<Alarm, "state"> {
  /** A method's alarm that a person removed stays as "deleted", so that no new search brings it back. */
  state: Alarm["state"] | "deleted";
  /** The key of the recipe that found it, where that is not the rendition's own. */
  recipe?: number;
  /** A person made or altered it, so a new search keeps it. */
  edited?: true;
  /** Who drew it and changed its span or kind, and who last set its state, where that is known. */
  placedBy?: Signature[];
  switchedBy?: Signature;
  /** Of a method's alarm that was edited: the state in which the search left it, where that is known. */
  foundAs?: Alarm["state"];
}

/** How a rendition began. Who and when are not known of one that `runout restore` made. */
export interface Making {
  /** False if it began empty, for a person's own alarms. */
  detected: boolean;
  person?: string;
  at?: string;
}

/** All that was decided, from which the patches follow. */
export interface Account<A extends RenditionAlarm = RenditionAlarm> {
  readonly master: MasterIdentity;
  readonly making: Making;
  readonly marks: Marks;
  /** With no key, the rendition's own, which governs wherever no rescan does. */
  recipe(key?: number): RecordedRecipe;
  /** Those that touch the span, sorted, in whatever state. */
  alarmsIn(span: Span): A[];
}

export interface Patched {
  /** Cut to the span. `original` holds the master's samples there, from which patches may be stored as differences. */
  patchesIn(span: Span, original: Float64Array[]): Patch[];
}

export type Rendition = Account & Patched;

export const UNPATCHED: Patched = { patchesIn: () => [] };

/** The one definition of a repair: a disabled, deleted or protected alarm is none. */
export function isRepair({ marks }: Pick<Account, "marks">, alarm: RenditionAlarm): boolean {
  return alarm.state === "active" && !marks.protections.touches(alarm);
}

export const sameSpanAndKind = (a: Shape, b: Shape): boolean => sameSpan(a, b) && a.kind === b.kind;

export function repairsIn<A extends RenditionAlarm>(account: Account<A>, span: Span): A[] {
  return account.alarmsIn(span).filter((alarm) => isRepair(account, alarm));
}

function removedBy(patches: Patch[], original: Float64Array[], start: number): Float64Array[] {
  const removed = original.map((samples) => new Float64Array(samples.length));
  for (const { channel, start: first, samples } of patches) {
    for (let i = 0, t = first - start; i < samples.length; i++, t++) {
      if (!Object.is(original[channel][t], samples[i]))
        removed[channel][t] = original[channel][t] - samples[i];
    }
  }
  return removed;
}

/** "removed" is the original less the restored. */
export function openRendition(
  rendition: Patched,
  master: AudioSource,
  take: TakeName = "restored",
): AudioSource {
  if (take === "original") return master;
  return {
    info: master.info,
    async read(start, frames) {
      const channels = await master.read(start, frames);
      const { length } = channels[0];
      const patches = length > 0 ? rendition.patchesIn({ start, end: start + length }, channels) : [];
      if (take === "removed") return removedBy(patches, channels, start);
      applyPatches(channels, start, patches);
      return channels;
    },
  };
}

/** Adds the clicks of more silent grooves to a set, and keeps what a person has made of it. */
import {
  type ExampleClick,
  MOST_CLICKS,
  MOST_RECORDINGS,
  type TemplateSet,
  type TimeRange,
  withTails,
} from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";
import { align } from "./alignment.ts";
import { nextClickId } from "./draft.ts";
import { findSilentGrooves } from "../grooves/grooves.ts";
import { harvestClicks, type HarvestedClick, strongest } from "../grooves/harvest.ts";
import type { Recording } from "../learn.ts";
import { harvestTails, learnTails, type TailExample } from "../learn-tails.ts";
import { usableRanges } from "../grooves/ranges.ts";
import { pulseOf, similarityMatrix } from "../similarity.ts";
import { withGroups } from "./template-editor.ts";

/** Harvesting finds peaks in the treble, so this near a groove's edge a click may have fallen either side. */
const EDGE_SECONDS = 0.0005;

function peakFrameOf({ samples, start, end, seconds }: HarvestedClick, sampleRate: number): number {
  const heights = samples.slice(start, end).map(Math.abs);
  return Math.round(seconds * sampleRate) + start + heights.indexOf(Math.max(...heights));
}

/** A click is known by its file's name, its channel and the frame of its peak. */
const placeOf = (name: string, click: HarvestedClick, sampleRate: number, slip = 0): string =>
  `${click.channel} ${peakFrameOf(click, sampleRate) + slip} ${name}`;

const isAmong = (places: Set<string>, name: string, click: HarvestedClick, sampleRate: number): boolean =>
  [-1, 0, 1].some((slip) => places.has(placeOf(name, click, sampleRate, slip)));

function liesIn(ranges: readonly TimeRange[], click: HarvestedClick, sampleRate: number): boolean {
  const seconds = peakFrameOf(click, sampleRate) / sampleRate;
  return ranges.some(({ from, to }) => from + EDGE_SECONDS <= seconds && seconds < to - EDGE_SECONDS);
}

/**
 * The grooves of this recording that the set has been through, if any. Many discs have a "side A.wav", so a
 * name is not enough: most of the clicks that the set kept from there must be among those `harvested` now.
 */
function groovesTaken(
  { source, clicks, sampleRate }: TemplateSet,
  name: string,
  ranges: readonly TimeRange[],
  harvested: HarvestedClick[],
): TimeRange[] {
  const places = new Set(harvested.map((click) => placeOf(name, click, sampleRate)));
  return source.recordings.flatMap((earlier, index) => {
    if (earlier.name !== name) return [];
    const kept = clicks.filter((click) => click.recording === index && liesIn(ranges, click, sampleRate));
    const again = kept.filter((click) => isAmong(places, name, click, sampleRate));
    return 2 * again.length >= kept.length ? earlier.ranges : [];
  });
}

/**
 * A new click joins the template that it is most like, if it is alike enough. The rest may form new cliques,
 * but not with the set's loose clicks: a person may have dissolved their template.
 */
function regrouped(set: TemplateSet, added: ExampleClick[]): TemplateSet {
  const templates = set.templates.map((template) => ({ ...template, members: [...template.members] }));
  for (const click of added) {
    const scores = templates.map(({ samples }) => align(samples, pulseOf(click)).similarity);
    const best = Math.max(...scores);
    if (best >= set.settings.similarity) templates[scores.indexOf(best)].members.push(click.id);
  }
  const clicks = [...set.clicks, ...added];
  const taken = new Set(templates.flatMap(({ members }) => members));
  const free = added.filter(({ id }) => !taken.has(id));
  return {
    ...set,
    clicks,
    templates: withGroups(templates, free, similarityMatrix(free, set.sampleRate), set.settings),
  };
}

export async function extendTemplateSet(
  set: TemplateSet,
  recordings: readonly Recording[],
): Promise<{ set: TemplateSet; warnings: string[] }> {
  const { sampleRate } = set;
  const sources = [...set.source.recordings];
  if (sources.length + recordings.length > MOST_RECORDINGS) {
    throw new RunoutError("limit", `a template set is learned from at most ${MOST_RECORDINGS} recordings.`);
  }
  const known = new Set(set.clicks.map((click) => placeOf(sources[click.recording].name, click, sampleRate)));
  // The set's own clicks count against its limits, but never give way.
  const settled = set.clicks.map((click) => ({ ...click, strength: Number.MAX_VALUE }));
  const warnings: string[] = [];
  let found: Omit<ExampleClick, "id">[] = [];
  let offered = 0;
  let ringings: TailExample[] = [];
  for (const { name, audio, ranges: given } of recordings) {
    const ranges = given?.length ? usableRanges(name, audio, given) : await findSilentGrooves(audio);
    const harvested = await harvestClicks(audio, ranges, { sampleRate });
    // What the set lacks from grooves that it has been through was removed, or cut off, on purpose.
    const taken = groovesTaken(set, name, ranges, harvested);
    const isSettled = taken.length > 0 && !given?.length;
    const fresh = harvested.filter(
      (click) => !isSettled && !liesIn(taken, click, sampleRate) && !isAmong(known, name, click, sampleRate),
    );
    if (fresh.length === 0) {
      const reason = isSettled
        ? "the set has its grooves already. To take more from it, mark them yourself"
        : "its grooves hold no click that the set lacks";
      warnings.push(`${name}: ${ranges.length === 0 ? "no silent groove was found" : reason}.`);
      continue;
    }
    const recording = sources.push({ name, ranges }) - 1;
    offered += fresh.length;
    if (taken.length === 0) ringings = await harvestTails(audio, ranges, ringings);
    const all = [...settled, ...found, ...fresh.map((click) => ({ recording, ...click }))];
    found = strongest(all, MOST_CLICKS).filter(({ strength }) => strength < Number.MAX_VALUE);
  }
  if (found.length < offered)
    warnings.push(`The set is full, so the ${offered - found.length} faintest new clicks were left out.`);
  if (found.length === 0) throw new RunoutError("missing", warnings.join(" "));
  const firstId = nextClickId(set.clicks);
  const added = found.map((click, i) => ({ id: firstId + i, ...click }));
  const extended = regrouped({ ...set, source: { ...set.source, recordings: sources } }, added);
  return { set: withTails(extended, learnTails(ringings, set.tails)), warnings };
}

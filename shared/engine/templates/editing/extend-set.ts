/** Adds the clicks of more silent grooves to a set, and keeps what a person has made of it. */
import {
  type ExampleClick,
  MOST_CLICKS,
  MOST_RECORDINGS,
  type TemplateSet,
} from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";
import { align } from "./alignment.ts";
import { nextClickId } from "./draft.ts";
import { findSilentGrooves } from "../grooves/grooves.ts";
import { harvestClicks, strongest } from "../grooves/harvest.ts";
import type { Recording } from "../learn.ts";
import { usableRanges } from "../grooves/ranges.ts";
import { pulseOf, similarityMatrix } from "../similarity.ts";
import { withGroups } from "./template-editor.ts";

/** A click is known by its file's name, its channel and the frame of its peak. */
function placeOf(
  name: string,
  click: Omit<ExampleClick, "id" | "recording">,
  sampleRate: number,
  slip = 0,
): string {
  const heights = click.samples.slice(click.start, click.end).map(Math.abs);
  const peak = Math.round(click.seconds * sampleRate) + click.start + heights.indexOf(Math.max(...heights));
  return `${click.channel} ${peak + slip} ${name}`;
}

/** A new click joins the template that it is most like, if it is alike enough. The rest may form new cliques. */
function regrouped(set: TemplateSet, added: ExampleClick[]): TemplateSet {
  const templates = set.templates.map((template) => ({ ...template, members: [...template.members] }));
  for (const click of added) {
    const scores = templates.map(({ samples }) => align(samples, pulseOf(click)).similarity);
    const best = Math.max(...scores);
    if (best >= set.settings.similarity) templates[scores.indexOf(best)].members.push(click.id);
  }
  const clicks = [...set.clicks, ...added];
  const taken = new Set(templates.flatMap(({ members }) => members));
  const free = clicks.filter(({ id }) => !taken.has(id));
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
  for (const { name, audio, ranges: given } of recordings) {
    const ranges = given?.length ? usableRanges(name, audio, given) : await findSilentGrooves(audio);
    const fresh = (await harvestClicks(audio, ranges, { sampleRate })).filter((click) =>
      [-1, 0, 1].every((slip) => !known.has(placeOf(name, click, sampleRate, slip))),
    );
    if (fresh.length === 0) {
      warnings.push(
        `${name}: ${ranges.length === 0 ? "no silent groove was found" : "its grooves hold no click that the set lacks"}.`,
      );
      continue;
    }
    const recording = sources.push({ name, ranges }) - 1;
    offered += fresh.length;
    const all = [...settled, ...found, ...fresh.map((click) => ({ recording, ...click }))];
    found = strongest(all, MOST_CLICKS).filter(({ strength }) => strength < Number.MAX_VALUE);
  }
  if (found.length < offered)
    warnings.push(`The set is full, so the ${offered - found.length} faintest new clicks were left out.`);
  if (found.length === 0) throw new RunoutError("missing", warnings.join(" "));
  const firstId = nextClickId(set.clicks);
  const added = found.map((click, i) => ({ id: firstId + i, ...click }));
  return { set: regrouped({ ...set, source: { ...set.source, recordings: sources } }, added), warnings };
}

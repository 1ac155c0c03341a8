/** A rendition's story in words, which the coding history, PREMIS and the report share. */
import type { ChannelSpan, Span } from "../../../shared/contract/alarm.ts";
import type { Review, Track } from "../../../shared/contract/api/review.ts";
import { describeValue } from "../../../shared/engine/basics/settings.ts";
import { methodOf } from "../../../shared/engine/methods/index.ts";
import type {
  MasterIdentity,
  RecordedRecipe,
  TemplateSetReference,
} from "../../../shared/rendition/rendition.ts";
import type { Editor, Story, Treatment } from "../../../shared/rendition/story.ts";
import { clock, counted, formatCount } from "../../../shared/words.ts";
import { inWords } from "./wording.ts";
import type { PastReview } from "../dossier.ts";

type Audio = Pick<MasterIdentity, "sampleRate" | "channels">;

export const TREATMENT_DEEDS: Record<Treatment["kind"], string> = {
  search: "Clicks detected and repaired",
  rescan: "Rescanned: clicks detected anew and repaired",
  repair: "Marked clicks repaired",
};

/** A set that was given to a method with no use for one shaped nothing. */
export function templateSetOf(recipe: RecordedRecipe): TemplateSetReference | undefined {
  return methodOf(recipe).usesTemplates ? recipe.templateSet : undefined;
}

export function describeTemplateSet({ name, version, sha256 }: TemplateSetReference): string {
  return [`"${name}"`, version && `version ${version}`, sha256 && `SHA-256 ${sha256}`]
    .filter(Boolean)
    .join(", ");
}

export const listSettings = ({ settings }: RecordedRecipe): string[] =>
  Object.entries(settings).map(([name, value]) => `${name}=${describeValue(value)}`);

/** "0:01.000 to 0:02.500 (frames 48000 to 120000)", in the master. */
export function describeSpan({ start, end }: Span, { sampleRate }: Audio): string {
  return `${clock(start / sampleRate, 3)} to ${clock(end / sampleRate, 3)} (frames ${start} to ${end})`;
}

/** One for each span, which names its channels unless it has them all. */
export function describeStretches(stretches: ChannelSpan[], audio: Audio): string[] {
  const channelsBySpan = new Map<string, number[]>();
  for (const stretch of stretches.toSorted((a, b) => a.start - b.start || a.channel - b.channel)) {
    const span = describeSpan(stretch, audio);
    channelsBySpan.set(span, [...(channelsBySpan.get(span) ?? []), stretch.channel + 1]);
  }
  return [...channelsBySpan].map(([span, channels]) =>
    channels.length === audio.channels ? span : `${span} in channel ${inWords(channels.map(String))}`,
  );
}

const MOST_LISTED = 50;

/** As `describeStretches`, with a count in place of those past the first few. */
export function describeSynthesised(stretches: ChannelSpan[], audio: Audio): string[] {
  const all = describeStretches(stretches, audio);
  if (all.length <= MOST_LISTED) return all;
  return [
    ...all.slice(0, MOST_LISTED),
    `and ${formatCount(all.length - MOST_LISTED)} more, which the alarm file lists`,
  ];
}

/** "2 alarms added, changed or removed and 1 passage rescanned" */
export function describeEdits({ alarms, protections, rescans }: Editor): string {
  const deeds = [
    alarms > 0 && `${counted(alarms, "alarm")} added, changed or removed`,
    protections > 0 && `${counted(protections, "protection")} set or narrowed`,
    rescans > 0 && `${counted(rescans, "passage")} rescanned`,
  ];
  return inWords(deeds.filter((deed) => deed !== false));
}

/** Whether it is the verdict on a track as it is exported. */
export const stillHolds = ({ id }: Review, tracks: Track[]): boolean =>
  tracks.some(({ review, status }) => review?.id === id && status !== "reopened");

export function describeStanding(review: PastReview, tracks: Track[]): string {
  if (stillHolds(review, tracks)) return "It holds for the exported samples.";
  return review.isOfPresentSamples
    ? "It was given to these very samples, which have since been reviewed again or cut into other tracks."
    : "The samples that it was given to have changed since.";
}

/** What older records, or an adopted file, leave open. */
export function describeGaps({ unsignedEdits, unrecordedRescans }: Story, audio: Audio): string[] {
  const rescans = describeStretches(unrecordedRescans, audio).join(" and ");
  return [
    unsignedEdits > 0 && `${counted(unsignedEdits, "edit")} whose maker was not recorded`,
    rescans !== "" && `a rescan of about ${rescans}, which found no click, by a method that was not recorded`,
  ].filter((gap) => gap !== false);
}

export function describeTreated({ stretches, isInferred }: Treatment, audio: Audio): string[] {
  return describeStretches(stretches, audio).map((stretch) => (isInferred ? `about ${stretch}` : stretch));
}

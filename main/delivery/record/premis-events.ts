/** What happened to a recording, as PREMIS events. */
import type { ChannelSpan } from "../../../shared/contract/alarm.ts";
import type { FixityCheck } from "../../../shared/contract/api/recordings.ts";
import { describeCrack, describeKinds } from "../../../shared/rendition/damage.ts";
import type { Treatment } from "../../../shared/rendition/story.ts";
import { describeHearing } from "../../../shared/contract/api/hearing.ts";
import type { PastReview } from "../dossier.ts";
import { editorsOf, filesOf, type Package, reviewsOf, type Shared, treatmentsOf } from "./described.ts";
import { creationEvents, finishEvents } from "./premis-copies.ts";
import { person, type PremisEvent, program } from "./premis-event.ts";
import {
  describeEdits,
  describeSynthesised,
  describeSpan,
  describeStanding,
  describeGaps,
  describeTemplateSet,
  describeTreated,
  listSettings,
  stillHolds,
  templateSetOf,
  TREATMENT_DEEDS,
} from "./story-wording.ts";
import { listed } from "./wording.ts";

const PLAIN = { outcome: "success", agents: [], outcomes: [] } satisfies Partial<PremisEvent>;

function fixityEvent({ at, outcome }: FixityCheck): PremisEvent {
  const detail =
    outcome === "md5-mismatch"
      ? "The master's audio was compared with the MD5 embedded in it."
      : "The master's SHA-256 was compared with the one taken at ingestion.";
  return {
    ...PLAIN,
    type: "fixity check",
    at,
    detail,
    outcome: outcome === "intact" ? "success" : "fail",
    note: outcome,
  };
}

function treatmentEvent(treatment: Shared<Treatment>, described: Package): PremisEvent {
  const { kind, recipe, by, parts } = treatment;
  const { restoration, rendition, recording } = described;
  const maker = kind === "rescan" ? by : rendition.making;
  const set = templateSetOf(recipe);
  const sentences = [
    `${TREATMENT_DEEDS[kind]} by the method "${recipe.method}", revision ${recipe.revision}, in version ${restoration.version}.`,
    `Stretch of the master: ${describeTreated(treatment, recording).join("; ")}.`,
    `Settings: ${listSettings(recipe).join(", ")}.`,
    set && `Template set ${describeTemplateSet(set)}.`,
    !maker?.at && "Its own time was not recorded; this is when the version entered the library.",
  ];
  return {
    ...{
      type: "modification",
      at: maker?.at ?? restoration.createdAt,
      outcome: "success",
      outcomes: filesOf(parts),
    },
    detail: sentences.filter(Boolean).join(" "),
    note:
      (kind === "search" && !rendition.restoration.adopted && restoration.warnings.join(" ")) || undefined,
    // Whoever marked the clicks is named for that, in an event of their own.
    agents: [
      program(by?.software ?? recipe.software),
      ...(kind !== "repair" && maker?.person ? [person(maker.person)] : []),
    ],
  };
}

function editEvents(described: Package): PremisEvent[] {
  const signed = editorsOf(described).map((editor): PremisEvent => ({
    ...{ type: "modification", at: editor.at, outcome: "success", outcomes: editor.part.files },
    detail: `Edits that stand: ${describeEdits(editor)}. This is the time of the last.`,
    agents: [program(editor.software), person(editor.person)],
  }));
  const unsigned = described.written.flatMap((part) =>
    describeGaps(part.story, described.recording).map((gap): PremisEvent => {
      const detail = `The version holds ${gap}. This is when the version entered the library.`;
      return {
        ...PLAIN,
        type: "modification",
        at: described.restoration.createdAt,
        detail,
        outcomes: part.files,
      };
    }),
  );
  return [...signed, ...unsigned];
}

/** A file's repairs of damage may come from the search and from any edit, so they have the time of the last of these. */
function damageEvents({ written, rendition, restoration, recording }: Package): PremisEvent[] {
  return written.flatMap((part) => {
    const { kinds, cracks, synthesised, editors } = part.story;
    const repairs = describeKinds(kinds);
    if (repairs.length === 0 && cracks.length === 0) return [];
    const places = (stretches: ChannelSpan[]): string => describeSynthesised(stretches, recording).join("; ");
    const last = editors.at(-1);
    const sentences = [
      repairs.length > 0 &&
        `Among the repairs, counted in each channel and made in the same way under every method: ${repairs.join("; ")}.`,
      ...cracks.map((crack) => `A crack of ${describeCrack(crack, recording.sampleRate)} of the master.`),
      synthesised.gaps.length > 0 && `Synthesised gaps, in the master: ${places(synthesised.gaps)}.`,
      synthesised.bursts.length > 0 &&
        `Partly synthesised bursts, in the master: ${places(synthesised.bursts)}.`,
      "This is the time of the last search or edit.",
    ];
    return {
      ...{
        type: "modification",
        outcome: "success",
        outcomes: part.files,
        detail: sentences.filter(Boolean).join(" "),
      },
      at: last?.at ?? rendition.making.at ?? restoration.createdAt,
      agents: [...new Set([restoration, ...editors].map(({ software }) => software))].map(program),
    };
  });
}

function reviewEvent(review: Shared<PastReview>, { tracks, recording }: Package): PremisEvent {
  const { at, verdict, version, fingerprint, reviewer, note, parts } = review;
  const track = tracks.filter(({ start, end }) => start === review.start && end === review.end);
  const subject = `${track.length > 0 ? `${listed(track)}, ` : ""}${describeSpan(review, recording)}`;
  const heard = `${version ? `version ${version}` : "a version since deleted"}, with the fingerprint ${fingerprint}`;
  return {
    ...{
      type: "validation",
      at,
      note: note || undefined,
      agents: [person(reviewer, "validator")],
      outcomes: filesOf(parts),
    },
    detail: `Review of ${subject}, of ${heard}: ${verdict}. ${describeStanding(review, tracks)} ${describeHearing(review.hearing)}`,
    outcome: verdict === "rejected" ? "fail" : stillHolds(review, tracks) ? "success" : "warning",
  };
}

/** In order of time. */
export function eventsOf(described: Package): PremisEvent[] {
  const { recording, restoration, rendition, audio } = described;
  const adoption: PremisEvent = {
    ...{ ...PLAIN, type: "transfer", at: restoration.createdAt, outcomes: audio },
    detail: `A restoration that was made elsewhere was adopted as version ${restoration.version}.`,
    note: restoration.warnings.join(" ") || undefined,
    agents: [person(restoration.createdBy)],
  };
  const events: PremisEvent[] = [
    {
      ...PLAIN,
      type: "ingestion",
      at: recording.addedAt,
      detail: "Added to a Runout library, and its SHA-256 taken.",
    },
    ...described.fixityChecks.map(fixityEvent),
    ...treatmentsOf(described).map((treatment) => treatmentEvent(treatment, described)),
    ...(rendition.restoration.adopted ? [adoption] : []),
    ...editEvents(described),
    ...damageEvents(described),
    ...reviewsOf(described).map((review) => reviewEvent(review, described)),
    ...finishEvents(described),
    ...creationEvents(described),
  ];
  return events.sort((a, b) => a.at.localeCompare(b.at));
}

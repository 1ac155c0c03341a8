/** The `T=` text of the CodingHistory line that an export adds. Its opening words are those that `restore` writes. */
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { kindClauses } from "../../../shared/rendition/damage.ts";
import type { Treatment } from "../../../shared/rendition/story.ts";
import type { AudioFile } from "../copies/work.ts";
import type { Dossier } from "../dossier.ts";
import { describeGaps, describeTreated, listSettings, stillHolds, templateSetOf } from "./story-wording.ts";
import { describeReview, inAscii } from "./wording.ts";

const VERBS: Record<Treatment["kind"], string> = {
  search: "search",
  rescan: "rescan",
  repair: "repair of given spans",
};

function describeTreatment(treatment: Treatment, { recording }: Dossier): string {
  const { kind, recipe, by } = treatment;
  const set = templateSetOf(recipe);
  const words = [
    `${VERBS[kind]} with ${recipe.method} revision ${recipe.revision} (${listSettings(recipe).join(" ")})`,
    set && `and template set ${set.name}${set.version ? ` v${set.version}` : ""}`,
    set?.sha256 && `(SHA-256 ${set.sha256})`,
    `in Runout ${by?.software ?? recipe.software}`,
    `on the master's ${describeTreated(treatment, recording).join(" and ")}`,
  ];
  return words.filter(Boolean).join(" ");
}

/** An MP3's encoder adds a line of its own. */
function describeProcessing({ finish }: Dossier, { copy, processing }: AudioFile): string[] {
  if (!processing) return [];
  const setter = [finish.by && `by ${finish.by}`, finish.at && `on ${finish.at.slice(0, 10)}`].filter(
    Boolean,
  );
  return [
    ...(copy.hasFinish ? [["finish set", ...setter].join(" ")] : []),
    ...processing.finish,
    ...processing.output,
    ...processing.warnings.map((warning) => warning.replace(/\.$/, "")),
  ];
}

export function codingHistoryOf(dossier: Dossier, file: AudioFile): string {
  const {
    part,
    part: { story },
  } = file;
  const { rendition, reviews } = dossier;
  const { method, software } = rendition.recipe();
  const isSearched = story.treatments.some(({ kind }) => kind === "search");
  const earlier = reviews.filter((review) => overlaps(review, part) && !stillHolds(review, part.tracks));
  const clauses = [
    `Runout ${software}`,
    isSearched ? `declick ${method}` : "declick of given spans",
    `${story.repairs} repairs`,
    ...kindClauses(story.kinds),
    describeReview(part.tracks),
    ...story.treatments.map((treatment) => describeTreatment(treatment, dossier)),
    ...story.editors.map((editor) => `edited by ${editor.person} in Runout ${editor.software}`),
    ...describeGaps(story, dossier.recording),
    ...earlier.map(
      ({ verdict, reviewer, at }) => `earlier review: ${verdict} by ${reviewer} on ${at.slice(0, 10)}`,
    ),
    ...describeProcessing(dossier, file),
  ];
  return inAscii(clauses.join("; "));
}

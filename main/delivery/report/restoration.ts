/** The report's account of what was done to the audio, by whom, and what reviewers said of it. */
import { describeHearing } from "../../../shared/contract/api/hearing.ts";
import { describeValue } from "../../../shared/engine/basics/settings.ts";
import { methodOf } from "../../../shared/engine/methods/index.ts";
import { type Content, type Markup, markup } from "../../../shared/formats/markup.ts";
import { describeCrack, describeKinds } from "../../../shared/rendition/damage.ts";
import type { RecordedRecipe } from "../../../shared/rendition/rendition.ts";
import type { Treatment } from "../../../shared/rendition/story.ts";
import { editorsOf, type Package, protectionsOf, reviewsOf, treatmentsOf } from "../record/described.ts";
import {
  describeEdits,
  describeSpan,
  describeStanding,
  describeStretches,
  describeSynthesised,
  describeGaps,
  describeTreated,
  templateSetOf,
  TREATMENT_DEEDS,
} from "../record/story-wording.ts";
import { inWords } from "../record/wording.ts";
import type { WrittenPart } from "../copies/work.ts";
import { code, facts, moment } from "./parts.ts";
import type { AudioInfo } from "../../../shared/contract/audio.ts";

function settingsOf(recipe: RecordedRecipe): Markup[] {
  const { parameters } = methodOf(recipe);
  return Object.entries(recipe.settings).map(([name, value]) => {
    const parameter = parameters[name];
    const unit = parameter?.kind === "number" && parameter.unit ? ` ${parameter.unit}` : "";
    const shown = describeValue(value) + unit;
    const marked = parameter && parameter.default !== value ? markup`<b>${shown}</b>` : shown;
    return markup`<div><dt>${parameter?.label} ${code(name)}</dt><dd>${marked}</dd></div>\n`;
  });
}

function treatmentBlock(treatment: Treatment, { recording }: Package): Markup {
  const { kind, recipe, by } = treatment;
  const set = templateSetOf(recipe);
  return markup`<div class="together"><h3>${TREATMENT_DEEDS[kind]}</h3>${facts({
    Method: `${methodOf(recipe).title} (${recipe.method}), revision ${recipe.revision}, in Runout ${by?.software ?? recipe.software}`,
    "Stretch of master": describeTreated(treatment, recording).join("\n"),
    "Asked for by": by && `${by.person}, ${moment(by.at)}`,
    "Template set": set
      ? markup`${set.name}${set.version && `, version ${set.version}`}\n${code(set.sha256 && `SHA-256 ${set.sha256}`)}`
      : "None",
  })}
<p class="quiet">Settings, bold where not the default:</p>
<dl class="settings">${settingsOf(recipe)}</dl></div>\n`;
}

export function restorationSection(described: Package): Markup {
  const { restoration, rendition, recording, warnings, written } = described;
  const { person, at } = rendition.making;
  const made = [
    `as version ${restoration.version}`,
    person && `by ${person}`,
    at && moment(at),
    `with Runout ${restoration.software}`,
  ];
  const people = [...new Set(editorsOf(described).map((editor) => editor.person))];
  if (written.some(({ story }) => story.unsignedEdits > 0)) people.push("someone who was not recorded");
  return markup`<section><h2>Restoration</h2>${facts({
    Made: made.filter(Boolean).join(", "),
    Adopted:
      rendition.restoration.adopted &&
      `from elsewhere, by ${restoration.createdBy}, ${moment(restoration.createdAt)}`,
    "Edited by": people.length > 0 ? inWords(people) : "Nobody",
    "Protected from repair": describeStretches(protectionsOf(described), recording).join("\n"),
    Warnings: [...new Set([...restoration.warnings, ...warnings])].join("\n"),
  })}
${treatmentsOf(described).map((treatment) => treatmentBlock(treatment, described))}</section>`;
}

/** What shaped one of the files. */
export function storyOfPart({ story }: WrittenPart, audio: AudioInfo): Markup {
  const edits = story.editors.map(
    (editor) => `${editor.person}: ${describeEdits(editor)}, last on ${moment(editor.at)}`,
  );
  edits.push(...describeGaps(story, audio));
  return facts({
    Methods: inWords([
      ...new Set(story.treatments.map(({ recipe }) => `${methodOf(recipe).title} (${recipe.method})`)),
    ]),
    "Among the repairs": describeKinds(story.kinds).join("\n"),
    "Cracks, in the master": story.cracks.map((crack) => describeCrack(crack, audio.sampleRate)).join("\n"),
    "Synthesised gaps, in the master": describeSynthesised(story.synthesised.gaps, audio).join("\n"),
    "Partly synthesised bursts, in the master": describeSynthesised(story.synthesised.bursts, audio).join(
      "\n",
    ),
    "Edits that stand": edits.join("\n"),
  });
}

export function reviewsSection(described: Package): Content {
  const rows = reviewsOf(described).map(
    (review) => markup`<tr><td class="when">${moment(review.at)}</td>
<td>${describeSpan(review, described.recording)}<br><span class="quiet">${review.version ? `Version ${review.version}` : "A version since deleted"}</span></td>
<td>${review.verdict} by ${review.reviewer}${review.note && markup`: <q>${review.note}</q>`}<br><span class="quiet">${describeStanding(review, described.tracks)} ${describeHearing(review.hearing)}</span></td></tr>\n`,
  );
  return (
    rows.length > 0 &&
    markup`<section><h2>Every review</h2><table>
<thead><tr><th>When</th><th>Stretch of master</th><th>Verdict</th></tr></thead><tbody>${rows}</tbody></table></section>`
  );
}

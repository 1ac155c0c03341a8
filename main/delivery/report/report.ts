/** A recording's restoration report: one page that needs no other file, no script and no network. */
import { FIELD_LABELS } from "../../../shared/contract/api/delivery.ts";
import { describeHearing } from "../../../shared/contract/api/hearing.ts";
import { CATALOGUE_FIELDS } from "../../../shared/contract/api/recordings.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import { type Markup, markup } from "../../../shared/formats/markup.ts";
import { clock, counted, formatCount } from "../../../shared/words.ts";
import {
  CONTAINER_NAMES,
  describeReview,
  describeStatus,
  inWords,
  listed,
  SOFTWARE,
  UNAPPROVED,
} from "../record/wording.ts";
import type { WrittenPart } from "../copies/work.ts";
import { copiesOfPart, finishSection } from "./finish.ts";
import { closeUp, overview } from "./pictures.ts";
import { spotsSection } from "./spots.ts";
import { STYLE } from "./style.ts";
import type { Package } from "../record/described.ts";
import { code, facts, moment } from "./parts.ts";
import { restorationSection, reviewsSection, storyOfPart } from "./restoration.ts";

function verdict({ audio, tracks }: Package): Markup {
  const included = [...new Set(audio.flatMap((file) => file.tracks))];
  const open = included.filter(({ status }) => status !== "approved");
  const absent = tracks.filter((track) => !included.some(({ id }) => id === track.id));
  const scope = absent.length > 0 && ` This export leaves out ${listed(absent)}.`;
  if (open.length === 0)
    return markup`<p class="verdict">Every exported track was ${describeReview(included)}.${scope}</p>`;
  return markup`<p class="verdict unapproved"><span class="mark">${UNAPPROVED}.</span> This export includes work that no reviewer has approved: ${listed(open)}.${scope}</p>`;
}

function about({ recording, collection, source, master, fixityChecks }: Package): Markup {
  const { kind, validBits } = master.sampleFormat;
  const samples = `${validBits}-bit${kind === "float" ? " float" : ""}`;
  const lastCheck = fixityChecks.at(-1);
  const catalogue = Object.fromEntries(
    CATALOGUE_FIELDS.map((field) => [FIELD_LABELS[field], recording[field]]),
  );
  return markup`<div class="columns">
<section><h2>Recording</h2>${facts({ ...catalogue, Collection: collection })}</section>
<section><h2>Master</h2>${facts({
    File: recording.fileName,
    Format: `${CONTAINER_NAMES[master.container]}, ${master.sampleRate / 1000} kHz, ${samples}, ${counted(master.channels, "channel")}`,
    Length: `${clock(recording.seconds, 3)} (${counted(master.frames, "frame")})`,
    Source: source?.name,
    Carrier: [source?.carrier, source?.speed].filter(Boolean).join(", "),
    Playback: [source?.equipment, source?.stylus, source?.equaliser].filter(Boolean).join("; "),
    "SHA-256": code(recording.sha256),
    Fixity: lastCheck && `${lastCheck.outcome}, ${moment(lastCheck.at)}`,
    "Embedded MD5":
      fixityChecks.some(({ outcome }) => outcome === "md5-mismatch") &&
      "did not match the audio when the master was added",
  })}</section>
</div>`;
}

function reviewOf(track: Track): Markup {
  const { review, status } = track;
  const state = describeStatus(track);
  const by = review && status !== "reopened" && ` by ${review.reviewer}, ${moment(review.at)}`;
  const note = review?.note && markup`<br><span class="quiet">${review.note}</span>`;
  const heard = by && markup`<br><span class="quiet">${describeHearing(review.hearing)}</span>`;
  return markup`${status !== "approved" && markup`<span class="mark">${UNAPPROVED}</span>: `}${state}${by}${note}${heard}`;
}

function trackTable({ tracks, audio, emptied, recording }: Package): Markup {
  const rows = tracks.map((track) => {
    const isThis = ({ id }: Track): boolean => id === track.id;
    const trimmed = emptied.some(isThis) && "the trim leaves nothing of it";
    const outcome = audio.some((file) => file.tracks.some(isThis))
      ? markup`${reviewOf(track)}${trimmed && markup`<br>No finished copy: ${trimmed}`}`
      : `Not exported: ${trimmed || describeStatus(track)}`;
    const times = [track.start, track.end - track.start].map((frames) =>
      clock(frames / recording.sampleRate, 3),
    );
    return markup`<tr><td class="number">${track.number}</td><td>${track.title || (tracks.length === 1 && recording.title)}</td>
${times.map((time) => markup`<td class="number">${time}</td>`)}<td>${outcome}</td></tr>\n`;
  });
  return markup`<section><h2>Tracks and review</h2><table>
<thead><tr><th class="number">Track</th><th>Title</th><th class="number">Start in master</th><th class="number">Length</th><th>Review</th></tr></thead>
<tbody>${rows}</tbody></table></section>`;
}

/** Only an exact copy may be said to hold the master's samples. */
function describeRest({ files }: WrittenPart): string {
  const exact = files.filter(({ copy }) => copy.isExact).map(({ name }) => name);
  if (exact.length === files.length) return "Every other sample is the master's, bit for bit.";
  if (exact.length === 0) return "The audio was then processed, as each file says below.";
  return `In ${inWords(exact)} alone, every other sample is the master's, bit for bit.`;
}

function partSection(part: WrittenPart, { master }: Package): Markup {
  const frames = part.end - part.start;
  const share = (100 * part.survey.samplesChanged) / (frames * master.channels);
  const rate = (60 * part.story.repairs * master.sampleRate) / frames;
  const [first] = part.files;
  const isPlain = part.files.length === 1 && first.copy.isExact;
  return markup`<section class="together"><h2>${isPlain ? first.name : part.stem}</h2>
<p>${counted(part.story.repairs, "repair")} (${formatCount(rate)} a minute) changed ${counted(part.survey.samplesChanged, "sample")}, or ${share.toFixed(3)} %. ${describeRest(part)}</p>
${storyOfPart(part, master)}
${overview(part, master.sampleRate)}
${
  part.closeUps.length > 0 &&
  markup`<h3>Largest repairs <span class="quiet">(before, above; after, below; with the length and the size of the change)</span></h3>
<div class="close-ups">${part.closeUps.map((repair) => closeUp(repair, part, master))}</div>`
}
</section>\n${!isPlain && copiesOfPart(part)}`;
}

function checksums({ audio, companions }: Package): Markup {
  const files = [
    ...audio.map(({ file, md5 }) => ({ ...file, md5 })),
    ...companions.map((file) => ({ ...file, md5: undefined })),
  ];
  const rows = files.map(
    ({ path, bytes, sha512, md5 }) =>
      markup`<tr><td>${path}</td><td class="number">${formatCount(bytes)}</td><td>${code(sha512)}${md5 && markup`<br><span class="quiet">MD5 of the audio alone</span> ${code(md5)}`}</td></tr>\n`,
  );
  return markup`<section><h2>Files and checksums</h2><table class="checksums">
<thead><tr><th>File</th><th class="number">Bytes</th><th>SHA-512</th></tr></thead><tbody>${rows}</tbody></table>
<p class="quiet">To check them, this report and premis.xml, run <code>sha512sum -c checksums.sha512</code> in their folder.</p></section>`;
}

export function reportHtml(described: Package): string {
  const { recording, written, exportedAt, exportedBy } = described;
  const title = recording.title || recording.fileName;
  const mark = written.some(({ approved }) => !approved) && `${UNAPPROVED}: `;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; media-src data:">
<meta name="viewport" content="width=device-width">
<meta name="generator" content="${SOFTWARE}">
<title>${mark}Restoration report: ${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<p class="kind">Restoration report</p>
<h1>${title}</h1>
<p>${[recording.artist, recording.identifier].filter(Boolean).join(" · ")}</p>
${verdict(described)}
${about(described)}
${trackTable(described)}
${reviewsSection(described)}
${spotsSection(described)}
${restorationSection(described)}
${finishSection(described)}
${written.map((part) => partSection(part, described))}
${checksums(described)}
</main>
<footer>These files are access copies. The master is unaltered. Exported by ${exportedBy}, ${moment(exportedAt.toISOString())}, with ${SOFTWARE}.</footer>
</body>
</html>
`.text;
}

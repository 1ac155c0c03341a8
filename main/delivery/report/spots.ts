/** The report's list of the places worth hearing, with what the reviewer did at each. */
import type { ListedSpot } from "../../../shared/contract/api/spots.ts";
import { type Content, type Markup, markup } from "../../../shared/formats/markup.ts";
import { clock, counted } from "../../../shared/words.ts";
import type { Excerpts, PartSpots } from "../copies/spots.ts";
import type { Package } from "../record/described.ts";
import { stillHolds } from "../record/story-wording.ts";

const MOST_LISTED = 10;
const KINDS = { repair: "Repair", remaining: "Remaining" };

function inReview(spot: ListedSpot, { reviews, tracks }: Package): string {
  const players = reviews.filter(
    (review) =>
      stillHolds(review, tracks) &&
      review.hearing.played.some(
        ({ cause, channel, frame }) =>
          cause === spot.cause && channel === spot.channel && frame === spot.focus.start,
      ),
  );
  const deeds = [
    ...new Set(players.map(({ reviewer }) => `Played by ${reviewer}`)),
    ...(spot.accepted ? [`Accepted by ${spot.accepted.by}`] : []),
  ];
  return deeds.join(". ") || "Not recorded as played";
}

function players({ before, after }: Excerpts, time: string): Markup {
  const player = (name: string, url: string): Markup =>
    markup`<span>${name}</span><audio controls preload="metadata" aria-label="${name}, at ${time}" src="${url}"></audio>`;
  return markup`<div class="excerpts">${player("Before", before)}${player("After", after)}</div>`;
}

function spotsOfPart(list: PartSpots, described: Package): Markup {
  const { part, items, excerpts, rating, remaining, warning } = list;
  const shown = items.filter(({ id }, index) => index < MOST_LISTED || excerpts.has(id));
  const rows = shown.map((spot) => {
    const time = clock(spot.focus.start / described.master.sampleRate, 3);
    const sounds = excerpts.get(spot.id);
    return markup`<tr><td class="number">${time}</td><td class="when">${KINDS[spot.kind]}</td>
<td>${spot.reason}${sounds && players(sounds, time)}</td><td class="number">${spot.audibility.toFixed(1)} dB</td><td>${inReview(spot, described)}</td></tr>\n`;
  });
  const listing = shown.length < items.length && `, of which these are the ${shown.length} most audible`;
  return markup`${described.spots.length > 1 && markup`<h3>${part.stem}</h3>`}
<p>${rating && `The damage that remains is rated ${rating} (${remaining} dB). `}${counted(items.length, "spot")}${listing}. ${warning}</p>
${
  rows.length > 0 &&
  markup`<table><thead><tr><th class="number">Time in master</th><th>Kind</th><th>Why</th><th class="number">Audibility</th><th>In review</th></tr></thead>
<tbody>${rows}</tbody></table>`
}\n`;
}

export function spotsSection(described: Package): Content {
  const hasExcerpts = described.spots.some(({ excerpts }) => excerpts.size > 0);
  return markup`<section><h2>Places worth hearing</h2>
<p class="quiet">A model of hearing estimates these, in the restored audio before any finish. Each figure is in dB against the masking of the music: higher is worse, and 0 is about where it is heard.${hasExcerpts && " An excerpt is a second of the master, and of that audio, at 16 bits."}</p>
${described.spots.map((list) => spotsOfPart(list, described))}</section>`;
}

/** Alarms as Audacity labels. A label has no channel or kind, so its text names them. */
import {
  type Alarm,
  KIND_NAMES,
  type KindName,
  kindNamed,
  LONGEST_DAMAGE_MS,
  longestAlarm,
  longestDamage,
  longestMs,
  type Shape,
} from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { findOverlongRun } from "../engine/basics/long-runs.ts";
import { RunoutError } from "../errors.ts";
import { kindByLength, piecesOfMark } from "../rendition/marking.ts";
import { formatLabel, type ParsedLabel } from "./labels.ts";

type Audio = Pick<AudioSource["info"], "sampleRate" | "channels" | "frames">;

export function alarmLabelText(
  { channel, kind }: Pick<Alarm, "channel" | "kind">,
  { channels }: Pick<Audio, "channels">,
): string {
  const name = kind ?? "click";
  return channels === 1 ? name : `${name} ${channels === 2 ? "LR"[channel] : `ch${channel + 1}`}`;
}

export function formatAlarmLabel(alarm: Shape, audio: Audio): string {
  const text = alarmLabelText(alarm, audio);
  return formatLabel({ from: alarm.start / audio.sampleRate, to: alarm.end / audio.sampleRate, text });
}

/** A side counts only as the last word, so that "pop right after the chord" names none. */
function namedChannel(text: string, channels: number): number | undefined {
  const numbered = /\bch(?:annel)?\s*(\d+)\b/i.exec(text);
  if (numbered) return Number(numbered[1]) - 1;
  const sides = text.match(/\b(?:l|left|r|right)\b/gi);
  if (channels === 1 || sides?.length !== 1) return undefined;
  const side = /(?:^|[\s([])(l|left|r|right)(?: channel)?[\s)\]]*$/i.exec(text);
  return side ? "lr".indexOf(side[1][0].toLowerCase()) : undefined;
}

/** A kind counts only as the first word, so that "tick before the gap" names none. */
function namedKind(text: string): KindName | undefined {
  const word = /^\P{L}*(\p{L}+)/u.exec(text)?.[1].toLowerCase();
  return KIND_NAMES.find((kind) => kind === word);
}

interface Labelled extends Shape {
  line: number;
  /** Its text gave its kind. */
  isNamed: boolean;
}

function checkRuns(name: string, alarms: Labelled[], sampleRate: number): void {
  const run = findOverlongRun(alarms, sampleRate);
  if (!run) return;
  const { members, kind, start, end } = run;
  throw new RunoutError(
    "limit",
    `${name}: the ${members.length} labels from line ${members[0].line} to line ${members.at(-1)?.line} touch, and together span ` +
      `${((1000 * (end - start)) / sampleRate).toFixed(1)} ms. A ${kind ?? "repair"} is at most ${longestMs(kind)} ms. ` +
      (kind
        ? "Label less."
        : `Label the clicks themselves, or up to ${LONGEST_DAMAGE_MS} ms as one burst, thump or gap.`),
  );
}

/**
 * `name` is the label file's, for messages. A label that names no channel applies to all.
 * `guessed` are those of the alarms that are bursts by their length alone.
 */
export function alarmsFromLabels(
  name: string,
  labels: ParsedLabel[],
  { sampleRate, channels, frames }: Audio,
): { alarms: Alarm[]; guessed: Alarm[]; warnings: string[] } {
  const marked: Labelled[] = [];
  const isShortClick = ({ start, end, kind }: Shape): boolean =>
    !kind && end - start <= longestAlarm(sampleRate);
  let points = 0;
  for (const { from, to, text, line } of labels) {
    const start = Math.round(from * sampleRate);
    const end = Math.min(frames, Math.max(start + 1, Math.round(to * sampleRate)));
    if (start >= frames) {
      throw new RunoutError(
        "malformed",
        `${name}: line ${line} starts at ${from} s, but the audio ends at ${(frames / sampleRate).toFixed(3)} s. ` +
          "Check that the labels belong to this recording.",
      );
    }
    const kind = namedKind(text);
    if (kind !== "crackle" && end - start > longestDamage(sampleRate)) {
      throw new RunoutError(
        "limit",
        `${name}: line ${line} spans ${((to - from) * 1000).toFixed(1)} ms, and a repair is at most ` +
          `${LONGEST_DAMAGE_MS} ms. Label the damage itself.`,
      );
    }
    const named = namedChannel(text, channels);
    if (named !== undefined && !(named >= 0 && named < channels)) {
      throw new RunoutError(
        "malformed",
        `${name}: line ${line} names channel ${named + 1}, but the audio has channels 1 to ${channels}.`,
      );
    }
    if (from === to) points++;
    for (let channel = named ?? 0; channel <= (named ?? channels - 1); channel++) {
      marked.push({ channel, start, end, kind: kind && kindNamed(kind), line, isNamed: kind !== undefined });
    }
  }
  // Labels that run on and on are a mistake, even where each alone would be taken for a burst.
  checkRuns(name, marked.filter(isShortClick), sampleRate);
  for (const alarm of marked) {
    if (!alarm.kind && !(alarm.isNamed && isShortClick(alarm))) alarm.kind = kindByLength(alarm, sampleRate);
  }
  checkRuns(name, marked, sampleRate);
  const guessed: Alarm[] = [];
  const alarms = marked.flatMap(({ channel, start, end, kind, isNamed }) => {
    const alarm: Alarm = { channel, start, end, kind, score: 0, origin: "person", state: "active" };
    const pieces = piecesOfMark(alarm, kind, sampleRate);
    if (kind && !isNamed) guessed.push(...pieces);
    return pieces;
  });
  const warning = `a point label repairs one sample, and ${name} has ${points}. Drag one out to cover its whole click.`;
  return { alarms, guessed, warnings: points > 0 ? [warning] : [] };
}

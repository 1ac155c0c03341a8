/** Alarms as Audacity labels. A label has no channel, so its text names one. */
import { type Alarm, type ChannelSpan, LONGEST_ALARM_MS, longestAlarm } from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { findOverlongRun } from "../engine/basics/long-runs.ts";
import { RunoutError } from "../errors.ts";
import { formatLabel, type ParsedLabel } from "./labels.ts";

type Audio = Pick<AudioSource["info"], "sampleRate" | "channels" | "frames">;

export function alarmLabelText(
  { channel }: Pick<Alarm, "channel">,
  { channels }: Pick<Audio, "channels">,
): string {
  return channels === 1 ? "click" : `click ${channels === 2 ? "LR"[channel] : `ch${channel + 1}`}`;
}

export function formatAlarmLabel(alarm: ChannelSpan, audio: Audio): string {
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

/** `name` is the label file's, for messages. A label that names no channel applies to all. */
export function alarmsFromLabels(
  name: string,
  labels: ParsedLabel[],
  { sampleRate, channels, frames }: Audio,
): { alarms: Alarm[]; warnings: string[] } {
  const alarms: Alarm[] = [];
  const lines: number[] = [];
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
    if (end - start > longestAlarm(sampleRate)) {
      throw new RunoutError(
        "limit",
        `${name}: line ${line} spans ${((to - from) * 1000).toFixed(1)} ms, and a repair is at most ` +
          `${LONGEST_ALARM_MS} ms. Label the clicks themselves.`,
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
      alarms.push({ channel, start, end, score: 0, origin: "person", state: "active" });
      lines.push(line);
    }
  }
  const run = findOverlongRun(alarms, sampleRate);
  if (run) {
    const [first, last] = [run.members[0], run.members.at(-1)].map(
      (member) => lines[alarms.findIndex((alarm) => alarm === member)],
    );
    throw new RunoutError(
      "limit",
      `${name}: the ${run.members.length} labels from line ${first} to line ${last} touch, and together span ` +
        `${((1000 * (run.end - run.start)) / sampleRate).toFixed(1)} ms. A repair is at most ${LONGEST_ALARM_MS} ms. ` +
        "Label the clicks themselves.",
    );
  }
  const warning = `a point label repairs one sample, and ${name} has ${points}. Drag one out to cover its whole click.`;
  return { alarms, warnings: points > 0 ? [warning] : [] };
}

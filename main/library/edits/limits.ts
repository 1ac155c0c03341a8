/** What a person may select and mark. */
import {
  type Alarm,
  type ChannelSpan,
  longestAlarm,
  longestMs,
  type Span,
} from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { overlongRuns } from "../../../shared/engine/basics/long-runs.ts";
import { spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { Draft } from "./draft.ts";

export type Format = AudioSource["info"];

function checkSpan({ start, end }: Span, { frames }: Pick<Format, "frames">): void {
  if (end <= start)
    throw new RunoutError("usage", `a span must end after it starts, not run from ${start} to ${end}.`);
  if (start < 0 || end > frames) {
    throw new RunoutError(
      "usage",
      `frames ${start} to ${end} reach outside the recording, which has ${frames}.`,
    );
  }
}

/** A selection, once for each of its channels. */
export function selected(
  selection: Span & { channels?: number[] },
  format: Pick<Format, "frames" | "channels">,
): ChannelSpan[] {
  checkSpan(selection, format);
  const { start, end, channels = Array(format.channels).keys() } = selection;
  return [...new Set(channels)].map((channel) => {
    if (channel < format.channels) return { channel, start, end };
    throw new RunoutError(
      "usage",
      `there is no channel ${channel + 1}: the recording has ${format.channels}.`,
    );
  });
}

export function checkMark({ kind, ...span }: Span & Pick<Alarm, "kind">, format: Format): void {
  checkSpan(span, format);
  if (spanLength(span) < longestAlarm(format.sampleRate, kind)) return;
  const length = ((1000 * spanLength(span)) / format.sampleRate).toFixed(1);
  throw new RunoutError(
    "limit",
    `${length} ms is too long to repair as ${kind === "crackle" ? "one alarm of crackle" : `a ${kind ?? "click"}`}: ` +
      `the limit is ${longestMs(kind)} ms. ${kind ? "Select less, or rescan." : "Mark it as a burst or a gap."}`,
  );
}

/** Alarms of one kind that touch are repaired as one, so the limit holds for a person's alarms together. */
export function checkJoined(draft: Draft, placed: AlarmRow): void {
  const { channel, kind } = placed;
  const { sampleRate } = draft.master;
  if (kind === "crackle") return;
  const marked = draft
    .alarmsIn(widened(placed, longestAlarm(sampleRate, kind)))
    .filter((row) => row.origin === "person" && row.state === "active" && row.channel === channel);
  if (![...overlongRuns(marked, sampleRate)].some(({ members }) => members.includes(placed))) return;
  throw new RunoutError(
    "limit",
    `this alarm joins others into a ${kind ?? "gap"} of over ${longestMs(kind)} ms, which is too long to repair. Mark less, or rescan.`,
  );
}

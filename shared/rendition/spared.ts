/** Crackle's repair would take out again a click whose own repair a person took back, so it goes round that click. */
import type { ChannelSpan } from "../contract/alarm.ts";
import { collide, joinByChannel } from "../engine/basics/spans.ts";
import { type Account, isRepair, type RenditionAlarm, repairsIn } from "./rendition.ts";
import { SpanMap } from "./span-map.ts";

export const isCrackle = ({ kind }: RenditionAlarm): boolean => kind === "crackle";

/** A thump or a crack is long, and a decision on its ringing says nothing of the ticks in it. */
const isTakenBack = (account: Account, alarm: RenditionAlarm): boolean =>
  (!alarm.kind || alarm.kind === "burst" || alarm.kind === "gap") && !isRepair(account, alarm);

/** Whether an alarm that is no repair may still shape the audio. */
export function interruptsCrackle(account: Account, alarm: RenditionAlarm): boolean {
  return (
    isTakenBack(account, alarm) &&
    repairsIn(account, alarm).some((each) => isCrackle(each) && collide(each, alarm))
  );
}

/** The parts of the repairs `crackle` that are in force. `near` holds every alarm that touches them. */
export function partsInForce(
  account: Account,
  crackle: RenditionAlarm[],
  near: RenditionAlarm[],
): (ChannelSpan & { kind: "crackle" })[] {
  const takenBack = near.filter((alarm) => isTakenBack(account, alarm));
  const spansOf = (alarms: ChannelSpan[]): SpanMap => new SpanMap(joinByChannel(alarms));
  // A person who changes a click to crackle deletes it, and does not mean it to be heard.
  const [all, undeleted] = [
    spansOf(takenBack),
    spansOf(takenBack.filter(({ state }) => state !== "deleted")),
  ];
  return crackle.flatMap(({ channel, start, end, origin }) =>
    (origin === "person" ? undeleted : all)
      .outside({ channel, start, end })
      .map((part) => ({ ...part, kind: "crackle" as const })),
  );
}

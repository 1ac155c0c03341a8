/** What a press in a lane does: it selects time, picks an alarm, or drags an alarm or its edge. */
import type { ChannelSpan } from "../../../shared/contract/alarm.ts";
import type { StoredAlarm } from "../../../shared/contract/api/restorations.ts";
import { shifted, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { attempt } from "../../ui/toasts.svelte.ts";
import type { Drag } from "../../waveform/drag.ts";
import { clamp, frameAt, middleOf } from "../../waveform/view.ts";
import { adjusted, adjustment, type Grip } from "../alarms/alarm-edits.ts";
import type { Session } from "../session.svelte.ts";

const REACH_PIXELS = 4;

export interface Spot {
  frame: number;
  channel: number;
  framesPerPixel: number;
  onFlags: boolean;
  onRibbons: boolean;
}

export interface Hit {
  alarm: StoredAlarm;
  /** Absent while the alarm is too narrow on the screen to drag with any precision. */
  grip?: Grip;
}

function gripOf(alarm: StoredAlarm, frame: number, reach: number): Grip | undefined {
  if (spanLength(alarm) < 2 * reach) return undefined;
  const inside = Math.min(reach, spanLength(alarm) / 4);
  return frame < alarm.start + inside ? "start" : frame > alarm.end - inside ? "end" : "whole";
}

/**
 * Damage may cover the whole lane, where a drag must still select time. So it is dragged by its ribbon, or once it is
 * chosen by its edges; elsewhere a press only chooses it. Off the ribbon a click comes first, and crackle is not met.
 */
export function hitAt({ alarms, selection }: Session, spot: Spot): Hit | undefined {
  const { frame, channel, framesPerPixel, onFlags, onRibbons } = spot;
  const reach = REACH_PIXELS * framesPerPixel;
  const isChosen = ({ id }: StoredAlarm): boolean => selection.chosen.has(id);
  const distance = (alarm: StoredAlarm): number =>
    Math.abs(middleOf(alarm) - frame) - (isChosen(alarm) ? spanLength(alarm) : 0);
  const hits = alarms
    .touching(widened({ start: frame, end: frame }, reach), channel)
    .sort((a, b) => distance(a) - distance(b))
    .map((alarm) => ({ alarm, grip: gripOf(alarm, frame, reach) }));
  const click = hits.find(({ alarm }) => !alarm.kind);
  const damage = hits.find(({ alarm }) => alarm.kind && alarm.kind !== "crackle");
  const ribbon = damage ?? hits.find(({ alarm }) => alarm.kind);
  if (ribbon && onRibbons) return ribbon;
  if (click && (onFlags || spanLength(click.alarm) > reach / 8)) return click;
  if (damage && isChosen(damage.alarm) && damage.grip !== "whole") return damage;
  return damage && { alarm: damage.alarm };
}

function frameOf({ viewport }: Session, place: number): number {
  return clamp(Math.round(frameAt(place, viewport.view, 1)), 0, viewport.frames);
}

export function pick(session: Session, alarm: StoredAlarm, { adding = false } = {}): void {
  const others = adding ? session.chosen.filter(({ id }) => id !== alarm.id) : [];
  session.choose(adding && session.selection.chosen.has(alarm.id) ? others : [alarm, ...others]);
}

export function selecting(session: Session, spot: Spot, hit: Hit | undefined, adding: boolean): Drag {
  const anchor = Math.round(spot.frame);
  const rangeTo = (frame: number, from = anchor) =>
    frame === from ? undefined : { start: Math.min(from, frame), end: Math.max(from, frame) };
  return {
    move: (place) => (session.range = rangeTo(frameOf(session, place))),
    drop() {
      session.selectRange(session.range);
      if (session.range && session.player.passage?.loop) session.player.play(session.range, { loop: true });
      else if (session.range && !session.player.playing) session.player.seek(session.range.start);
    },
    click() {
      if (hit) pick(session, hit.alarm, { adding });
      else session.selectRange(adding ? rangeTo(anchor, session.player.position) : undefined);
      if (!adding && !(hit && session.player.playing)) session.player.seek(anchor);
    },
  };
}

export function adjusting(
  session: Session,
  spot: Spot,
  alarm: StoredAlarm,
  grip: Grip,
  preview: (spans?: ChannelSpan[]) => void,
): Drag {
  if (session.range || !session.selection.chosen.has(alarm.id)) pick(session, alarm);
  const { chosen, viewport } = session;
  const distance = (place: number): number => Math.round(frameAt(place, viewport.view, 1) - spot.frame);
  let saving: Promise<void> | undefined;
  return {
    move: (place) => preview(adjusted(chosen, grip, distance(place), viewport.frames)),
    drop(place) {
      const edits = adjustment(chosen, grip, distance(place), viewport.frames);
      saving = attempt(() => session.edit(() => edits));
    },
    click: selecting(session, spot, { alarm }, false).click,
    end: () => void Promise.resolve(saving).then(() => preview(undefined)),
  };
}

export function scrolling({ viewport }: Session, spot: Spot): Drag {
  return {
    move: (place) => viewport.jumpTo(shifted(viewport.view, spot.frame - frameAt(place, viewport.view, 1))),
  };
}

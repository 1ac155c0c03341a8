/** The editor's cursor, selection and alarms, by keyboard. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Edit, StoredAlarm } from "../../../shared/contract/api/restorations.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { overlaps, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { defineActions, type Handler, useActions } from "../../frame/actions.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { toast } from "../../ui/toasts.svelte.ts";
import { clamp } from "../../waveform/view.ts";
import { adding, adjustment, type Grip, idsOf, merging, splitting, toggling } from "./alarm-edits.ts";
import GoToDialog from "../playback/GoToDialog.svelte";
import type { Session } from "../session.svelte.ts";
import TreatmentDialog from "./TreatmentDialog.svelte";

const STEPS_A_SCREEN = 200;
/** About the length of a typical click. */
const NEW_ALARM_MS = 0.5;

export const cursorActions = defineActions("Cursor and selection", {
  back: { label: "Cursor back", keys: ["ArrowLeft"] },
  on: { label: "Cursor on", keys: ["ArrowRight"] },
  selectBack: { label: "Select back", keys: ["Shift+ArrowLeft"] },
  selectOn: { label: "Select on", keys: ["Shift+ArrowRight"] },
  toStart: { label: "Go to the start", keys: ["Home"] },
  toEnd: { label: "Go to the end", keys: ["End"] },
  goTo: { label: "Go to a time, or select between two…", keys: ["g"] },
  selectView: { label: "Select all that is shown", keys: ["$mod+a"] },
  deselect: { label: "Select nothing", keys: ["Escape"] },
  channelAbove: { label: "Work in the channel above", keys: ["ArrowUp"] },
  channelBelow: { label: "Work in the channel below", keys: ["ArrowDown"] },
  link: { label: "Select and add in all channels together", keys: ["b"] },
});

export const alarmActions = defineActions("Alarms", {
  next: { label: "Next alarm", keys: ["n"] },
  previous: { label: "Previous alarm", keys: ["p"] },
  others: { label: "Choose the other channels' alarms here too", keys: ["o"] },
  add: { label: "Add an alarm", keys: ["a"] },
  moveBack: { label: "Move earlier", keys: [","] },
  moveOn: { label: "Move later", keys: ["."] },
  startBack: { label: "Start earlier", keys: ["[", "q"] },
  startOn: { label: "Start later", keys: ["]", "w"] },
  endBack: { label: "End earlier", keys: ["{", "Shift+q"] },
  endOn: { label: "End later", keys: ["}", "Shift+w"] },
  split: { label: "Split", keys: ["s"] },
  merge: { label: "Merge", keys: ["m"] },
  toggle: { label: "Disable or enable", keys: ["d"] },
  delete: { label: "Delete", keys: ["Delete", "Backspace"] },
  protect: { label: "Protect the selection from repair", keys: ["k"] },
  unprotect: { label: "Lift protection", keys: ["Shift+k"] },
  rescan: { label: "Rescan the selection…", keys: ["r"] },
  restore: { label: "Restore the whole side…", keys: ["Shift+r"] },
});

export function useCursorActions(session: Session): void {
  const { player, viewport, recording } = session;
  const stepped = (direction: number): number =>
    player.position + direction * Math.max(1, Math.round(spanLength(viewport.target) / STEPS_A_SCREEN));

  function goTo(frame: number): void {
    player.seek(frame);
    viewport.reveal({ start: player.position, end: player.position });
  }

  function move(frame: number): void {
    if (session.range) session.selectRange(undefined);
    goTo(frame);
  }

  function extend(direction: number): void {
    const { range } = session;
    const anchor = !range ? player.position : range.start === player.position ? range.end : range.start;
    goTo(stepped(direction));
    const [start, end] = [Math.min(anchor, player.position), Math.max(anchor, player.position)];
    session.selectRange(end > start ? { start, end } : undefined);
  }

  function useChannels(linked: boolean, step: number): void {
    session.channel = clamp(session.channel + step, 0, recording.channels - 1);
    session.linked = linked;
    if (player.solo !== undefined) player.solo = session.channel;
    if (session.range) session.selectRange(session.range);
    else if (session.current && step === 0 && !linked) session.choose([session.current]);
  }

  const enabled = (): boolean => recording.channels > 1;
  useActions(cursorActions, {
    back: () => move(stepped(-1)),
    on: () => move(stepped(1)),
    selectBack: () => extend(-1),
    selectOn: () => extend(1),
    toStart: () => move(0),
    toEnd: () => move(recording.frames),
    goTo: () => openDialog(GoToDialog, { session }),
    selectView: () =>
      session.selectRange({ start: Math.floor(viewport.target.start), end: Math.floor(viewport.target.end) }),
    deselect: () => session.selectRange(undefined),
    channelAbove: { run: () => useChannels(false, -1), enabled },
    channelBelow: { run: () => useChannels(false, 1), enabled },
    link: { run: () => useChannels(!session.linked, 0), enabled },
  });
}

export function useAlarmActions(session: Session): void {
  const { player, recording } = session;
  const hasChosen = (): boolean => session.hasChosen;
  const onChosen = (
    editsOf: (chosen: StoredAlarm[], cursor: number) => Edit[],
    options?: { choose: true },
  ): Handler => ({
    run() {
      const cursor = player.position;
      return session.edit((chosen) => (chosen.length > 0 ? editsOf(chosen, cursor) : []), options);
    },
    enabled: hasChosen,
  });
  const nudge = (grip: Grip, by: number): Handler =>
    onChosen((chosen) => adjustment(chosen, grip, by, recording.frames));

  function step(direction: 1 | -1): void {
    const { alarms, current, range, selection, linked, channel } = session;
    const from = alarms.rowFrom(player.position) - Number(direction < 0);
    let row = current && !range ? alarms.columns.id.indexOf(current.id) : from;
    for (; row >= 0 && row < alarms.count; row += direction) {
      const alarm = alarms.at(row);
      if ((!range && selection.chosen.has(alarm.id)) || (!linked && alarm.channel !== channel)) continue;
      if (!session.isListed(alarm)) continue;
      session.choose([alarm]);
      return session.visit(alarm);
    }
  }

  function chooseOthers(): void {
    const beside = (alarm: StoredAlarm): StoredAlarm[] =>
      session.alarms
        .touching(alarm)
        .filter(
          ({ channel, kind }) =>
            channel !== alarm.channel && (kind === "crackle") === (alarm.kind === "crackle"),
        );
    session.choose([...session.chosen, ...session.chosen.flatMap(beside)]);
  }

  async function add(): Promise<void> {
    const { range, channels } = session;
    const cursor = player.position;
    const length = Math.max(1, msToSamples(NEW_ALARM_MS, recording.sampleRate));
    const start = clamp(cursor - (length >> 1), 0, recording.frames - length);
    const span = range ?? { start, end: Math.min(recording.frames, start + length) };
    // Adding a selection leaves the cursor at the new alarm's edge, where a second press must add nothing.
    const isThere = ({ start, end, kind, state }: StoredAlarm): boolean =>
      (start === span.start && end === span.end) ||
      (!range && !kind && state === "active" && start <= cursor && cursor <= end);
    const standing = (): StoredAlarm[] =>
      session.alarms
        .touching(widened(span, 1))
        .filter((alarm) => channels.includes(alarm.channel) && isThere(alarm));
    await session.edit(
      () => {
        const edits = adding(span, channels, standing());
        if (edits.length === 0) toast("There is already an alarm here.");
        return edits;
      },
      { choose: standing },
    );
    if (standing().some((alarm) => session.protections.touches(alarm)))
      toast("This passage is protected, so the alarm repairs nothing. Shift+K lifts the protection.");
  }

  /** The protected part of the selection, or else the protection under the cursor. */
  function protectedSpan(): Span | undefined {
    const wanted = session.focus ?? { start: player.position, end: player.position + 1 };
    const found = session.restoration?.protections.find((protection) => overlaps(protection, wanted));
    return found && (session.range ?? { start: found.start, end: found.end });
  }

  const onSpan = (action: "protect" | "unprotect", spanOf: () => Span | undefined): Handler => ({
    run() {
      const [span, channels] = [spanOf(), session.channels];
      return span && session.edit(() => [{ action, ...span, channels }]);
    },
    enabled: () => spanOf() !== undefined,
  });

  useActions(alarmActions, {
    next: { run: () => step(1), enabled: () => session.alarms.count > 0 },
    previous: { run: () => step(-1), enabled: () => session.alarms.count > 0 },
    others: { run: chooseOthers, enabled: () => hasChosen() && recording.channels > 1 },
    add,
    moveBack: nudge("whole", -1),
    moveOn: nudge("whole", 1),
    startBack: nudge("start", -1),
    startOn: nudge("start", 1),
    endBack: nudge("end", -1),
    endOn: nudge("end", 1),
    split: onChosen(splitting, { choose: true }),
    merge: {
      run: () => session.edit(merging, { choose: true }),
      enabled: () => merging(session.chosen).length > 0,
    },
    toggle: onChosen(toggling),
    delete: onChosen((chosen) => [{ action: "delete", ids: idsOf(chosen) }]),
    protect: onSpan("protect", () => session.focus),
    unprotect: onSpan("unprotect", protectedSpan),
    rescan: {
      run: () => openDialog(TreatmentDialog, { session, range: session.range }),
      enabled: () => session.range !== undefined,
    },
    restore: {
      run: () => openDialog(TreatmentDialog, { session }),
      enabled: () => !["queued", "restoring"].includes(session.recording.status),
    },
  });
}

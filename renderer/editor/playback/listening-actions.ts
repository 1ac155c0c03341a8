/** Playing and looking: the actions that the editor and the review share. */
import { spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { defineActions, useActions } from "../../frame/actions.svelte.ts";
import { Remembered } from "../../host/remembered.svelte.ts";
import { type Display, DISPLAYS } from "../../waveform/surface.ts";
import { clamp, middleOf } from "../../waveform/view.ts";
import { type HeardTake, isFinishTake } from "../finish/open-finish.svelte.ts";
import type { Session } from "../session.svelte.ts";

export const GAIN_DB = { least: -36, most: 24, step: 3 };

export const display = new Remembered<Display>("display", "both", DISPLAYS);

export const playActions = defineActions("Playback", {
  play: { label: "Play or pause", keys: ["Space"] },
  loop: { label: "Loop the selection or alarm", keys: ["l"] },
  original: { label: "Hear the original", keys: ["1"] },
  restored: { label: "Hear the restoration", keys: ["2"] },
  removed: { label: "Hear what was removed", keys: ["3"] },
  compare: { label: "Switch to the original and back", keys: ["c"] },
  solo: { label: "Hear one channel alone", keys: ["h"] },
  quieter: { label: "Quieter", keys: ["9"] },
  louder: { label: "Louder", keys: ["0"] },
});

export const viewActions = defineActions("View", {
  closer: { label: "Zoom in", keys: ["+", "="] },
  further: { label: "Zoom out", keys: ["-"] },
  whole: { label: "Show the whole side", keys: ["f"] },
  closeUp: { label: "Zoom to the selection or alarm", keys: ["z"] },
  earlier: { label: "Scroll back", keys: ["PageUp"] },
  later: { label: "Scroll on", keys: ["PageDown"] },
  taller: { label: "Zoom amplitude in", keys: ["Shift+ArrowUp"] },
  flatter: { label: "Zoom amplitude out", keys: ["Shift+ArrowDown"] },
  display: { label: "Waveform, spectrogram or both", keys: ["v"] },
});

export const historyActions = defineActions("Editing", {
  undo: { label: "Undo", keys: ["$mod+z"] },
  redo: { label: "Redo", keys: ["$mod+Shift+z", "$mod+y"] },
});

export function useListeningActions(session: Session): void {
  const { player, viewport } = session;
  const turnVolume = (decibels: number): number =>
    (player.gainDb = clamp(player.gainDb + decibels, GAIN_DB.least, GAIN_DB.most));
  const zoom = (factor: number): void =>
    viewport.zoom(factor, session.focus ? middleOf(session.focus) : player.position);

  let compared: HeardTake = "restored";
  function compare(): void {
    if (player.take !== "original") compared = isFinishTake(player.take) ? "finished" : "restored";
    player.take = player.take !== "original" ? "original" : session.finish.isSet ? compared : "restored";
  }

  function loop(): void {
    if (player.passage?.loop) player.pause();
    else if (session.range) player.play(session.range, { loop: true });
    else if (session.focus) session.loop(session.focus);
  }

  function closeUp(): void {
    const { range, focus, current } = session;
    if (current && !range && focus && spanLength(focus) < 3 * spanLength(current))
      session.visit(current, { closeUp: true });
    else if (focus) viewport.glideTo(widened(focus, spanLength(focus) / 20));
  }

  useActions(playActions, {
    play: () => (player.playing ? player.pause() : player.play(session.range)),
    loop: { run: loop, enabled: () => Boolean(session.focus || player.passage?.loop) },
    original: () => (player.take = "original"),
    restored: () => (player.take = "restored"),
    removed: () => (player.take = "removed"),
    compare,
    solo: {
      run: () => (player.solo = player.solo === undefined ? session.channel : undefined),
      enabled: () => session.recording.channels > 1,
    },
    quieter: () => turnVolume(-GAIN_DB.step),
    louder: () => turnVolume(GAIN_DB.step),
  });
  useActions(viewActions, {
    closer: () => zoom(2),
    further: () => zoom(1 / 2),
    whole() {
      viewport.gain = 1;
      viewport.glideTo({ start: 0, end: viewport.frames });
    },
    closeUp: { run: closeUp, enabled: () => session.focus !== undefined },
    earlier: () => viewport.pan(-0.8),
    later: () => viewport.pan(0.8),
    taller: () => viewport.amplify(Math.SQRT2),
    flatter: () => viewport.amplify(Math.SQRT1_2),
    display: () => (display.value = DISPLAYS[(DISPLAYS.indexOf(display.value) + 1) % DISPLAYS.length]),
  });
  useActions(historyActions, {
    undo: {
      run: () => session.retrace("undo"),
      enabled: () => Boolean(session.nextSteps.undo) || session.turnsWaiting > 0,
    },
    redo: {
      run: () => session.retrace("redo"),
      enabled: () => Boolean(session.nextSteps.redo) || session.turnsWaiting > 0,
    },
  });
}

/** What can be done to an open recording's finish as a whole. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { PresetId } from "../../../shared/contract/api/catalogue.ts";
import { type FinishSettings, NO_FINISH } from "../../../shared/contract/finish.ts";
import { api } from "../../api/client.ts";
import { workspace } from "../../api/workspace.svelte.ts";
import { defaultFinishOf } from "../../finish/presets.ts";
import { STEP_FORMS } from "../../finish/steps.ts";
import { defineActions, useActions } from "../../frame/actions.svelte.ts";
import { confirm } from "../../ui/dialogs/confirm.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { toast } from "../../ui/toasts.svelte.ts";
import type { Session } from "../session.svelte.ts";
import { setting } from "./finish-edits.ts";
import SaveFinishDialog from "./SaveFinishDialog.svelte";

export const finishActions = defineActions("Finish", {
  useDefault: { label: "Use the source's default finish" },
  save: { label: "Save the finish as a preset or a default…" },
  markNoise: { label: "Learn the hiss from the selection" },
  keepNoise: { label: "Keep this side's noise with the source" },
  keepSelection: { label: "Trim the side to the selection" },
  relearn: { label: "Learn the walls, hum and hiss again" },
  clear: { label: "Clear the finish" },
});

/** As `noise` and `trim` take it. Seven decimals name any frame, and no more are used than it needs. */
export function stretchOf({ start, end }: Span, sampleRate: number): string {
  const secondsAt = (frame: number): number | undefined =>
    [3, 7]
      .map((decimals) => Number((frame / sampleRate).toFixed(decimals)))
      .find((seconds) => Math.round(seconds * sampleRate) === frame);
  return `${secondsAt(start)}-${secondsAt(end)}`;
}

/** With no preset, its source's default. */
export function takeFinishOf({ finish }: Session, presetId?: PresetId): Promise<void> {
  return finish.changeBy(async (id) => {
    const { refused } = await api.finishRecordings({ ids: [id], presetId });
    if (refused.length > 0) throw new Error(refused[0].message);
  });
}

export function useFinishActions(session: Session): void {
  const { finish } = session;
  const source = () => workspace.sources.find(({ id }) => id === session.recording.sourceId);
  const marking = (settingsOf: (stretch: string) => FinishSettings) => ({
    run: () =>
      finish.change(setting(settingsOf(stretchOf(session.range as Span, session.recording.sampleRate)))),
    enabled: () => session.range !== undefined,
  });

  async function keepNoise(): Promise<void> {
    const { name, keptNoise } = source() ?? {};
    const message = `“${name}” already keeps the noise of ${keptNoise?.from}. This cannot be undone.`;
    if (keptNoise && !(await confirm({ title: "Replace the kept noise?", message, submit: "Replace" })))
      return;
    await finish.changeBy((id) => api.keepNoise({ id }));
    toast(`This side's noise is now kept with “${name}”.`);
  }

  useActions(finishActions, {
    useDefault: {
      run: () => takeFinishOf(session),
      enabled() {
        const own = source();
        return own !== undefined && defaultFinishOf(own) !== undefined;
      },
    },
    save: {
      run: () => openDialog(SaveFinishDialog, { session, source: source() }),
      enabled: () => finish.isActive,
    },
    markNoise: marking((noise) => ({ noise, hiss: finish.shown.settings.hiss ?? STEP_FORMS.hiss.usual })),
    keepSelection: marking((trim) => ({ trim })),
    keepNoise: { run: keepNoise, enabled: () => source() !== undefined },
    relearn: {
      run: () => finish.changeBy((id) => api.relearnFinish({ id })),
      enabled: () => finish.isActive,
    },
    clear: { run: () => finish.change(() => NO_FINISH), enabled: () => finish.isSet },
  });
}

<!-- @component Where the hiss step learns the noise. -->
<script lang="ts">
  import { spanOfStretch } from "../../../shared/engine/finish/pieces.ts";
  import { stretchIn } from "../../../shared/engine/finish/settings/values.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import SettingSelect from "../../finish/SettingSelect.svelte";
  import Button from "../../ui/Button.svelte";
  import { formatPosition } from "../../waveform/axes.ts";
  import type { Session } from "../session.svelte.ts";
  import { finishActions } from "./finish-actions.ts";
  import { setting } from "./finish-edits.ts";

  const { session }: { session: Session } = $props();
  const { finish, recording } = $derived(session);
  const { noise } = $derived(finish.shown.settings);
  const source = $derived(workspace.sources.find(({ id }) => id === recording.sourceId));
  const choices = $derived.by(() => {
    const offered: [string, string][] = [["off", "The best that can be found"]];
    if (source?.keptNoise || noise === "source")
      offered.push(["source", `The source's${source?.keptNoise ? `, from ${source.keptNoise.from}` : ""}`]);
    const stretch = stretchIn(noise ?? "");
    if (noise && stretch) {
      const times = Object.values(spanOfStretch(stretch, recording));
      offered.push([
        noise,
        times.map((frame) => formatPosition(frame, recording.sampleRate, 1)).join(" to "),
      ]);
    }
    return offered;
  });
</script>

<div class="row">
  <span class="muted small" aria-hidden="true">Noise from</span>
  <SettingSelect
    label="Noise from"
    value={noise}
    {choices}
    onset={(noise) => finish.change(setting({ noise }))}
  />
</div>
<div class="row">
  <Button action={finishActions.markNoise}>Use the selection</Button>
  <Button action={finishActions.keepNoise}>Keep with the source</Button>
</div>
{#if !source}<p class="muted small">Give this recording a source to keep its noise for other sides.</p>{/if}

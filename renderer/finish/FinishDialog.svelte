<!-- @component Gives a selection of recordings a finish. -->
<script lang="ts">
  import type { PresetId } from "../../shared/contract/api/catalogue.ts";
  import {
    BYPASS_NAMES,
    type BypassName,
    FINISH_NAMES,
    type FinishSettings,
  } from "../../shared/contract/finish.ts";
  import { FINISH_PARAMETERS, laidOver } from "../../shared/engine/finish/settings.ts";
  import { api } from "../api/client.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import { reportBatch } from "../library/actions/report-batch.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import { counted, formatCount } from "../ui/format.ts";
  import FinishForm from "./FinishForm.svelte";
  import { presetsWithFinish } from "./presets.ts";
  import { isSetIn, removalOf } from "./steps.ts";

  const { ids, onclose }: { ids: number[]; onclose: () => void } = $props();
  const BASES = {
    present: ["The finish that each has", "What you set here changes. Their other steps stay as they are."],
    source: [
      "The default of each one's source",
      "Their own trims and marked noise are kept, and their speed unless it has one.",
    ],
    clear: ["No finish", "Their trims and marked noise go too. Set nothing here to leave them unfinished."],
  };
  type Base = keyof typeof BASES | PresetId;
  let base = $state<Base>("present");
  let settings = $state.raw<FinishSettings>({});
  let unwanted = $state<BypassName | null>(null);
  const removal = $derived(
    base === "present" && unwanted && !isSetIn(settings, unwanted) ? removalOf(unwanted) : {},
  );
  const preset = $derived(workspace.presets.find(({ id }) => id === base));
  const options = $derived([
    ...Object.entries(BASES).map(([value, [label]]) => ({ value: value as Base, label })),
    ...presetsWithFinish().map(({ id }) => ({
      value: id,
      label: `Preset: ${nameOf(workspace.presets, id)}`,
    })),
  ]);

  function startFrom(chosen: Base) {
    const hadPreset = preset !== undefined;
    base = chosen;
    if (preset || hadPreset) settings = preset?.finish ?? {};
  }

  async function finish() {
    const removed = FINISH_NAMES.filter((name) => preset?.finish[name] !== undefined).map((name) => [
      name,
      "off",
    ]);
    const { changed, unchanged, refused } = await api.finishRecordings({
      ids,
      presetId: preset?.id,
      settings: base === "source" ? undefined : { ...Object.fromEntries(removed), ...removal, ...settings },
      clear: base === "clear",
    });
    const rest = unchanged > 0 ? `; ${formatCount(unchanged)} had it already` : "";
    reportBatch(`Changed the finish of ${counted(changed, "recording")}${rest}`, refused);
  }
</script>

<Dialog
  title="Finish {counted(ids.length, 'recording')}"
  width={480}
  submit="Apply"
  canSubmit={base !== "present" || Object.keys({ ...removal, ...settings }).length > 0}
  onsubmit={finish}
  {onclose}
>
  <Select
    label="Start from"
    hint={BASES[preset ? "source" : (base as keyof typeof BASES)]?.[1]}
    {options}
    bind:value={() => base, startFrom}
  />
  {#if base !== "source"}
    <FinishForm {settings} onset={(given) => (settings = laidOver(settings, given))} />
  {/if}
  {#if base === "present"}
    <Select
      label="Take a step out"
      options={[
        { value: null, label: "None" },
        ...BYPASS_NAMES.map((value) => ({ value, label: FINISH_PARAMETERS[value].label })),
      ]}
      bind:value={unwanted}
    />
  {/if}
  <p class="muted small">A change reopens approved tracks. Each recording's editor can undo it.</p>
</Dialog>

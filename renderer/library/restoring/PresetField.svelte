<!-- @component Fills in a treatment from a preset, and shows "Custom" once it departs from that. -->
<script lang="ts">
  import type { Preset, PresetId, Treatment } from "../../../shared/contract/api/catalogue.ts";
  import type { FinishSettings } from "../../../shared/contract/finish.ts";
  import { optionsOf, workspace } from "../../api/workspace.svelte.ts";
  import { summariseFinish } from "../../finish/steps.ts";
  import Checkbox from "../../ui/fields/Checkbox.svelte";
  import Select from "../../ui/fields/Select.svelte";

  interface Props {
    treatment: Treatment;
    /** The preset that the treatment came from, and a sentence that says why. */
    origin?: { id: PresetId; reason: string };
    /** Where a picked preset's finish can be given too. It stays when the settings depart from the preset. */
    onfinish?: (finish: FinishSettings | undefined) => void;
  }
  let { treatment = $bindable(), origin, onfinish }: Props = $props();
  let offered = $state.raw<FinishSettings>();
  let isTaken = $state(true);
  $effect(() => onfinish?.(isTaken ? offered : undefined));
  let pickedId = $derived(origin?.id ?? null);
  const picked = $derived(workspace.presets.find((preset) => preset.id === pickedId && isFollowed(preset)));

  /** A shipped preset knows of no template set, and goes with any. */
  function setOf({ id, templateSetId }: Preset): number | null {
    return typeof id === "string" ? treatment.templateSetId : templateSetId;
  }

  function isFollowed(preset: Preset): boolean {
    const { parameters = {} } = workspace.methods.find(({ name }) => name === preset.method) ?? {};
    const isSame = Object.entries(parameters).every(
      ([name, { default: usual }]) =>
        (preset.settings[name] ?? usual) === (treatment.settings[name] ?? usual),
    );
    return preset.method === treatment.method && setOf(preset) === treatment.templateSetId && isSame;
  }

  function pick(id: PresetId | null) {
    const preset = workspace.presets.find((each) => each.id === id);
    pickedId = id;
    if (!preset) return;
    treatment = { method: preset.method, settings: preset.settings, templateSetId: setOf(preset) };
    offered = Object.keys(preset.finish).length > 0 ? preset.finish : undefined;
  }
</script>

<Select
  label="Preset"
  hint={picked && picked.id === origin?.id ? origin.reason : picked?.summary}
  options={optionsOf(workspace.presets, "Custom")}
  bind:value={() => picked?.id ?? null, pick}
/>
{#if onfinish && offered}
  <Checkbox
    label="Give it the preset's finish, unless it has its own"
    hint={summariseFinish(offered)}
    bind:checked={isTaken}
  />
{/if}

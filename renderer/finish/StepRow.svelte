<!-- @component One step: its switch, its main control, what there is to say of it, and rarer controls on request. -->
<script lang="ts">
  import Closed from "@lucide/svelte/icons/chevron-down";
  import Opened from "@lucide/svelte/icons/chevron-up";
  import type { Snippet } from "svelte";
  import type { BypassName } from "../../shared/contract/finish.ts";
  import { FINISH_PARAMETERS } from "../../shared/engine/finish/settings.ts";
  import IconButton from "../ui/IconButton.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  interface Props {
    step: BypassName;
    isOn: boolean;
    onswitch: (isOn: boolean) => unknown;
    control: Snippet;
    children: Snippet;
    more?: Snippet;
  }
  const { step, isOn, onswitch, control, children, more }: Props = $props();
  const { label, meaning } = $derived(FINISH_PARAMETERS[step]);
  let isOpen = $state(false);
</script>

<div class="step" role="group" aria-label={label}>
  <label class={["row", { muted: !isOn }]} title={meaning.replaceAll("`", "")}>
    <input
      type="checkbox"
      aria-label="{label} on"
      bind:checked={() => isOn, (checked) => void attempt(() => onswitch(checked))}
    />
    {label}
  </label>
  <div class="control">{@render control()}</div>
  {#if more}
    <IconButton
      icon={isOpen ? Opened : Closed}
      label="More of {label.toLowerCase()}"
      aria-expanded={isOpen}
      onclick={() => (isOpen = !isOpen)}
    />
  {/if}
  <div class="below">
    {@render children()}
    {#if isOpen}{@render more?.()}{/if}
  </div>
</div>

<style>
  .step {
    display: grid;
    grid-template-columns: 102px minmax(0, 1fr) var(--control);
    column-gap: 4px;
    padding: 4px 0;
  }
  label {
    height: var(--control);
    font-weight: 500;
  }
  .control,
  .below :global(.fields) {
    display: flex;
    align-items: start;
    gap: 6px;
  }
  .below {
    grid-column: 1 / -1;
    padding: 0 4px 0 22px;
    overflow-wrap: anywhere;
  }
  .below > :global(*) {
    margin-top: 4px;
  }
</style>

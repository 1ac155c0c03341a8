<!-- @component A finish that belongs to no one recording, folded away in a dialog. -->
<script lang="ts">
  import type { FinishSettings } from "../../shared/contract/finish.ts";
  import { laidOver } from "../../shared/engine/finish/settings.ts";
  import FinishForm from "./FinishForm.svelte";
  import { summariseFinish } from "./steps.ts";

  interface Props {
    label: string;
    hint: string;
    settings: FinishSettings;
  }
  let { label, hint, settings = $bindable() }: Props = $props();
</script>

<!-- A value that was refused must be in sight when it holds up the dialog. -->
<details oninvalidcapture={({ currentTarget }) => (currentTarget.open = true)}>
  <summary class="truncate">{label} <span class="muted">{summariseFinish(settings) || "None"}</span></summary>
  <p class="muted small">{hint}</p>
  <FinishForm {settings} onset={(given) => (settings = laidOver(settings, given))} />
</details>

<style>
  summary {
    font-weight: 500;
    cursor: default;
  }
  span {
    margin-left: 4px;
    font-weight: 400;
  }
  p {
    padding: 6px 0;
  }
</style>

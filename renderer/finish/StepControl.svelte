<!-- @component The one control that a step mostly needs. -->
<script lang="ts">
  import { CURVES } from "../../shared/contract/curves.ts";
  import type { BypassName, FinishSettings } from "../../shared/contract/finish.ts";
  import { FINISH_PARAMETERS } from "../../shared/engine/finish/settings.ts";
  import { stretchIn } from "../../shared/engine/finish/settings/values.ts";
  import SettingInput from "./SettingInput.svelte";
  import SettingSelect from "./SettingSelect.svelte";
  import SettingSlider from "./SettingSlider.svelte";
  import { CHANNEL_LABELS, type SetFinish, UNITS } from "./steps.ts";

  const { step, settings, onset }: { step: BypassName; settings: FinishSettings; onset: SetFinish } =
    $props();
  /** More can be typed, but is seldom bearable. */
  const MOST_HISS_DB = 24;
  const value = $derived(settings[step]);
  const field = $derived({
    label: FINISH_PARAMETERS[step].label,
    value,
    onset: (text: string) => onset({ [step]: text }),
  });

  type Choice = [value: string, label: string];
  const curves = CURVES.map(({ name, title }): Choice => [name, title]);
  const CHOICES: Partial<Record<BypassName, Choice[]>> = {
    channels: [["off", "As transferred"], ...Object.entries(CHANNEL_LABELS)],
    "undo-curve": [["off", "None: a flat transfer"], ...curves],
    curve: [["off", "None"], ...curves],
    hum: [
      ["off", "Off"],
      ["auto", "Find the mains"],
      ["50", "50 Hz"],
      ["60", "60 Hz"],
    ],
    trim: [
      ["off", "Keep the whole side"],
      ["auto", "Cut lead-in and run-out"],
    ],
  };

  /** A value that was set by the rarer controls joins the list. */
  function choicesOf(listed: Choice[]): Choice[] {
    if (value === undefined || listed.some(([each]) => each === value)) return listed;
    if (step !== "trim") return [...listed, [value, "Custom turnovers"]];
    return [...listed, [value, stretchIn(value) ? "Between two times" : `${value} s off each end`]];
  }
</script>

{#if CHOICES[step]}
  <SettingSelect {...field} choices={choicesOf(CHOICES[step])} />
{:else if step === "speed"}
  <SettingInput {...field} placeholder="As 80/78.26, +2% or -30c" />
{:else}
  {#if step === "hiss"}
    <SettingSlider
      label="Hiss"
      value={Number(value ?? 0)}
      max={MOST_HISS_DB}
      onset={(decibels, gesture) => onset({ hiss: decibels === 0 ? "off" : `${decibels}` }, gesture)}
    />
  {/if}
  <SettingInput {...field} unit={UNITS[step]} />
  {#if step === "loudness"}
    <SettingSelect
      label="Gain"
      value={settings.gain === "track" ? "track" : "off"}
      choices={[
        ["off", "Per side"],
        ["track", "Per track"],
      ]}
      onset={(gain) => onset({ gain })}
    />
  {/if}
{/if}

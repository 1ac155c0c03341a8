<!-- @component A finish's steps in their order. An open recording adds what it knows through `found` and `more`. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { BYPASS_NAMES, type BypassName, type FinishSettings } from "../../shared/contract/finish.ts";
  import { FINISH_PARAMETERS } from "../../shared/engine/finish/settings.ts";
  import { stretchIn } from "../../shared/engine/finish/settings/values.ts";
  import Checkbox from "../ui/fields/Checkbox.svelte";
  import CurveCorners from "./CurveCorners.svelte";
  import SettingInput from "./SettingInput.svelte";
  import SpeedUnits from "./SpeedUnits.svelte";
  import StepControl from "./StepControl.svelte";
  import StepRow from "./StepRow.svelte";
  import { isSetIn, removalOf, type SetFinish, STEP_FORMS } from "./steps.ts";

  interface Props {
    settings: FinishSettings;
    onset: SetFinish;
    /** Without these two, a step is on while it is set, and switching it off removes it. */
    isOn?: (step: BypassName) => boolean;
    onswitch?: (step: BypassName, isOn: boolean) => unknown;
    usualRpm?: number;
    found?: Snippet<[BypassName]>;
    more?: Snippet<[BypassName]>;
  }
  const {
    settings,
    onset,
    isOn = (step) => isSetIn(settings, step),
    onswitch = setOrRemove,
    usualRpm,
    found,
    more: moreOfRecording,
  }: Props = $props();
  const PLAIN: BypassName[] = ["channels", "rumble", "hum"];
  const hasMore = (step: BypassName) => !PLAIN.includes(step) && (step !== "loudness" || moreOfRecording);

  function setOrRemove(step: BypassName, isWanted: boolean) {
    return onset(isWanted ? { [step]: STEP_FORMS[step].usual } : removalOf(step));
  }
</script>

<div class="steps">
  {#each BYPASS_NAMES as step (step)}
    {@const value = settings[step]}
    {@const setStep = (text: string) => onset({ [step]: text })}
    {#snippet more()}
      {#if step === "curve" || step === "undo-curve"}
        <CurveCorners label={FINISH_PARAMETERS[step].label} {value} onset={setStep} />
      {:else if step === "speed"}
        <SpeedUnits {value} {usualRpm} onset={setStep} />
      {:else if step === "fade"}
        <div class="fields">
          {#each ["fade-in", "fade-out"] as const as name (name)}
            {@const { label } = FINISH_PARAMETERS[name]}
            <SettingInput
              {label}
              caption={label}
              unit="s"
              placeholder={value ?? "0"}
              value={settings[name]}
              onset={(text) => onset({ [name]: text })}
            />
          {/each}
        </div>
      {:else if step === "hiss" && !moreOfRecording}
        <Checkbox
          label="Always use the noise that is kept with the source"
          checked={settings.noise === "source"}
          onchange={(checked) => onset({ noise: checked ? "source" : "off" })}
        />
      {:else if step === "trim" && !moreOfRecording}
        <SettingInput
          label="Off each end of the side"
          caption="Off each end of the side"
          unit="s"
          value={value === "auto" || stretchIn(value ?? "") ? undefined : value}
          onset={setStep}
        />
      {/if}
      {@render moreOfRecording?.(step)}
    {/snippet}
    <StepRow
      {step}
      isOn={isOn(step)}
      onswitch={(to) => onswitch(step, to)}
      more={hasMore(step) ? more : undefined}
    >
      {#snippet control()}<StepControl {step} {settings} {onset} />{/snippet}
      {@render found?.(step)}
    </StepRow>
  {/each}
</div>

<style>
  .steps {
    --control: 26px;
  }
  .steps > :global(* + *) {
    border-top: 1px solid var(--line);
  }
</style>

<!-- @component One speed in each of its units. `usualRpm` is the turntable's, until a person gives another. -->
<script lang="ts">
  import { speedOf } from "../../shared/engine/finish/settings.ts";
  import { numberIn, SPEEDS, within } from "../../shared/engine/finish/settings/values.ts";
  import SettingInput from "./SettingInput.svelte";
  import { centsOf, percentOf } from "./steps.ts";

  interface Props {
    value?: string;
    usualRpm?: number;
    onset: (text: string) => unknown;
  }
  const { value, usualRpm = 78.26, onset }: Props = $props();
  const speed = $derived(speedOf({ speed: value }));
  let givenRpm = $state<number>();
  const ratio = $derived(value?.includes("/") ? value.split("/").map(parseFloat) : undefined);
  const played = $derived(ratio?.[1] ?? givenRpm ?? usualRpm);
  const recorded = $derived(ratio?.[0] ?? Number((played * speed).toFixed(2)));

  function numberOf(text: string, unit: string, min: number, max: number): number {
    const number = within(numberIn(text.toLowerCase().replace("−", "-"), { [unit]: 1 }), { min, max });
    if (number !== undefined) return number;
    throw new Error(`It must be from ${+min.toFixed(2)} to ${+max.toFixed(2)} ${unit}, not “${text}”.`);
  }

  function setPlayed(text: string) {
    const rpm = text === "off" ? usualRpm : numberOf(text, "rpm", 1, 1000);
    givenRpm = rpm;
    return ratio && onset(`${recorded}/${rpm}`);
  }

  const setBy = (spell: (text: string) => string) => (text: string) =>
    onset(text === "off" ? text : spell(text));
  const withSign = (number: number) => (number < 0 ? `${number}` : `+${number}`);
  const limits = (scale: (speed: number) => number): [number, number] => [
    scale(SPEEDS.min),
    scale(SPEEDS.max),
  ];
</script>

<div class="fields">
  <SettingInput
    label="Transferred at"
    caption="Transferred at"
    unit="rpm"
    value={`${played}`}
    onset={setPlayed}
  />
  <SettingInput
    label="Recorded at"
    caption="Recorded at"
    unit="rpm"
    value={value && `${recorded}`}
    placeholder="The same"
    onset={setBy((text) => `${numberOf(text, "rpm", ...limits((speed) => speed * played))}/${played}`)}
  />
</div>
<div class="fields">
  <SettingInput
    label="Change of speed"
    caption="Change of speed"
    unit="%"
    value={value && percentOf(speed)}
    placeholder="0"
    onset={setBy((text) => `${withSign(numberOf(text, "%", ...limits((speed) => 100 * speed - 100)))}%`)}
  />
  <SettingInput
    label="Change of pitch"
    caption="Change of pitch"
    unit="cents"
    value={value && centsOf(speed)}
    placeholder="0"
    onset={setBy(
      (text) =>
        `${withSign(numberOf(text, "cents", ...limits((speed) => Math.trunc(1200 * Math.log2(speed)))))}cents`,
    )}
  />
</div>

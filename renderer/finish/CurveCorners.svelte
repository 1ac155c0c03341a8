<!-- @component A curve's three corners. Changing one of a named curve makes it a custom one. -->
<script lang="ts">
  import type { Curve } from "../../shared/contract/curves.ts";
  import { curveOf } from "../../shared/engine/finish/settings.ts";
  import { CORNERS, numberIn, spellCurve, within } from "../../shared/engine/finish/settings/values.ts";
  import SettingInput from "./SettingInput.svelte";

  const { label, value, onset }: { label: string; value?: string; onset: (text: string) => unknown } =
    $props();
  const CAPTIONS = { shelf: "Bass shelf", bass: "Bass turnover", treble: "Treble turnover" };
  const corners = $derived<Curve>(
    Object.fromEntries(Object.entries(curveOf(value)).map(([name, hertz]) => [name, +hertz.toFixed(2)])),
  );

  function setCorner(name: keyof Curve, text: string) {
    const hertz = within(numberIn(text.toLowerCase(), { hz: 1, khz: 1000 }), CORNERS);
    if (hertz === undefined && text !== "off")
      throw new Error(`It must be from ${CORNERS.min} to ${CORNERS.max} Hz, not “${text}”.`);
    const curve = { ...corners, [name]: hertz };
    if (curve.shelf !== undefined && curve.shelf >= (curve.bass ?? 0))
      throw new Error("A shelf needs a bass turnover above it.");
    return onset(spellCurve(curve));
  }
</script>

<div class="fields">
  {#each ["shelf", "bass", "treble"] as const as name (name)}
    <SettingInput
      label="{label}: {CAPTIONS[name].toLowerCase()}"
      caption={CAPTIONS[name]}
      unit="Hz"
      placeholder="None"
      value={corners[name]?.toString()}
      onset={(text) => setCorner(name, text)}
    />
  {/each}
</div>

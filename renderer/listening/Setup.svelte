<!-- @component Chooses a test's passage and restorations. -->
<script lang="ts">
  import { onDestroy, untrack } from "svelte";
  import type { Span } from "../../shared/contract/alarm.ts";
  import { MOST_CANDIDATES } from "../../shared/contract/api/listening.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import type { Restoration } from "../../shared/contract/api/restorations.ts";
  import { describeRecipe } from "../editor/versions/describe-restoration.ts";
  import { originalPlayer } from "../player/original-player.ts";
  import Button from "../ui/Button.svelte";
  import Checkbox from "../ui/fields/Checkbox.svelte";
  import SpanFields from "../waveform/SpanFields.svelte";
  import SpanPicker from "../waveform/SpanPicker.svelte";

  interface Props {
    recording: Recording;
    restorations: Restoration[];
    passage: Span;
    restorationIds: number[];
    onstart: () => void;
  }
  let {
    recording,
    restorations,
    passage = $bindable(),
    restorationIds = $bindable(),
    onstart,
  }: Props = $props();
  const player = originalPlayer(untrack(() => recording));
  onDestroy(() => player.close());

  function include(id: number, included: boolean) {
    restorationIds = included ? [...restorationIds, id] : restorationIds.filter((each) => each !== id);
  }
</script>

<h2>Passage</h2>
<SpanPicker {recording} {player} spans={[passage]} onchange={(span) => (passage = span)} />
<div class="row">
  <SpanFields
    noun="the passage"
    span={passage}
    timeline={recording}
    {player}
    onchange={(span) => (passage = span)}
  />
  <span class="muted small">Or drag over the waveform.</span>
</div>
<h2>Restorations</h2>
{#each restorations as restoration (restoration.id)}
  <Checkbox
    label="Version {restoration.version}{restoration.current ? ', in use' : ''}"
    hint={describeRecipe(restoration)}
    checked={restorationIds.includes(restoration.id)}
    onchange={(checked) => include(restoration.id, checked)}
  />
{/each}
<div class="row">
  <Button
    variant="primary"
    disabled={restorationIds.length < 2 || restorationIds.length > MOST_CANDIDATES}
    onclick={onstart}
  >
    Start the test
  </Button>
  <span class="muted small">
    Choose 2 to {MOST_CANDIDATES}. They are offered as letters, in random order.
  </span>
</div>

<!-- @component How much damage is left in a track or a side. Nothing until it has been examined. -->
<script lang="ts">
  import type { Rated } from "../../shared/contract/api/spots.ts";
  import Badge from "../ui/Badge.svelte";
  import { RATING_LOOKS } from "./ratings.ts";

  const { of }: { of: Rated } = $props();
</script>

{#if of.rating}
  {@const { label, tone, icon } = RATING_LOOKS[of.rating]}
  <span title="The damage that is left, against the masking of the music: {of.remaining} dB">
    <Badge {tone} {icon}>{label}</Badge>
  </span>
{/if}

<style>
  span {
    display: inline-flex;
  }
</style>

<!-- @component A spot's or a note's shape, as the lanes draw it. It is hollow once accepted or done. -->
<script lang="ts">
  import { type Shape, SHAPES } from "./drawing/draw-marks.ts";
  import { PALETTE_TOKENS } from "./surface.ts";

  const { shape, hollow = false }: { shape: Shape; hollow?: boolean } = $props();
</script>

<svg viewBox="-1.2 -1.2 2.4 2.4" aria-hidden="true" style:color="var({PALETTE_TOKENS[shape]})">
  <path d={SHAPES[shape]} fill={hollow ? "none" : "currentcolor"} />
</svg>

<style>
  svg {
    width: 12px;
    height: 12px;
    stroke: currentcolor;
    stroke-width: 0.22;
    stroke-linejoin: round;
    vertical-align: -2px;
  }
</style>

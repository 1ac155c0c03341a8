<!-- @component A canvas that fills its positioned parent, and is painted again when state that `paint` read changes. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { devicePixelRatio } from "svelte/reactivity/window";
  import { themeColour } from "../frame/theme.svelte.ts";
  import { type Palette, PALETTE_TOKENS, type Surface } from "./surface.ts";

  const { paint }: { paint: (surface: Surface) => void } = $props();
  let canvas: HTMLCanvasElement;
  let cssWidth = $state(0);
  let cssHeight = $state(0);
  const palette = $derived(
    Object.fromEntries(
      Object.entries(PALETTE_TOKENS).map(([name, token]) => [name, themeColour(token)]),
    ) as Palette,
  );
  const font = untrack(() => themeColour("--font"));

  $effect(() => {
    const scale = devicePixelRatio.current ?? 1;
    const [width, height] = [Math.round(cssWidth * scale), Math.round(cssHeight * scale)];
    const context = canvas.getContext("2d");
    if (!context || width === 0 || height === 0) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.clearRect(0, 0, width, height);
    context.font = `${10.5 * scale}px ${font}`;
    context.textBaseline = "middle";
    paint({ context, width, height, scale, palette });
  });
</script>

<canvas aria-hidden="true" bind:this={canvas} bind:clientWidth={cssWidth} bind:clientHeight={cssHeight}
></canvas>

<style>
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
</style>

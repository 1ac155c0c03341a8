<!-- @component A button with only an icon. It is named by `label`, or by its action. -->
<script lang="ts">
  import type { ComponentProps } from "svelte";
  import Button from "./Button.svelte";

  const { label, ...rest }: ComponentProps<typeof Button> & { label?: string } = $props();
</script>

<Button variant="quiet" aria-label={label ?? rest.action?.label} {...rest} />

<!-- @component In place of an empty table: says what such a record is for, and offers to make one. -->
<script lang="ts">
  import type { ComponentProps } from "svelte";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import type { RecordActions } from "./record-actions.ts";

  type Props = ComponentProps<typeof EmptyState> & { actions: RecordActions; create: string };
  const { actions, create, ...explanation }: Props = $props();
</script>

<EmptyState {...explanation}><Button action={actions.create}>{create}</Button></EmptyState>

<script lang="ts">
  import { confirmation } from "./confirm.svelte.ts";
  import Dialog from "./Dialog.svelte";
</script>

{#if confirmation.asked}
  <Dialog
    title={confirmation.asked.title}
    submit={confirmation.asked.submit}
    danger
    onsubmit={() => confirmation.asked?.answer(true)}
    onclose={() => confirmation.asked?.answer(false)}
  >
    <p>{confirmation.asked.message}</p>
  </Dialog>
{/if}

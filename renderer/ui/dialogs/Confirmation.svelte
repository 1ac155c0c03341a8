<script lang="ts">
  import Dialog from "./Dialog.svelte";

  const {
    message,
    ...dialog
  }: { title: string; message: string; submit: string; onsubmit: () => void; onclose: () => void } = $props();
</script>

<Dialog danger {...dialog}><p>{message}</p></Dialog>

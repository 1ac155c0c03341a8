<!-- @component Asks for one name. -->
<script lang="ts">
  import Dialog from "./Dialog.svelte";
  import TextField from "../fields/TextField.svelte";

  interface Props {
    title: string;
    submit: string;
    name?: string;
    hint?: string;
    onsubmit: (name: string) => unknown;
    onclose: () => void;
  }
  let { name = "", hint, onsubmit, ...dialog }: Props = $props();
</script>

<Dialog {...dialog} canSubmit={name.trim() !== ""} onsubmit={() => onsubmit(name.trim())}>
  <TextField
    label="Name"
    {hint}
    maxlength={200}
    bind:value={name}
    onfocus={({ currentTarget }) => currentTarget.select()}
  />
</Dialog>

<!-- @component A folder that is typed or picked. `onpath` is told its whole path, or that the text gives none. -->
<script lang="ts">
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import Button from "../ui/Button.svelte";
  import Field from "../ui/fields/Field.svelte";
  import { choosePath } from "./choose-paths.ts";
  import { isAbsolute, pathOfTyped } from "./paths.ts";

  interface Props {
    label: string;
    /** Shown once there is a path. */
    hint: string;
    /** Of the picker. */
    title: string;
    text: string;
    onpath: (path: string | undefined) => void;
  }
  let { label, hint, title, text = $bindable(), onpath }: Props = $props();

  const needsHome = $derived(text.includes("~"));
  const home = new Query([], () => (needsHome ? api.listFolder() : undefined));
  const typed = $derived(pathOfTyped(text, home.value?.path));
  const path = $derived(isAbsolute(typed) ? typed : undefined);
  $effect(() => onpath(path));

  async function browse() {
    text = (await choosePath({ kind: "folder", title, submit: "Choose", folder: path })) ?? text;
  }
</script>

<Field {label} hint={path ? hint : "Choose a folder, or type its whole path."}>
  {#snippet children(control)}
    <div class="row">
      <input {...control} class="grow" spellcheck="false" bind:value={text} />
      <Button onclick={browse}>Choose…</Button>
    </div>
  {/snippet}
</Field>

<script lang="ts">
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { theme } from "../frame/theme.svelte.ts";
  import { libraryActions, openLibrary } from "../library/actions/library-actions.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import NameDialog from "../ui/dialogs/NameDialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import Toolbar from "../ui/Toolbar.svelte";
  import Backups from "./Backups.svelte";
  import ItemList from "./ItemList.svelte";
  import Section from "./Section.svelte";
  import Space from "./Space.svelte";

  const THEMES = [
    { value: "system", label: "As the system" },
    { value: "dark", label: "Dark" },
    { value: "light", label: "Light" },
  ] as const;
  const library = $derived(workspace.state?.library);
  const others = $derived(workspace.state?.recent.filter(({ folder }) => folder !== library?.folder) ?? []);

  const rename = () =>
    openDialog(NameDialog, {
      title: "Rename the library",
      submit: "Rename",
      name: library?.name,
      onsubmit: async (name: string) => (workspace.state = await api.renameLibrary({ name })),
    });
  const forget = async (folder: string) => (workspace.state = await api.forgetLibrary({ folder }));
</script>

<Toolbar title="Settings" detail="Runout {workspace.state?.version}" />
<div class="settings">
  <Section title="This library" about="The catalogue, restorations, reviews and history.">
    <div class="row">
      <div class="grow">
        <p class="truncate">{library?.name}</p>
        <p class="muted mono">{library?.folder}</p>
      </div>
      <Button onclick={rename}>Rename…</Button>
    </div>
  </Section>
  <Section title="Masters" about="Recheck every checksum, or find masters that have moved.">
    <div class="row">
      <Button action={libraryActions.verifyAll}>Verify every master</Button>
      <Button action={libraryActions.relinkAll}>Find lost masters…</Button>
    </div>
  </Section>
  <Section title="Backups" about="A backup holds all of the library, but not the masters.">
    <Backups />
  </Section>
  <Section title="Space" about="Old versions and deleted work take room until the library is compacted.">
    <Space />
  </Section>
  <Section title="Other libraries" about="One library is open at a time.">
    <div class="row">
      <Button action={libraryActions.newLibrary}>New library…</Button>
      <Button action={libraryActions.openLibrary}>Open a library…</Button>
    </div>
    <ItemList items={others}>
      {#snippet children({ name, folder, exists })}
        <span class="truncate">{name}</span>
        <span class="muted grow truncate" title={folder}>{folder}</span>
        {#if exists}
          <Button variant="quiet" aria-label="Open {name}" onclick={() => attempt(() => openLibrary(folder))}>
            Open
          </Button>
        {:else}
          <Badge tone="warning">Not found</Badge>
        {/if}
        <Button variant="quiet" aria-label="Forget {name}" onclick={() => attempt(() => forget(folder))}>
          Forget
        </Button>
      {/snippet}
    </ItemList>
  </Section>
  <Section title="Your name" about="Recorded in the history and on your reviews.">
    <div class="row">
      <p class="grow truncate">{workspace.person}</p>
      <Button action={libraryActions.person}>Change…</Button>
    </div>
  </Section>
  <Section title="Appearance" about="Remembered on this computer.">
    <div class="row"><Select bare label="Theme" options={THEMES} bind:value={theme.choice.value} /></div>
  </Section>
</div>

<style>
  .settings {
    flex: 1;
    padding: 4px 32px 24px;
    overflow-y: auto;
  }
</style>

<!-- @component Chooses the copies of an export: a profile in one click, or any others one step away. -->
<script lang="ts">
  import { type CopyChoice, describeCopy, type ExportProfile } from "../../shared/contract/copies.ts";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import type { ChosenProfile } from "./chosen-profile.svelte.ts";
  import CopiesDialog from "./CopiesDialog.svelte";

  const { choice }: { choice: ChosenProfile } = $props();
  const id = $props.id();

  function summaryOf({ copies }: ExportProfile): string {
    const text = copies
      .map(describeCopy)
      .join("; ")
      .replace(/^./, (letter) => letter.toUpperCase());
    return copies.every(({ copy }) => copy)
      ? `${text}.`
      : `${text}, finished where a recording has a finish.`;
  }

  const edit = () =>
    openDialog(CopiesDialog, {
      profile: choice.profile,
      onchoose: (copies: CopyChoice[], saved?: ExportProfile) =>
        saved ? choice.useSaved(saved) : choice.useUnsaved(copies),
    });
</script>

<div class="choice" role="group" aria-labelledby={id}>
  <span {id} class="label">Profile</span>
  <div class="profiles">
    {#each choice.all as profile (profile.id)}
      <Button
        pressed={profile.id === choice.profile.id}
        title={summaryOf(profile)}
        onclick={() => choice.choose(profile)}
      >
        <span class="truncate">{profile.name}</span>
      </Button>
    {/each}
  </div>
  <div class="row summary">
    <p class="muted small grow">{summaryOf(choice.profile)}</p>
    <Button onclick={edit}>Edit copies…</Button>
  </div>
</div>

<style>
  .choice {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  .label {
    font-size: 12px;
    font-weight: 500;
  }
  .profiles {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
  }
  .profiles :global(button) {
    max-width: 100%;
  }
  /* Room for two lines, so that the dialog does not jump from one profile to the next. */
  .summary {
    min-height: 36px;
  }
</style>

<!-- @component The first screen, shown while the library is empty. -->
<script lang="ts">
  import Play from "@lucide/svelte/icons/play";
  import Plus from "@lucide/svelte/icons/plus";
  import { workspace } from "../api/workspace.svelte.ts";
  import logo from "../frame/logo.svg";
  import { desktop } from "../host/desktop.ts";
  import Button from "../ui/Button.svelte";
  import { libraryActions } from "./actions/library-actions.ts";

  const STEPS = [
    ["Add", "Masters stay where they are and are never written to. Each gets a checksum."],
    ["Restore", "Clicks are found and repaired. Every repair can be seen, heard and undone."],
    ["Review", "Approve track by track. The history records who did what."],
  ];
</script>

<div class="welcome">
  <img src={logo} alt="" width="76" height="76" />
  <h1>Runout</h1>
  <p class="lead muted">Removes clicks from digitised records, and leaves the music as it was.</p>
  <div class="row">
    <Button large variant="primary" icon={Plus} action={libraryActions.addFiles}>Add recordings</Button>
    <Button large icon={Play} action={libraryActions.demo}>Try the demo</Button>
  </div>
  <p class="muted small">
    WAV, BWF, RF64, Wave64, AIFF and FLAC{desktop
      ? ". Or drop files and folders here."
      : ", as files or whole folders"}
  </p>
  <ol>
    {#each STEPS as [title, text], index (title)}
      <li>
        <h2><span>{index + 1}</span>{title}</h2>
        <p class="muted">{text}</p>
      </li>
    {/each}
  </ol>
  <div class="library row small">
    <span class="muted truncate">This library is kept in {workspace.state?.library.folder}</span>
    <Button variant="quiet" action={libraryActions.openLibrary}>Open another…</Button>
    <Button variant="quiet" action={libraryActions.newLibrary}>New library…</Button>
  </div>
</div>

<style>
  .welcome {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: safe center;
    gap: 12px;
    padding: 24px;
    overflow-y: auto;
  }
  h1 {
    font-size: 28px;
    letter-spacing: -0.02em;
    line-height: 1.1;
  }
  .lead {
    margin-bottom: 14px;
    font-size: var(--text-large);
  }
  ol {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 32px;
    max-width: 740px;
    margin: 28px 0 4px;
    padding: 24px 0;
    border-block: 1px solid var(--line);
  }
  h2 {
    margin-bottom: 4px;
  }
  h2 span {
    margin-right: 8px;
    color: var(--accent);
  }
  .library {
    max-width: 740px;
    gap: 2px;
    color: var(--accent);
  }
  .library span {
    margin-right: 8px;
  }
</style>

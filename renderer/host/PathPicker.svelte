<!-- @component Stands in for the system's file dialogs in a browser, which never tells a page a file's path. -->
<script lang="ts">
  import Up from "@lucide/svelte/icons/arrow-up";
  import File from "@lucide/svelte/icons/file";
  import Audio from "@lucide/svelte/icons/file-music";
  import Folder from "@lucide/svelte/icons/folder";
  import Library from "@lucide/svelte/icons/library-big";
  import { onMount } from "svelte";
  import type { FolderEntry, FolderListing } from "../../shared/contract/api/workspace.ts";
  import type { PathRequest } from "../../shared/contract/desktop.ts";
  import { messageOf } from "../../shared/errors.ts";
  import { api } from "../api/client.ts";
  import Button from "../ui/Button.svelte";
  import Checkbox from "../ui/fields/Checkbox.svelte";
  import { confirm } from "../ui/dialogs/confirm.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import { counted, formatBytes } from "../ui/format.ts";
  import Grid from "../ui/tables/Grid.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import Notice from "../ui/Notice.svelte";
  import { Selection } from "../ui/tables/selection.svelte.ts";
  import TextField from "../ui/fields/TextField.svelte";
  import { isAbsolute, joinPath, splitPath } from "./paths.ts";
  import { Remembered } from "./remembered.svelte.ts";
  import { wholePathOf } from "./whole-path.ts";

  const {
    request,
    onchoose,
    onclose,
  }: { request: PathRequest; onchoose: (paths: string[]) => void; onclose: () => void } = $props();

  const ICONS = { folder: Folder, library: Library, audio: Audio, file: File };
  const lastFolder = new Remembered<string>("last-folder", "");
  const selection = new Selection<string>();
  let grid: Grid<string, "name" | "size">;
  let listing = $state.raw<FolderListing>();
  let typed = $state("");
  /** While the field holds what a person typed and has not yet followed, that is their choice. */
  let isTyped = $state(false);
  let fileName = $derived(request.fileName ?? "");
  let everyFile = $state(false);
  let failure = $state("");

  const isFolder = ({ kind }: FolderEntry) => kind === "folder" || kind === "library";
  function isWanted(entry: FolderEntry) {
    if (isFolder(entry) || request.kind === "folder") return isFolder(entry);
    return (
      everyFile ||
      (request.filter?.extensions.some((end) => entry.name.toLowerCase().endsWith(`.${end}`)) ?? true)
    );
  }
  const entries = $derived(listing?.entries.filter(isWanted) ?? []);
  const byPath = $derived(new Map(entries.map((entry) => [entry.path, entry])));
  const picked = $derived(entries.filter(({ path }) => selection.chosen.has(path)));
  const canAccept = $derived(
    listing &&
      (isTyped ||
        { file: picked.length > 0, files: picked.length > 0, folder: true, save: fileName.trim() !== "" }[
          request.kind
        ]),
  );

  function show(found: FolderListing) {
    [listing, failure, typed, isTyped] = [found, "", found.path, false];
    selection.set([]);
    grid?.reveal(0);
  }

  function type(text: string) {
    [typed, isTyped] = [text, text.trim() !== ""];
    selection.set([]);
  }

  $effect(() => {
    if (picked.length > 0 && listing) [typed, isTyped] = [listing.path, false];
  });

  async function visit(path: string) {
    try {
      show(await api.listFolder({ path }));
      grid.focus();
    } catch (error) {
      failure = messageOf(error);
    }
  }

  onMount(async () => {
    const start = request.folder ?? (lastFolder.value || undefined);
    try {
      const found = await api.listFolder({ path: start }).catch(() => api.listFolder());
      if (isTyped) listing ??= found;
      else if (!listing) show(found);
    } catch (error) {
      failure = messageOf(error);
    }
  });

  function finish(paths: string[]) {
    if (listing) lastFolder.value = listing.path;
    onchoose(paths);
    onclose();
  }

  /** Shows the typed folder, or the one that holds the typed file. Returns that file's path. */
  async function showTyped(): Promise<string | undefined> {
    const text = await wholePathOf(typed);
    const path = isAbsolute(text) || !listing ? text : joinPath(listing.path, text);
    const { folder, name } = splitPath(path);
    const parent =
      request.kind !== "folder" && (await api.listFolder({ path: folder }).catch(() => undefined));
    const entry = parent ? parent.entries.find((each) => each.name === name) : undefined;
    const isFile = entry ? !isFolder(entry) : request.kind === "save" && /.\.\w+$/.test(name);
    if (!parent || !isFile) return void show(await api.listFolder({ path }));
    show(parent);
    if (request.kind === "save") fileName = name;
    return joinPath(parent.path, name);
  }

  /** Enter in the field chooses a file, but only opens a folder. */
  async function followTyped() {
    try {
      const file = await showTyped();
      if (file === undefined) grid.focus();
      else if (request.kind !== "save") finish([file]);
    } catch (error) {
      failure = messageOf(error);
    }
  }

  function open(entry: FolderEntry) {
    if (isFolder(entry)) void visit(entry.path);
    else if (request.kind === "save") fileName = entry.name;
    else finish([entry.path]);
  }

  async function accept() {
    const file = isTyped ? await showTyped() : undefined;
    if (!listing) return;
    if (file !== undefined && request.kind !== "save") return finish([file]);
    if (request.kind === "file") return picked.slice(0, 1).forEach(open);
    if (request.kind !== "save")
      return finish(picked.length > 0 ? picked.map(({ path }) => path) : [listing.path]);
    const name = fileName.trim();
    if (name === "") return;
    if (/[/\\]/.test(name)) throw new Error("A file's name cannot hold a slash. Choose its folder above.");
    const taken = listing.entries.some((entry) => entry.name.toLowerCase() === name.toLowerCase());
    const question = {
      title: "Replace the file?",
      message: `${name} already exists here.`,
      submit: "Replace",
    };
    if (!taken || (await confirm(question))) finish([joinPath(listing.path, name)]);
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) event.currentTarget.form?.requestSubmit();
    else void followTyped();
  }
</script>

<Dialog
  title={request.title}
  width={740}
  canSubmit={Boolean(canAccept)}
  onsubmit={() => accept().catch((error) => (failure = messageOf(error)))}
  {onclose}
>
  <div class="row">
    <input class="grow" aria-label="Path" spellcheck="false" bind:value={() => typed, type} {onkeydown} />
    <IconButton
      icon={Up}
      variant="plain"
      label="Enclosing folder"
      disabled={!listing?.parent}
      onclick={() => listing?.parent && visit(listing.parent)}
    />
  </div>
  {#if failure}<Notice>{failure}</Notice>{/if}
  <div class="browser">
    <Grid
      bind:this={grid}
      label="Files and folders"
      {selection}
      single={request.kind !== "files"}
      columns={[
        { name: "name", label: "Name", width: 200, grow: 1 },
        { name: "size", label: "Size", width: 90, numeric: true },
      ]}
      keys={entries.map(({ path }) => path)}
      onopen={(path) => entries.filter((entry) => entry.path === path).forEach(open)}
    >
      {#snippet cell(column, path)}
        {@const entry = byPath.get(path)}
        {#if entry && column === "name"}
          {@const Icon = ICONS[entry.kind]}
          <Icon size={15} color="var(--{isFolder(entry) ? 'accent' : 'text-muted'})" aria-hidden="true" />
          <span class="truncate">{entry.name}</span>
        {:else if entry && entry.kind !== "folder"}
          <span class="muted">{entry.kind === "library" ? "Library" : formatBytes(entry.bytes)}</span>
        {/if}
      {/snippet}
      {#snippet empty()}
        {#if listing}<EmptyState
            title={request.kind === "folder" ? "No folders in here" : "No files of the right kind in here"}
          />{/if}
      {/snippet}
    </Grid>
    <div class="places">
      {#each listing?.places ?? [] as { name, path } (name + path)}
        <button type="button" class="truncate" title={path} onclick={() => visit(path)}>{name}</button>
      {/each}
    </div>
  </div>
  {#if listing?.omitted}
    <p class="muted small">This folder has {counted(listing.omitted, "more item")} than can be listed.</p>
  {/if}
  {#if request.kind === "save"}<TextField label="File name" data-autofocus bind:value={fileName} />{/if}
  {#snippet footer()}
    <div class="grow">
      {#if request.filter}<Checkbox label="Show every file" bind:checked={everyFile} />{/if}
    </div>
    <Button onclick={() => onclose()}>Cancel</Button>
    {#if request.kind === "files" && picked.length === 0 && !isTyped}
      <Button variant="primary" disabled={!listing} onclick={() => listing && finish([listing.path])}>
        {request.submit} this folder
      </Button>
    {:else}
      <Button type="submit" variant="primary" disabled={!canAccept}>{request.submit}</Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .browser {
    display: flex;
    flex-direction: row-reverse;
    height: 340px;
    overflow: hidden;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }
  .places {
    width: 150px;
    padding: 4px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
  }
  .places button {
    display: block;
    width: 100%;
    height: 26px;
    padding: 0 8px;
    border-radius: 4px;
  }
  .places button:hover {
    background: var(--hover);
  }
</style>

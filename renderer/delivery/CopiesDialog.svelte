<!-- @component Edits the copies that an export writes. Given a name, they are saved as a profile. -->
<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import X from "@lucide/svelte/icons/x";
  import {
    COPY_BITS,
    type CopyChoice,
    type ExportProfile,
    MOST_COPIES,
    MP3_RATES,
  } from "../../shared/contract/copies.ts";
  import { api } from "../api/client.ts";
  import Button from "../ui/Button.svelte";
  import { confirm } from "../ui/dialogs/confirm.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  interface Props {
    profile: ExportProfile;
    onchoose: (copies: CopyChoice[], saved?: ExportProfile) => void;
    onclose: () => void;
  }
  const { profile, onchoose, onclose }: Props = $props();

  const USUAL_RATES = [22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 192_000];
  const KINDS = [
    { value: "finished", label: "Finished" },
    { value: "restored", label: "Restored, with no finish" },
    { value: "", label: "Finished, if it has a finish" },
  ] as const;
  const FORMATS = [
    { value: "bwf", label: "Broadcast WAVE" },
    { value: "flac", label: "FLAC" },
    { value: "mp3", label: "MP3" },
  ] as const;
  const BITS = [
    { value: 0, label: "The master's" } as const,
    ...COPY_BITS.map((value) => ({ value, label: `${value}` })),
  ];

  /** A select has no value for "left out", so those are empty or 0 here. */
  const rowOf = ({ copy, format, rate, bits }: CopyChoice) => ({
    copy: copy ?? ("" as const),
    format,
    rate: rate ?? 0,
    bits: bits ?? (0 as const),
  });
  type Row = ReturnType<typeof rowOf>;

  const ownId = $derived(typeof profile.id === "number" ? profile.id : undefined);
  // svelte-ignore state_referenced_locally
  const rows = $state(profile.copies.map(rowOf));
  // svelte-ignore state_referenced_locally
  let name = $state(ownId ? profile.name : "");
  const isSaved = $derived(name.trim() !== "");

  const holds = ({ format }: Row, rate: number) =>
    format !== "mp3" || MP3_RATES.some((each) => each === rate);

  function ratesOf(row: Row) {
    const rates = [...new Set([...USUAL_RATES, row.rate])].filter((rate) => rate > 0 && holds(row, rate));
    return [
      { value: 0, label: row.format === "mp3" ? "Nearest the master's" : "The master's" },
      ...rates.sort((a, b) => a - b).map((value) => ({ value, label: `${value / 1000} kHz` })),
    ];
  }

  function setFormat(row: Row, format: Row["format"]) {
    row.format = format;
    if (!holds(row, row.rate)) row.rate = 0;
    if (format === "mp3") row.bits = 0;
  }

  async function choose() {
    const copies = rows.map(({ copy, format, rate, bits }) => ({
      copy: copy || undefined,
      format,
      rate: rate || undefined,
      bits: bits || undefined,
    }));
    if (!isSaved) return onchoose(copies);
    const isChange = ownId && name.trim() === profile.name;
    const saved = await (isChange
      ? api.updateExportProfile({ id: ownId, name, copies })
      : api.createExportProfile({ name, copies }));
    onchoose(copies, saved);
  }

  async function remove(id: number) {
    const question = { title: `Delete “${profile.name}”?`, message: "What was exported with it stays." };
    if (!(await confirm({ ...question, submit: "Delete" }))) return;
    await api.deleteExportProfile({ id });
    onclose();
  }
</script>

<Dialog
  title="Copies of each recording"
  width={760}
  submit={isSaved ? "Save" : "Use these"}
  onsubmit={choose}
  {onclose}
>
  <div class="copies">
    {#each ["Copy", "Format", "Rate", "Bits", ""] as heading (heading)}
      <span class="heading" aria-hidden="true">{heading}</span>
    {/each}
    {#each rows as row, i (row)}
      <Select bare label="Copy {i + 1}" options={KINDS} bind:value={row.copy} />
      <Select
        bare
        label="Format of copy {i + 1}"
        options={FORMATS}
        bind:value={() => row.format, (format) => setFormat(row, format)}
      />
      <Select bare label="Rate of copy {i + 1}" options={ratesOf(row)} bind:value={row.rate} />
      <Select
        bare
        label="Bits of copy {i + 1}"
        options={row.format === "mp3" ? ([{ value: 0, label: "None" }] as const) : BITS}
        disabled={row.format === "mp3"}
        bind:value={row.bits}
      />
      <IconButton
        icon={X}
        label="Remove copy {i + 1}"
        disabled={rows.length === 1}
        onclick={() => rows.splice(i, 1)}
      />
    {/each}
  </div>
  <div class="row">
    <Button
      icon={Plus}
      disabled={rows.length === MOST_COPIES}
      onclick={() => rows.push(rowOf({ copy: "finished", format: "mp3" }))}
    >
      Add a copy
    </Button>
    <span class="muted small">Format, rate and bits need no new approval. Fewer bits are dithered.</span>
  </div>
  <TextField
    label="Save as the profile"
    hint={ownId
      ? "Another name makes a new profile. With none, these copies are used but not saved."
      : "Everyone who uses this library can then choose it. With no name, nothing is saved."}
    maxlength={200}
    bind:value={name}
  />
  {#snippet footer()}
    {#if ownId}<Button onclick={() => attempt(() => remove(ownId))}>Delete the profile…</Button>{/if}
  {/snippet}
</Dialog>

<style>
  .copies {
    display: grid;
    grid-template-columns: 4fr 3fr 3.4fr 2.4fr auto;
    gap: 6px 8px;
  }
  .heading {
    font-size: 12px;
    font-weight: 500;
  }
</style>

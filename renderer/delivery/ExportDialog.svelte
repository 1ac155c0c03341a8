<script module lang="ts">
  import type { ExportOptions } from "../../shared/contract/api/delivery.ts";

  export type ExportRequest = ExportOptions & { ids: number[]; folder: string };
</script>

<script lang="ts">
  import { LONGEST_ORIGINATOR } from "../../shared/contract/api/delivery.ts";
  import { LONGEST_LINE } from "../../shared/contract/api/fields.ts";
  import { messageOf } from "../../shared/errors.ts";
  import { DEFAULT_PATTERN, NAME_FIELDS, parseNamePattern } from "../../shared/formats/name-pattern.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import FolderField from "../host/FolderField.svelte";
  import { isAbsolute } from "../host/paths.ts";
  import { Remembered } from "../host/remembered.svelte.ts";
  import { wholePathOf } from "../host/whole-path.ts";
  import Checkbox from "../ui/fields/Checkbox.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import { counted } from "../ui/format.ts";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { ChosenProfile } from "./chosen-profile.svelte.ts";
  import ExportNames from "./ExportNames.svelte";
  import ProfileChoice from "./ProfileChoice.svelte";

  interface Props {
    ids: number[];
    onexport: (request: ExportRequest) => void;
    onclose: () => void;
  }
  const { ids, onexport, onclose }: Props = $props();

  const EXCERPTS = 5;

  const folder = new Remembered<string>("export.folder", "");
  const choice = new ChosenProfile();
  const sides = new Remembered<boolean>("export.sides", false);
  const pattern = new Remembered<string>("export.pattern", DEFAULT_PATTERN);
  const originator = new Remembered<string>("export.originator", "");
  const bag = new Remembered<boolean>("export.bag", false);
  const markRepairs = new Remembered<boolean>("export.markRepairs", false);
  const excerpts = new Remembered<boolean>("export.excerpts", false);
  // Never remembered: it must be chosen each time.
  let unapproved = $state(false);

  const options: ExportOptions = $derived({
    format: choice.profile.copies[0].format,
    copies: choice.profile.copies,
    sides: sides.value,
    pattern: pattern.value.trim() || DEFAULT_PATTERN,
    originator: originator.value,
    bag: bag.value ? "inside" : "none",
    markRepairs: markRepairs.value,
    excerpts: excerpts.value ? EXCERPTS : 0,
    unapproved,
  });
  let destination = $state<string>();
  const patternFault = $derived.by(() => {
    try {
      return void parseNamePattern(options.pattern);
    } catch (error) {
      return messageOf(error).replace(/^t/, "T");
    }
  });
  const preview = new Query(["recordings", "tracks", "finishes"], () =>
    patternFault ? undefined : api.previewExport({ ids, folder: destination, ...options }),
  );
  const fault = $derived(patternFault ?? preview.error);

  /** Enter can come before the preview of what was just typed, so this asks again. */
  async function start(cancel: AbortSignal) {
    const request = { ids, folder: await wholePathOf(folder.value), ...options };
    if (!isAbsolute(request.folder)) throw new Error("Choose a folder, or type its whole path.");
    const { files } = await api.previewExport(request);
    cancel.throwIfAborted();
    if (files === 0) throw new Error("There is nothing to export.");
    onexport(request);
  }
</script>

<Dialog
  title="Export {counted(ids.length, 'recording')}"
  width={940}
  submit="Export"
  canSubmit={choice.isKnown && folder.value.trim() !== "" && !patternFault && preview.value?.files !== 0}
  onsubmit={start}
  {onclose}
>
  <div class="halves">
    <div class="stack">
      <FolderField
        label="To the folder"
        hint="Nothing in it is replaced."
        title="Export to"
        bind:text={folder.value}
        onpath={(path) => (destination = path)}
      />
      <ProfileChoice {choice} />
      <Select
        label="One file for"
        options={[
          { value: false, label: "Each track" },
          { value: true, label: "Each whole side" },
        ]}
        bind:value={sides.value}
      />
      <TextField
        label="Names"
        hint={NAME_FIELDS.map((field) => `{${field}}`).join(" ")}
        placeholder={DEFAULT_PATTERN}
        spellcheck="false"
        maxlength={LONGEST_LINE}
        aria-invalid={patternFault !== undefined}
        bind:value={pattern.value}
      />
      <TextField
        label="Originator"
        hint="Country code and institution, as in “US, NARA”. If empty, the master's."
        maxlength={LONGEST_ORIGINATOR}
        bind:value={originator.value}
      />
      <Checkbox label="Wrap it all as a BagIt bag" bind:checked={bag.value} />
      <Checkbox label="Mark every repair in the audio" bind:checked={markRepairs.value} />
      <Checkbox
        label="Put excerpts of the first {EXCERPTS} spots in the report"
        bind:checked={excerpts.value}
      />
      <Checkbox
        label="Include unapproved work"
        hint="It is marked UNAPPROVED in its name, its metadata and the report."
        bind:checked={unapproved}
      />
    </div>
    <ExportNames
      preview={preview.value}
      {fault}
      isCompressed={choice.profile.copies.some(({ format }) => format === "flac")}
    />
  </div>
</Dialog>

<style>
  .halves {
    display: grid;
    grid-template-columns: 440px minmax(0, 1fr);
    gap: 20px;
  }
</style>

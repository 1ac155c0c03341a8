<!-- @component One row of a catalogue form: a label and its control. -->
<script lang="ts">
  import Eraser from "@lucide/svelte/icons/eraser";
  import { LONGEST_LINE, LONGEST_NOTE } from "../../../shared/contract/api/fields.ts";
  import Button from "../../ui/Button.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import { choicesOf, type FieldName, LABELS } from "./catalogue-fields.ts";

  interface Props {
    name: FieldName;
    /** Undefined leaves the field of many recordings as it is. */
    text: string | undefined;
    placeholder?: string;
    /** Why it is not saved. */
    failure?: string;
    ontext: (text: string | undefined) => void;
    onenter: () => void;
    onescape: () => void;
    /** It is left, or saving it is to be tried again. */
    onsave?: () => void;
    /** Offers to clear the field of many recordings. */
    onclear?: () => void;
  }
  const { name, text, placeholder, failure, ontext, onenter, onescape, onsave, onclear }: Props = $props();

  const UNCHANGED = "unchanged";
  const id = $props.id();
  const choices = $derived(choicesOf(name));
  const control = $derived({
    id,
    "aria-invalid": failure ? true : undefined,
    "aria-describedby": failure ? `${id}-failure` : undefined,
    onblur: onsave,
    onkeydown,
  });

  function onkeydown(event: KeyboardEvent) {
    if (event.key === "Delete" && text === undefined) return onclear?.();
    const isEnter = event.key === "Enter" && (name !== "notes" || event.ctrlKey || event.metaKey);
    if (event.isComposing || !(event.key === "Escape" || (isEnter && !choices))) return;
    event.preventDefault();
    (isEnter ? onenter : onescape)();
  }
</script>

<div class="field">
  <label for={id}>{LABELS[name]}</label>
  <div class="row">
    {#if choices}
      <select
        {...control}
        bind:value={() => text ?? UNCHANGED, (value) => ontext(value === UNCHANGED ? undefined : value)}
      >
        {#if placeholder}<option value={UNCHANGED}>{placeholder}</option>{/if}
        <option value="">None</option>
        {#each choices as choice (choice.id)}<option value={String(choice.id)}>{choice.name}</option>{/each}
      </select>
    {:else if name === "notes"}
      <textarea
        {...control}
        rows="3"
        maxlength={LONGEST_NOTE}
        {placeholder}
        bind:value={() => text ?? "", ontext}></textarea>
    {:else}
      <input
        {...control}
        maxlength={LONGEST_LINE}
        autocomplete="off"
        {placeholder}
        bind:value={() => text ?? "", ontext}
      />
    {/if}
    <!-- Tab passes over the buttons: on one, what is typed next would run as shortcuts. -->
    {#if onclear}
      <IconButton
        icon={Eraser}
        label="Clear {LABELS[name].toLowerCase()}"
        title="Clear on all (Delete)"
        tabindex={-1}
        pressed={text === ""}
        onclick={onclear}
      />
    {/if}
  </div>
  {#if failure}
    <p id="{id}-failure" class="small" role="alert">Not saved. {failure}</p>
    <Button class="again" tabindex={-1} onclick={onsave}>Save again</Button>
  {/if}
</div>

<style>
  .field {
    --control: 26px;
    display: grid;
    grid-template-columns: 84px minmax(0, 1fr);
    gap: 2px 8px;
  }
  label {
    color: var(--text-muted);
    font-size: 12px;
    line-height: var(--control);
  }
  .row {
    align-items: start;
    gap: 2px;
  }
  input,
  select,
  textarea {
    flex: 1;
    border-color: color-mix(in srgb, var(--line), var(--line-strong));
  }
  [aria-invalid="true"] {
    border-color: var(--danger);
  }
  .field > :global(:is(p, .again)) {
    grid-column: 2;
  }
  p {
    color: var(--danger);
    overflow-wrap: anywhere;
  }
</style>

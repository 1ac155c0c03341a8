<!--
@component A modal form, open for as long as it is mounted. Enter, Ctrl+Enter or the `submit` button calls `onsubmit`;
with a `submit` button it then closes, or stays open and shows the error that was thrown. Closing it meanwhile
aborts the signal that `onsubmit` was given, which long work passes to the API as `cancel`.
-->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { Snippet } from "svelte";
  import { messageOf } from "../../../shared/errors.ts";
  import { deliverHeldKeys } from "../../frame/type-ahead.ts";
  import Button from "../Button.svelte";
  import IconButton from "../IconButton.svelte";
  import { asSentence } from "../messages.ts";
  import Notice from "../Notice.svelte";
  import { showError } from "../toasts.svelte.ts";

  interface Props {
    title: string;
    width?: number;
    /** The label of the main button. */
    submit?: string;
    danger?: boolean;
    canSubmit?: boolean;
    onsubmit?: (cancel: AbortSignal) => unknown;
    onclose: () => void;
    children: Snippet;
    /** Shown at the left of the buttons. */
    footer?: Snippet;
  }
  const {
    title,
    width = 440,
    submit,
    danger,
    canSubmit = true,
    onsubmit,
    onclose,
    children,
    footer,
  }: Props = $props();
  const id = $props.id();
  let busy = $state(false);
  let failure = $state("");
  const cancelling = new AbortController();

  function show(dialog: HTMLDialogElement) {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    const focusable = ["[data-autofocus]", ".body :is(input, select, textarea):enabled", "[type=submit]"];
    focusable
      .map((selector) => dialog.querySelector<HTMLElement>(selector))
      .find(Boolean)
      ?.focus();
    // The fields must be bound before anything is typed into them.
    queueMicrotask(() => deliverHeldKeys(dialog));
    return () => {
      dialog.close();
      opener?.focus();
    };
  }

  async function send(event: SubmitEvent) {
    event.preventDefault();
    if (busy || !canSubmit) return;
    [busy, failure] = [true, ""];
    const tooLate = submit && `“${title}” had already gone through, so it was not cancelled.`;
    try {
      await onsubmit?.(cancelling.signal);
      if (tooLate && cancelling.signal.aborted) showError(tooLate);
      else if (submit) onclose();
    } catch (error) {
      if (cancelling.signal.aborted) showError(error);
      else failure = asSentence(messageOf(error));
    } finally {
      busy = false;
    }
  }

  function submitFromAnywhere(event: KeyboardEvent & { currentTarget: HTMLDialogElement }) {
    if (!submit || event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    // A field that commits on `change` has not yet given up what was typed into it.
    const field = document.activeElement as HTMLElement | null;
    field?.blur();
    field?.focus();
    event.currentTarget.querySelector("form")?.requestSubmit();
  }

  function cancel(event: Event) {
    event.preventDefault();
    cancelling.abort();
    onclose();
  }
</script>

<dialog
  aria-labelledby={id}
  aria-busy={busy}
  style:width="{width}px"
  oncancel={cancel}
  onkeydown={submitFromAnywhere}
  {@attach show}
>
  <form onsubmit={send}>
    <div class="title row">
      <h2 {id} class="grow truncate">{title}</h2>
      <IconButton icon={X} label="Close" onclick={cancel} />
    </div>
    <div class="body stack">{@render children()}</div>
    {#if failure}<div class="failure"><Notice>{failure}</Notice></div>{/if}
    {#if submit || footer}
      <div class="buttons row">
        <div class="row grow">{@render footer?.()}</div>
        {#if submit}
          <Button onclick={cancel}>Cancel</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} disabled={!canSubmit}>
            {busy ? "Working…" : submit}
          </Button>
        {/if}
      </div>
    {/if}
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    padding: 0;
    border: 1px solid var(--line-strong);
    border-radius: 9px;
    background: var(--panel);
    color: inherit;
    box-shadow: var(--shadow);
  }
  dialog::backdrop {
    background: var(--backdrop);
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 64px);
  }
  .title {
    padding: 12px 10px 6px 18px;
  }
  h2 {
    font-size: var(--text-large);
  }
  .body {
    padding: 6px 18px 18px;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
  .failure {
    padding: 0 18px 14px;
  }
  .buttons {
    padding: 12px 18px;
    border-top: 1px solid var(--line);
  }
</style>

<!--
@component A value that is set by Enter or by leaving the field, so that typing is one change. A value that is refused
stays in the field with the reason, and holds up the form around it. Escape drops it.
-->
<script lang="ts">
  import { messageOf } from "../../shared/errors.ts";
  import { briefly } from "../ui/messages.ts";

  interface Props {
    label: string;
    /** Shown above the field, which otherwise has no visible label. */
    caption?: string;
    value: string | undefined;
    unit?: string;
    placeholder?: string;
    /** Is given "off" for an empty field, and throws to refuse. */
    onset: (text: string) => unknown;
  }
  const { label, caption, value = "", unit, placeholder = "Off", onset }: Props = $props();
  const id = $props.id();
  let input: HTMLInputElement;
  let typed = $state<string>();
  let refusal = $state("");
  let sending: string | undefined;

  function settle(text: string | undefined, reason = "") {
    [typed, refusal] = [text, reason];
    input?.setCustomValidity(reason);
  }

  async function send() {
    const text = typed;
    if (text === undefined || text === sending) return;
    if (text === value) return settle(undefined);
    sending = text;
    try {
      await onset(text.trim() || "off");
      if (typed === text) settle(undefined);
    } catch (error) {
      if (typed === text) settle(text, briefly(messageOf(error)));
    }
    sending = undefined;
  }

  /** Outside a dialog, both keys give the keyboard back to the editor. */
  function press(event: KeyboardEvent) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    if (event.key === "Enter") void send();
    else if (typed !== undefined) {
      event.preventDefault();
      settle(undefined);
    }
    if (!input.form && !refusal) input.blur();
  }
</script>

<div class="setting">
  {#if caption}<label class="muted small" for={id}>{caption}</label>{/if}
  <div class={["box", { refused: refusal }]}>
    <input
      {id}
      class="numeric"
      aria-label={unit ? `${label} (${unit})` : label}
      aria-invalid={refusal !== ""}
      aria-describedby={refusal ? `${id}-refusal` : undefined}
      autocomplete="off"
      spellcheck="false"
      maxlength={100}
      {placeholder}
      bind:this={input}
      bind:value={() => typed ?? value, (text) => settle(text)}
      onkeydown={press}
      onblur={send}
    />
    {#if unit}<span class="muted small" aria-hidden="true">{unit}</span>{/if}
  </div>
  {#if refusal}<p
      id="{id}-refusal"
      class="small"
      role="alert"
      {@attach (line) => line.scrollIntoView({ block: "nearest" })}
    >
      {refusal}
    </p>{/if}
</div>

<style>
  .setting {
    flex: 1;
    min-width: 0;
  }
  .box {
    display: flex;
    align-items: center;
    height: var(--control);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
  }
  .box:focus-within {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .box.refused {
    border-color: var(--danger);
    outline-color: var(--danger);
  }
  input {
    width: 100%;
    height: 100%;
    padding-right: 2px;
    border: 0;
    outline: none;
    background: none;
  }
  input::placeholder {
    font-style: italic;
  }
  span {
    padding-right: 7px;
    white-space: nowrap;
  }
  p {
    padding-top: 2px;
    color: var(--danger);
    overflow-wrap: anywhere;
  }
</style>

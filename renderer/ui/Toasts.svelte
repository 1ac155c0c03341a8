<script lang="ts">
  import Check from "@lucide/svelte/icons/circle-check";
  import Alert from "@lucide/svelte/icons/triangle-alert";
  import X from "@lucide/svelte/icons/x";
  import Button from "./Button.svelte";
  import IconButton from "./IconButton.svelte";
  import { attempt, dismiss, toasts } from "./toasts.svelte.ts";
</script>

<section aria-label="Messages" aria-live="polite">
  {#each toasts.shown as { id, message, failed, offer } (id)}
    {@const Icon = failed ? Alert : Check}
    <div class="toast row" role={failed ? "alert" : "status"}>
      <Icon size={16} color="var(--{failed ? 'danger' : 'good'})" aria-hidden="true" />
      <p class="grow">{message}</p>
      {#if offer}
        <Button
          onclick={() => {
            dismiss(id);
            void attempt(offer.run);
          }}
        >
          {offer.label}
        </Button>
      {/if}
      <IconButton icon={X} label="Dismiss" onclick={() => dismiss(id)} />
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    z-index: 20;
    /* Clear of the editor's transport. */
    bottom: 108px;
    left: 50%;
    display: grid;
    justify-items: center;
    gap: 6px;
    translate: -50%;
    pointer-events: none;
  }
  .toast {
    max-width: 600px;
    padding: 5px 5px 5px 12px;
    border: 1px solid var(--line-strong);
    border-radius: 7px;
    background: var(--raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    pointer-events: auto;
  }
</style>

<script lang="ts">
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import TextField from "../../ui/fields/TextField.svelte";
  import { positionIn } from "../positions.ts";
  import type { Session } from "../session.svelte.ts";

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  let from = $state("");
  let to = $state("");

  function go() {
    const [start, end] = [from, to.trim() || from]
      .map((text) => positionIn(session.recording, text))
      .sort((a, b) => a - b);
    session.player.seek(start);
    session.selectRange(end > start ? { start, end } : undefined);
    session.viewport.reveal({ start, end });
  }
</script>

<Dialog title="Go to a time" width={340} submit="Go" onsubmit={go} {onclose}>
  <TextField label="Time" placeholder="1:23.456" required bind:value={from} />
  <TextField label="Select up to" hint="Leave it empty only to move the cursor." bind:value={to} />
</Dialog>

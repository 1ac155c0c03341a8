<!-- @component Leaves a note for the technician at one place. -->
<script lang="ts">
  import type { Span } from "../../../shared/contract/alarm.ts";
  import { LONGEST_NOTE } from "../../../shared/contract/api/fields.ts";
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import { api } from "../../api/client.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import TextField from "../../ui/fields/TextField.svelte";
  import { formatPosition } from "../../waveform/axes.ts";

  interface Props {
    recording: Recording;
    place: Span & { channel?: number; reason?: string };
    onclose: () => void;
  }
  const { recording, place, onclose }: Props = $props();
  const { start, end, channel, reason } = $derived(place);
  let text = $state("");
</script>

<Dialog
  title="Note at {formatPosition(start, recording.sampleRate, 1)}"
  submit="Leave the note"
  onsubmit={() => api.addNote({ id: recording.id, start, end, channel, text, about: reason })}
  {onclose}
>
  {#if reason}<p class="muted">{reason}</p>{/if}
  <TextField
    label="Note"
    hint="The technician finds it at this place in the editor."
    required
    maxlength={LONGEST_NOTE}
    bind:value={text}
  />
</Dialog>

<!-- @component Marks the selection, or the chosen alarm, as one turn of a crack. The search reads the whole side. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Edit, StoredAlarm } from "../../../shared/contract/api/restorations.ts";
  import { overlaps } from "../../../shared/engine/basics/spans.ts";
  import { describeTurns } from "../../../shared/rendition/damage.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import Checkbox from "../../ui/fields/Checkbox.svelte";
  import { toast } from "../../ui/toasts.svelte.ts";
  import type { Session } from "../session.svelte.ts";
  import { idsOf } from "./alarm-edits.ts";

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  let findsOthers = $state(true);
  const { range, channels } = untrack(() => ({ range: session.range, channels: session.channels }));

  async function mark(cancel: AbortSignal) {
    const marked = range ?? session.current;
    if (!marked) return;
    const span = { start: marked.start, end: marked.end };
    function editsOf(chosen: StoredAlarm[]): Edit[] {
      if (!findsOthers && !range) return [{ action: "change-kind", ids: idsOf(chosen), kind: "crack" }];
      if (!findsOthers) return [{ action: "add", ...span, channels, kind: "crack" }];
      // The search places the turn exactly, so a rough mark of it goes.
      const rough = chosen.filter((alarm) => !range && alarm.origin === "person" && overlaps(alarm, span));
      const crack: Edit = { action: "mark-crack", ...span, channels };
      return rough.length > 0 ? [{ action: "delete", ids: idsOf(rough) }, crack] : [crack];
    }
    const turn = () => session.alarms.touching(span).filter(({ kind }) => kind === "crack");
    await session.edit(editsOf, { cancel, choose: turn });
    const [crack] = session.cracksHolding(turn());
    if (!findsOthers || !crack) return;
    toast(
      crack.turns > 1
        ? `The crack has ${describeTurns(crack)}.`
        : "No other turn was found. This one is marked.",
    );
  }
</script>

<Dialog title="Mark a crack" submit="Mark" onsubmit={mark} {onclose}>
  <Checkbox
    label="Find its other turns"
    hint="Follows the crack through the side, a turn of the disc at a time. You can undo this."
    bind:checked={findsOthers}
  />
</Dialog>

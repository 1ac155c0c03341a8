<!-- @component Offers to bring people's later work along to a version that lacks it. -->
<script lang="ts">
  import type { CarriedEdits } from "../../../shared/contract/api/restorations.ts";
  import Checkbox from "../../ui/fields/Checkbox.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";

  interface Props {
    version: number;
    missing: CarriedEdits;
    onchoose: (carry: boolean) => Promise<void>;
    onclose: () => void;
  }
  const { version, missing, onchoose, onclose }: Props = $props();
  let carry = $state(true);
  const lacking = $derived(
    [
      missing.rescans > 0 && "rescans",
      missing.protections > 0 && "changes to what is protected",
      missing.alarms > 0 && `edits to ${counted(missing.alarms, "alarm")}`,
    ].filter((words) => words !== false),
  );
</script>

<Dialog
  title="Use version {version}"
  submit="Use version {version}"
  onsubmit={() => onchoose(carry)}
  {onclose}
>
  <p>
    The version in use holds work that version {version} lacks: {new Intl.ListFormat("en-GB").format(
      lacking,
    )}.
  </p>
  <Checkbox
    label="Carry this work over"
    hint={carry
      ? "It becomes one step that you can undo."
      : "It stays only in the version that is in use now."}
    bind:checked={carry}
  />
</Dialog>

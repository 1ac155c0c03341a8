<script lang="ts">
  import Pencil from "@lucide/svelte/icons/pencil";
  import Plus from "@lucide/svelte/icons/plus";
  import Trash from "@lucide/svelte/icons/trash-2";
  import Button from "../ui/Button.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import type { RecordActions } from "./record-actions.ts";

  const { actions, create }: { actions: RecordActions; create: string } = $props();
</script>

<Button icon={Pencil} action={actions.edit}>Edit</Button>
<IconButton icon={Trash} variant="plain" action={actions.remove} />
<Button icon={Plus} variant="primary" action={actions.create}>{create}</Button>

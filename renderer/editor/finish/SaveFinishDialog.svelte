<!-- @component Keeps what other recordings can use of this one's finish. -->
<script lang="ts">
  import type { Source } from "../../../shared/contract/api/catalogue.ts";
  import { activeFinish, portable } from "../../../shared/engine/finish/settings.ts";
  import { api } from "../../api/client.ts";
  import { nameOf, workspace } from "../../api/workspace.svelte.ts";
  import { summariseFinish } from "../../finish/steps.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import Select from "../../ui/fields/Select.svelte";
  import TextField from "../../ui/fields/TextField.svelte";
  import { toast } from "../../ui/toasts.svelte.ts";
  import type { Session } from "../session.svelte.ts";

  const { session, source, onclose }: { session: Session; source?: Source; onclose: () => void } = $props();
  const finish = $derived(portable(activeFinish(session.finish.shown).settings));
  let place = $state<"new" | "source" | number>("new");
  let name = $state("");
  const preset = $derived(workspace.presets.find(({ id }) => id === place));
  const options = $derived([
    { value: "new" as const, label: "A new preset" },
    ...(source ? [{ value: "source" as const, label: `The default of the source “${source.name}”` }] : []),
    ...workspace.presets.flatMap(({ id }) =>
      typeof id === "number" ? { value: id, label: `The preset “${nameOf(workspace.presets, id)}”` } : [],
    ),
  ]);
  const replaced = $derived(summariseFinish((place === "source" ? source : preset)?.finish ?? {}));

  async function save() {
    if (place === "new") await api.createPreset({ name: name.trim(), ...session.treatment, finish });
    else if (source && place === "source") await api.updateSource({ id: source.id, finish });
    else if (preset) {
      const { name, method, settings, templateSetId } = preset;
      await api.updatePreset({ id: Number(place), name, method, settings, templateSetId, finish });
    } else throw new Error("That is no longer in the library. Choose another place.");
    toast("Saved the finish.");
  }
</script>

<Dialog
  title="Save the finish"
  submit="Save"
  canSubmit={summariseFinish(finish) !== "" && (place !== "new" || name.trim() !== "")}
  onsubmit={save}
  {onclose}
>
  <p>{summariseFinish(finish) || "Nothing in it applies to another recording."}</p>
  <p class="muted small">Bypassed steps, trimmed times and marked noise stay with this recording.</p>
  <Select
    label="Save as"
    hint={replaced ? `It replaces: ${replaced}.` : undefined}
    {options}
    bind:value={place}
  />
  {#if place === "new"}
    <TextField
      label="Name"
      hint="The preset also takes this side's method and its settings."
      maxlength={200}
      data-autofocus
      bind:value={name}
    />
  {/if}
</Dialog>

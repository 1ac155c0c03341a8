<script lang="ts">
  interface Props {
    label: string;
    hint?: string;
    checked: boolean;
    onchange?: (checked: boolean) => void;
  }
  let { label, hint, checked = $bindable(), onchange }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label class="row">
    <input
      type="checkbox"
      aria-describedby={hint && id}
      bind:checked
      onchange={({ currentTarget }) => onchange?.(currentTarget.checked)}
    />
    {label}
  </label>
  {#if hint}<p {id} class="muted small">{hint}</p>{/if}
</div>

<style>
  p {
    padding-left: 22px;
  }
</style>

<!-- @component What the colours of the lanes mean. -->
<script lang="ts">
  import { MODERATE_SCORE, SEVERE_SCORE } from "./alarm-table.ts";

  const entries = [
    ["line", "--wave-restored", "Restored", "The audio with its repairs"],
    ["line", "--wave-original", "Original", "The master, where it differs"],
    ["flag", "--alarm-faint", "Faint", `Below ${MODERATE_SCORE} standard deviations`],
    ["flag", "--alarm-moderate", "Moderate", `From ${MODERATE_SCORE} standard deviations`],
    ["flag", "--alarm-severe", "Severe", `From ${SEVERE_SCORE} standard deviations`],
    ["line", "--alarm-template", "Template", "A flag with this cap matched a template"],
    ["flag", "--alarm-person", "Manual", "Added or changed by a person"],
    ["flag", "--alarm-disabled", "Disabled", "Not repaired: disabled, or in a protected passage"],
    ["flag", "--wave-protected", "Protected", "Never repaired"],
  ];
</script>

<ul class="muted small" aria-label="Legend">
  {#each entries as [shape, token, name, title] (name)}
    <li {title}><span class={shape} style:background="var({token})"></span>{name}</li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
    height: 18px;
    overflow: hidden;
  }
  @media (width < 1150px) {
    ul {
      column-gap: 6px;
    }
  }
  li {
    display: flex;
    align-items: center;
    gap: 5px;
    height: 18px;
  }
  .line {
    width: 10px;
    height: 2px;
  }
  .flag {
    width: 4px;
    height: 10px;
  }
</style>

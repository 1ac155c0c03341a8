<!-- @component An alarm's colour, as the lanes draw it. -->
<script lang="ts">
  import type { StoredAlarm } from "../../../shared/contract/api/restorations.ts";
  import { SEVERITIES, severityOf } from "../../waveform/alarm-table.ts";
  import type { Session } from "../session.svelte.ts";

  const { alarm, session }: { alarm: StoredAlarm; session: Session } = $props();
  const token = $derived.by(() => {
    if (session.whyUnrepaired(alarm)) return "alarm-disabled";
    if (alarm.kind) return `damage-${alarm.kind}`;
    return `alarm-${alarm.origin === "person" ? "person" : SEVERITIES[severityOf(alarm.score)]}`;
  });
</script>

<span style:background="var(--{token})"></span>

<style>
  span {
    display: inline-block;
    flex: none;
    width: 3px;
    height: 12px;
    margin-right: 6px;
    vertical-align: -1px;
  }
</style>

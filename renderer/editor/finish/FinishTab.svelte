<!-- @component The open recording's finish, with what the side suggests for each step and what the step found. -->
<script lang="ts">
  import More from "@lucide/svelte/icons/ellipsis";
  import Ear from "@lucide/svelte/icons/ear";
  import type { SpeedSuggestion } from "../../../shared/contract/api/finish.ts";
  import type { Track } from "../../../shared/contract/api/review.ts";
  import type { BypassName } from "../../../shared/contract/finish.ts";
  import { activeFinish, speedOf } from "../../../shared/engine/finish/settings.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { nameOf, workspace } from "../../api/workspace.svelte.ts";
  import FinishForm from "../../finish/FinishForm.svelte";
  import { presetsWithFinish } from "../../finish/presets.ts";
  import { percentOf, summariseFinish, usualRpmOf } from "../../finish/steps.ts";
  import Button from "../../ui/Button.svelte";
  import Menu, { type MenuItem } from "../../ui/Menu.svelte";
  import { briefly } from "../../ui/messages.ts";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { formatPosition } from "../../waveform/axes.ts";
  import type { Session } from "../session.svelte.ts";
  import { trackName } from "../tracks/tracks.ts";
  import { accountOf, describeLoudness } from "./accounts.ts";
  import CurvePicture from "./CurvePicture.svelte";
  import { finishActions as act, takeFinishOf } from "./finish-actions.ts";
  import { isOn, isSet, setting, switching } from "./finish-edits.ts";
  import FinishWarnings from "./FinishWarnings.svelte";
  import { calm, type Findings, hearingActions } from "./hear-finish.svelte.ts";
  import NoiseDetails from "./NoiseDetails.svelte";
  import TrimDetails from "./TrimDetails.svelte";

  const { session, tracks, findings }: { session: Session; tracks: Track[]; findings: Findings } = $props();
  const { finish, player, recording } = $derived(session);
  const id = $derived(recording.id);
  const { shown, advice } = $derived(finish);
  const starts = $derived(tracks.map(({ id, start }) => `${id} ${start}`).join());
  const stamp = $derived(finish.stored.stamp);
  // Learning again changes the stamp, and with it the advice. The survey goes on when the asking stops.
  let wasSurveyed = false;
  const survey = new Query([], async (signal) => {
    void [id, starts, stamp];
    if (wasSurveyed) await calm();
    const answer = await api.getFinishAdvice({ id }, { signal });
    wasSurveyed = true;
    return answer;
  });
  $effect(() => {
    finish.advice = survey.value;
    return () => (finish.advice = undefined);
  });

  const presets: MenuItem[] = $derived([
    act.useDefault,
    ...presetsWithFinish().map((preset) => ({
      label: nameOf(workspace.presets, preset.id) ?? "",
      detail: summariseFinish(preset.finish),
      run: () => takeFinishOf(session, preset.id),
    })),
    null,
    act.save,
  ]);
  const speedText = ({ speed }: SpeedSuggestion) => `${percentOf(speed)}%`;

  function adviceOn(step: BypassName): string {
    if (!advice) return "";
    if (step === "hum")
      return advice.humHertz === null
        ? "No hum was found"
        : `There is hum at ${advice.humHertz.toFixed(2)} Hz`;
    if (step !== "trim") return "";
    const [drop, lift] = [advice.needle.drop, advice.needle.lift].map((frame) =>
      frame === null ? "" : formatPosition(frame, recording.sampleRate, 1),
    );
    const events = [drop && `lands at ${drop}`, lift && `lifts at ${lift}`].filter(Boolean);
    return events.length > 0 ? `The needle ${events.join(" and ")}` : "";
  }

  function lineOf(step: BypassName): string {
    if (isOn(shown, step)) return accountOf(step, session, findings);
    if (isSet(shown, step)) return "Bypassed";
    if (step === "loudness" && findings.levels) return `As it is: ${describeLoudness(findings.levels.side)}`;
    return adviceOn(step);
  }
</script>

<div class="bar row">
  <Menu items={presets}>Presets</Menu>
  <span class="muted small grow truncate" role="status">
    {#if survey.error}<span title={survey.error}>{briefly(survey.error)}</span>
    {:else if !advice}Surveying the side…{/if}
  </span>
  <Button variant="quiet" action={hearingActions.finalLevel} pressed={finish.isFinal}>Final level</Button>
  <Menu variant="quiet" icon={More} aria-label="More of the finish" items={[act.relearn, act.clear]} />
</div>
<div><CurvePicture settings={activeFinish(shown).settings} spectrum={advice?.spectrum} /></div>
<div class="form" aria-busy={findings.isLearning}>
  <FinishForm
    settings={shown.settings}
    onset={(given, gesture) => finish.change(setting(given), gesture)}
    isOn={(step) => isOn(shown, step)}
    onswitch={(step, isWanted) => finish.change(switching(step, isWanted))}
    usualRpm={usualRpmOf(workspace.sources.find((source) => source.id === recording.sourceId)?.speed)}
  >
    {#snippet found(step)}
      {@const line = lineOf(step)}
      {#if line}
        <div class="found row">
          <p class="muted small grow">{line}</p>
          {#if step === "hiss" && isOn(shown, step)}
            <Button variant="quiet" icon={Ear} action={hearingActions.hiss} pressed={player.take === "hiss"}>
              Hear it alone
            </Button>
          {/if}
        </div>
      {/if}
      {#if step === "speed" && advice?.speeds.length}
        <div class="found suggestions row">
          {#each advice.speeds as suggestion, index (index)}
            <Button
              title={suggestion.reason}
              pressed={isOn(shown, step) &&
                percentOf(speedOf(shown.settings)) === percentOf(suggestion.speed)}
              onclick={() => attempt(() => finish.change(setting({ speed: speedText(suggestion) })))}
            >
              {percentOf(suggestion.speed)} % by the {suggestion.from}
            </Button>
          {/each}
        </div>
      {/if}
    {/snippet}
    {#snippet more(step)}
      {#if step === "speed"}
        {#each advice?.speeds ?? [] as { speed, reason }, index (index)}
          <p class="muted small">{percentOf(speed)} %: {reason}</p>
        {/each}
      {:else if step === "hiss"}
        <NoiseDetails {session} />
      {:else if step === "trim"}
        <TrimDetails {session} {tracks} />
      {:else if step === "fade"}
        <p class="muted small">A track's own fades are with its ends, under Trim.</p>
      {:else if step === "loudness"}
        {#each findings.levels?.tracks ?? [] as { trackId, loudness, gainDb } (trackId)}
          {@const track = tracks.find(({ id }) => id === trackId)}
          <p class="small">
            {track && trackName(track)} <span class="muted">{describeLoudness(loudness, gainDb)}</span>
          </p>
        {:else}
          <p class="muted small">
            {finish.isActive ? "Measuring…" : "Each track is measured once a step is on."}
          </p>
        {/each}
      {/if}
    {/snippet}
  </FinishForm>
</div>
<FinishWarnings {session} {findings} />

<style>
  .bar {
    gap: 6px;
    padding: 6px 6px 6px 12px;
    border-bottom: 1px solid var(--line);
  }
  .form {
    flex: 1;
    min-height: 120px;
    padding: 0 6px 0 12px;
    overflow-y: auto;
  }
  .form .found {
    --control: 20px;
    margin-top: 2px;
    font-size: var(--text-small);
  }
  .suggestions {
    flex-wrap: wrap;
    gap: 4px;
  }
</style>

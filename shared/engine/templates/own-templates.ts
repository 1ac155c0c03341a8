/** Learns from a recording's own lead-in and run-out, when no template set was given. */
import type { AudioSource } from "../../contract/audio.ts";
import { SAMPLE_RATES, type TemplateSet, type TimeRange } from "../../contract/template-set.ts";
import { findSilentGrooves } from "./grooves/grooves.ts";
import { learnTemplateSet } from "./learn.ts";

/** Nothing is restored until this is done, so it is bounded, whatever the recording's length. */
const END_SECONDS = 20;
const GROOVE_SECONDS = 8;
const MOST_CLICKS = 1000;

function firstSeconds(ranges: TimeRange[], seconds: number): TimeRange[] {
  return ranges.flatMap(({ from, to }) => {
    const taken = Math.min(seconds, to - from);
    seconds -= taken;
    return taken > 0 ? { from, to: from + taken } : [];
  });
}

/** Nothing, if the recording has no silent groove near its ends. */
export async function learnFromOwnGrooves(audio: AudioSource): Promise<TemplateSet | undefined> {
  const { sampleRate } = audio.info;
  if (sampleRate < SAMPLE_RATES.min || sampleRate > SAMPLE_RATES.max) return undefined;
  const grooves = await findSilentGrooves(audio, { endSeconds: END_SECONDS, besideMusic: true });
  if (grooves.length === 0) return undefined;
  const recording = { name: "this recording", audio, ranges: firstSeconds(grooves, GROOVE_SECONDS) };
  return (await learnTemplateSet([recording], { mostClicks: MOST_CLICKS })).set;
}

/** Makes a template of what one repair took away. */
import {
  type Draft,
  LONGEST_TEMPLATE_MS,
  LONGEST_WAVEFORM,
  type TemplateSet,
} from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";
import { resample } from "../../dsp/resample.ts";
import { nextClickId, withTemplates } from "./draft.ts";
import { SHORTEST_TEMPLATE, trimmed } from "../make-template.ts";

/** Zeros either side, as a harvested click has its surroundings. */
const MARGIN_MS = 1;

export interface RemovedClick {
  fileName: string;
  channel: number;
  /** The second of `samples[0]`. */
  seconds: number;
  sampleRate: number;
  /** The master less the restoration. */
  samples: Float64Array;
  strength: number;
}

/** The click joins the set as the new template's only member. */
export function withRemovedClick(
  base: TemplateSet,
  draft: Draft,
  removed: RemovedClick,
  name: string,
): Draft {
  const { fileName, channel, strength, sampleRate: ownRate } = removed;
  const margin = Math.ceil((MARGIN_MS * ownRate) / 1000);
  const padded = new Float64Array(removed.samples.length + 2 * margin);
  padded.set(removed.samples, margin);
  const samples = ownRate === base.sampleRate ? padded : resample(padded, ownRate, base.sampleRate);
  const shape = trimmed(samples);
  const refuse = (cause: string): never => {
    throw new RunoutError("usage", `${fileName}: this alarm cannot be a template, as ${cause}.`);
  };
  if (shape.length === 0) refuse("its repair removes nothing. Enable it first");
  if (shape.length < SHORTEST_TEMPLATE) refuse(`its click is under ${SHORTEST_TEMPLATE} samples long`);
  if (shape.length > (LONGEST_TEMPLATE_MS * base.sampleRate) / 1000 || samples.length > LONGEST_WAVEFORM) {
    refuse(`it is too long: a template lasts at most ${LONGEST_TEMPLATE_MS} ms`);
  }
  const peak = Math.max(...samples.map(Math.abs));
  const start =
    samples.findIndex((value) => Math.abs(value) === peak) -
    shape.findIndex((value) => Math.abs(value) === 1);
  const recordings = [...base.source.recordings, ...draft.addedRecordings];
  const known = recordings.findIndex((recording) => recording.name === fileName);
  const click = {
    id: nextClickId([...base.clicks, ...draft.addedClicks]),
    recording: known < 0 ? recordings.length : known,
    channel,
    seconds: Number((removed.seconds - margin / ownRate).toFixed(6)),
    samples: Array.from(samples, (value) => Number(value.toPrecision(5))),
    start,
    end: start + shape.length,
    strength,
  };
  return {
    ...draft,
    addedRecordings: [...draft.addedRecordings, ...(known < 0 ? [{ name: fileName, ranges: [] }] : [])],
    addedClicks: [...draft.addedClicks, click],
    templates: withTemplates(draft.templates, [{ name, edited: true, samples: shape, members: [click.id] }]),
  };
}

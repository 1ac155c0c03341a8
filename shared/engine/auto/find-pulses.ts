/** Searches a lane several times over. Clicks distort the model, so each pass fits it to the last one's result. */
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { ONLY_SPANS } from "./choose-pulse.ts";
import {
  type FoundPulse,
  FrameSearch,
  LONGEST_REACH,
  type Residuals,
  type SearchPass,
} from "./frame-search.ts";
import { frameStart, type Lane } from "./lane.ts";
import type { Priors } from "./priors.ts";
import { SPAN } from "./pulse.ts";
import type { Stage } from "./stages.ts";

const SURE_SCORE = 60;
const CROWDED_TRIGGER = 6;
/** Where both fit alike, a span touches fewer samples. */
const SPAN_LOG_ODDS = 1;

export interface Findings extends Residuals {
  pulses: FoundPulse[];
  /** The lane without the pulses. */
  rest: Float64Array;
  /** Whether the clicks are many and nearly all spans: sharp-edged, with no tails and no crackle. */
  onlySpans: boolean;
}

/** Twice the log odds of a span against a shape, going by the last pass. */
function spanBiasAfter(pulses: FoundPulse[]): number {
  const sure = pulses.filter(({ score }) => score > SURE_SCORE);
  const spans = sure.filter(({ family }) => family === SPAN).length;
  return 2 * (SPAN_LOG_ODDS + Math.log((spans + 1) / (sure.length - spans + 1)));
}

export function findPulses(kernels: Kernels, lane: Lane, priors: Priors, stage: Stage): Findings {
  const rest = scratch(Float64Array, lane.samples);
  const residuals = { before: scratch(Float64Array, rest.length), after: scratch(Float64Array, rest.length) };
  let pulses: FoundPulse[] = [];
  const spanBias = (): number => (stage.spans ? spanBiasAfter(pulses) : -Infinity);

  const search = (pass: Omit<SearchPass, "spanBias">, { again = false, last = false }): void =>
    withKernels(() => {
      const frames = new FrameSearch(kernels, lane, priors, { ...pass, spanBias: spanBias() });
      const estimate = pulses.length > 0 ? scratch(Float64Array, rest) : lane.samples;
      const earlier = pulses.map(({ start }) => start).sort((a, b) => a - b);
      const reach = Math.max(pass.window, pass.hop) / 2 + LONGEST_REACH;
      pulses = [];
      if (earlier.length > 0) rest.set(lane.samples);
      for (
        let start = frameStart(lane, lane.own.start, pass.hop), next = 0;
        start < lane.own.end;
        start += pass.hop
      ) {
        const centre = start + pass.hop / 2;
        while (earlier[next] < centre - reach) next++;
        // Where the last pass took nothing out, its estimate is the input, and the same search would find nothing again.
        const changed = earlier[next] < centre + reach;
        if (changed || !again)
          pulses.push(...frames.search(start, rest, changed ? estimate : rest, last ? residuals : undefined));
      }
    });

  search(stage.roughSearch, {});
  // Where clicks are that many, the fainter ones colour the model too.
  if (spanBias() >= ONLY_SPANS) search({ ...stage.roughSearch, trigger: CROWDED_TRIGGER }, {});
  else search(stage.roughSearch, { again: true });
  const onlySpans = spanBias() >= ONLY_SPANS;
  search(stage.search, { last: true });
  return { pulses, rest, onlySpans, ...residuals };
}

/** One search of a whole lane. Clicks distort the model, so each pass fits it to the last one's result. */
import { SPAN } from "../../../auto-sizes";
import { Findings } from "./findings";
import { FrameSearch } from "./frame-search";
import { LONGEST_REACH } from "./residuals";
import { Singles, values } from "../../memory/records";

const SURE_SCORE = 60;
/** Where both fit alike, a span touches fewer samples. */
const SPAN_LOG_ODDS = 1.0;

/** Twice the log odds of a span against a shape, going by the last pass. */
export function spanBiasOf(findings: Findings): f64 {
  let spans = 1.0;
  let shapes = 1.0;
  for (let i = 0, pulses = findings.list(); i < findings.count; i++) {
    const pulse = pulses[i];
    if (pulse.score <= SURE_SCORE) continue;
    if (pulse.family === SPAN) spans++;
    else shapes++;
  }
  return 2 * (SPAN_LOG_ODDS + Math.log(spans / shapes));
}

/**
 * Replaces the findings with those of frames from `first` on. `estimate` is the last pass's rest, and `findings.rest`
 * a fresh copy of the lane. With `again`, the last pass was this same search.
 */
export function searchLane(
  frames: FrameSearch,
  findings: Findings,
  estimate: Singles,
  first: i32,
  again: bool,
  last: bool,
): void {
  const hop = frames.hop;
  const count = (frames.model.end - first + hop - 1) / hop;
  const reach = max(frames.model.window, hop) / 2 + LONGEST_REACH;
  const changed = values<bool>(count);
  for (let i = 0, pulses = findings.list(); i < findings.count; i++) {
    const pulse = pulses[i];
    const fromCentre = pulse.start - first - hop / 2;
    for (let n = max(0, (fromCentre - reach + hop) / hop); n < count && n * hop <= fromCentre + reach; n++)
      changed[n] = true;
  }
  findings.latest = null;
  findings.count = 0;
  // Where the last pass took nothing out, its estimate is the input, and the same search would find nothing again.
  for (let n = 0; n < count; n++)
    if (changed[n] || !again)
      frames.search(findings, first + n * hop, changed[n] ? estimate : findings.rest, last);
}

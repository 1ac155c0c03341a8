/** Searches a lane several times over. Clicks distort the model, so each pass fits it to the last one's result. */
import { type Kernels, scratch, viewOf } from "../../kernels/kernels.ts";
import { frameStart, type Lane, PADDING } from "../lanes/lane.ts";
import { makeModel } from "../models/music-model.ts";
import type { Priors } from "../models/priors.ts";
import { ONLY_SPANS } from "../../kernels/auto-sizes.ts";
import type { SearchPass, Stage } from "../models/stages.ts";

const CROWDED_TRIGGER = 6;

/** Room for a search, which the channels of a block use in turn. Each array is as long as a lane. */
export interface Workspace extends Record<
  "samples" | "rest" | "estimate" | "before" | "after",
  Float32Array
> {
  /** Lies over `rest` and `estimate`, so it is free between searches. */
  spare: Float64Array;
}

export function workspaceFor({ samples: { length } }: Lane): Workspace {
  const [samples, before, after] = Array.from({ length: 3 }, () => scratch(Float32Array, length, PADDING));
  // Each half starts on a cache line.
  const half = 16 * Math.ceil(length / 16);
  const { byteOffset } = scratch(Float64Array, half, 0);
  const [rest, estimate] = [0, 4 * half].map((bytes) => viewOf(Float32Array, byteOffset + bytes, length));
  return { samples, rest, estimate, before, after, spare: viewOf(Float64Array, byteOffset, length) };
}

export interface Findings {
  address: number;
  /** Whether the clicks are many and nearly all spans: sharp-edged, with no tails and no crackle. */
  onlySpans: boolean;
}

/** Leaves the lane in the workspace's `samples`, and without its pulses in `rest`. */
export function findPulses(
  kernels: Kernels,
  lane: Lane,
  priors: Priors,
  stage: Stage,
  workspace: Workspace,
): Findings {
  const address = kernels.makeFindings(workspace.before.byteOffset, workspace.after.byteOffset);
  const spanBias = (): number => (stage.spans ? kernels.spanBias(address) : -Infinity);
  const search = (pass: SearchPass, { again = false, last = false }): void => {
    const { estimate: rest, rest: estimate } = workspace;
    Object.assign(workspace, { rest, estimate });
    rest.set(workspace.samples);
    const solver = kernels.makeSolver(makeModel(kernels, pass, lane), priors);
    const frames = kernels.makeFrameSearch(solver, pass.hop, pass.trigger, pass.accept, spanBias());
    const first = frameStart(lane, lane.own.start, pass.hop);
    kernels.searchPass(frames, address, rest.byteOffset, estimate.byteOffset, first, again, last);
  };

  kernels.toSingles(workspace.samples.byteOffset, lane.samples.byteOffset, lane.samples.length);
  search(stage.roughSearch, {});
  // Where clicks are that many, the fainter ones colour the model too.
  if (spanBias() >= ONLY_SPANS) search({ ...stage.roughSearch, trigger: CROWDED_TRIGGER }, {});
  else if (stage.spans) search(stage.roughSearch, { again: true });
  const onlySpans = spanBias() >= ONLY_SPANS;
  search(stage.search, { last: true });
  return { address, onlySpans };
}

/** Finds a block's clicks, then the slow bumps that are left, and thumps if they are wanted. */
import { type Alarm, LONGEST_ALARM_MS } from "../../contract/alarm.ts";
import type { Block } from "../basics/block.ts";
import { type Kernels, withKernels } from "../kernels/kernels.ts";
import { interpolateSpans } from "../repair/interpolate.ts";
import { overlaps, spanLength, widened } from "../basics/spans.ts";
import { type Accepted, alarmsOf, plainAlarm } from "./alarms/alarms.ts";
import { isMusicAtEnd } from "./judge/attacks.ts";
import { type Sighting, strongestNear } from "./search/candidates.ts";
import { findPulseTrains, isInTrain, sparePulseTrains } from "./judge/pulse-trains.ts";
import { type Clipping, clippingIn, withoutClippedCorners } from "./judge/clipping.ts";
import { markDoubtfulBumps } from "./alarms/doubtful-bumps.ts";
import { findEdgeClicks, type Outlier } from "./search/edge-clicks.ts";
import { workspaceFor } from "./search/find-pulses.ts";
import { describeClicksAround, describeCompany, type Judges, loadJudges } from "./judge/judge.ts";
import { probabilityOf } from "./judge/network.ts";
import { accepted, judgeClicks, withLoneDoubtsDisabled } from "./judge/verdicts.ts";
import { pairsOf } from "../basics/pairs.ts";
import { loadPriors, type Priors } from "./models/priors.ts";
import type { Basis } from "./models/shapes.ts";
import { SMOOTH_SHAPES } from "./models/smooth-shapes.ts";
import { BUMPS, CLICKS, THUMPS } from "./models/stages.ts";
import { longPopsOf, type Pop, type Survey, survey, surveyBand, withoutClicks } from "./search/survey.ts";
import { WorkingLane } from "./lanes/working-lane.ts";

export interface DetectionSettings {
  sensitivity: number;
  thumps: boolean;
}

interface Tools {
  kernels: Kernels;
  clickPriors: Priors;
  smoothPriors: Priors;
  judge: ReturnType<typeof loadJudges>;
  settings: DetectionSettings;
}

/** This many accepted clicks, if they are all spans, show that the clicks have no tails. */
const MANY_CLICKS = 30;
const LOUD_CLICK_SCORE = 10_000;
const CLEAR_TAIL_SCORE = 100;
/** Thumps are asked for, so they are judged by their score alone: this one gives even odds. */
const THUMP_SCORE = 40;
/** Edge clicks are only kept from misleading the search here, so a rough repair will do. */
const EDGE_MENDING_ORDER = 32;
/** Edge clicks and long pops pass fixed tests, which give no probability. */
const RULE_CONFIDENCE = 0.7;

/** A clear bump under a very loud click is that click's tail, whatever it looks like. */
function tailProbability({ candidate, position }: Sighting, clicks: Sighting[]): number {
  const click = strongestNear(clicks, position);
  return click && click.candidate.score > LOUD_CLICK_SCORE && candidate.score > CLEAR_TAIL_SCORE
    ? click.probability
    : 0;
}

function findBumps(
  { kernels, smoothPriors, judge, settings }: Tools,
  { working, clipping }: SurveyedChannel,
  rest: Float64Array,
  clicks: Sighting[],
): Accepted & { marks: (channel: number, alarms: Alarm[]) => Alarm[] } {
  const bumps = surveyBand(kernels, working.lane, rest, smoothPriors, BUMPS);
  describeClicksAround(kernels, bumps.sightings, clicks, spanLength(working.lane.own));
  const judged = bumps.sightings.map((sighting) => ({
    ...sighting,
    probability: Math.max(
      probabilityOf(judge.bumps(sighting.candidate.features)),
      tailProbability(sighting, clicks),
    ),
  }));
  return {
    band: bumps.band,
    sightings: withoutClippedCorners(kernels, working, clipping, accepted(judged, settings.sensitivity)),
    marks: (channel, alarms) => markDoubtfulBumps(kernels, working, channel, bumps, judged, alarms),
  };
}

function findThumps(
  { kernels, smoothPriors, settings }: Tools,
  { lane }: WorkingLane,
  rest: Float64Array,
): Accepted {
  const { band, sightings } = surveyBand(kernels, lane, rest, smoothPriors, THUMPS);
  const scored = sightings.map((each) => ({
    ...each,
    probability: 1 / (1 + (THUMP_SCORE / each.candidate.score) ** 4),
  }));
  return { band, sightings: accepted(scored, settings.sensitivity) };
}

interface SurveyedChannel {
  channel: number;
  working: WorkingLane;
  edges: Outlier[];
  clipping: Clipping;
  found: Survey;
}

/** `longest` is the limit of any alarm, and `spare` is room for a lane. */
function alarmsIn(tools: Tools, surveyed: SurveyedChannel, longest: number, spare: Float64Array): Alarm[] {
  const { kernels, settings } = tools;
  const { channel, working, edges, found } = surveyed;
  const judged = judgeClicks(tools.judge, found);
  const trains = findPulseTrains(working.lane, judged);
  const likely = sparePulseTrains(working.lane, trains, judged, accepted(judged, settings.sensitivity));
  const clicks = withoutClippedCorners(kernels, working, surveyed.clipping, likely.sightings);
  const rest = withoutClicks(kernels, working.lane.samples, clicks, spare);
  const tailless = found.onlySpans && clicks.length > MANY_CLICKS;
  const bumps = tailless ? undefined : findBumps(tools, surveyed, rest, clicks);
  const thumps = settings.thumps ? findThumps(tools, working, rest) : undefined;

  const isRemoved = (pop: Pop): boolean =>
    pop.isShort &&
    clicks.includes(strongestNear(judged, (pop.start + pop.end) / 2, spanLength(pop) / 2) as Sighting);
  const pops = longPopsOf(kernels, found).filter((pop) => !isRemoved(pop) && spanLength(pop) <= longest);
  const outsidePops = ({ position }: Sighting): boolean =>
    !pops.some((pop) => overlaps(widened(pop, CLICKS.radius), { start: position, end: position + 1 }));
  const stages = [{ sightings: clicks }, bumps, thumps].map((stage, index) => ({
    ...stage,
    sightings:
      stage?.sightings.filter(
        (each) => outsidePops(each) && !(index > 0 && isInTrain(trains, each.position)),
      ) ?? [],
  }));
  const outliers = [
    ...edges,
    ...[...pops, ...likely.outliers].map((pop) => ({
      ...pop,
      start: working.toBlock(pop.start),
      end: working.toBlock(pop.end),
    })),
  ];
  const alarms = [
    ...alarmsOf(working, channel, stages, longest),
    ...outliers.map((outlier) => plainAlarm(channel, outlier, RULE_CONFIDENCE)),
  ];
  const marks = bumps?.marks(channel, alarms) ?? [];
  return [...alarms, ...marks.filter((mark) => spanLength(mark) <= longest)];
}

/** `channels` are the numbers of a pair, or of one channel alone. */
function detectInGroup(tools: Tools, block: Block, channels: number[]): Alarm[] {
  const { kernels, judge, clickPriors } = tools;
  const loaded = channels.map((channel) => {
    const samples = block.channels[channel];
    const edges = findEdgeClicks(samples, block.quantum);
    const mended = edges.length > 0 ? interpolateSpans(block, samples, edges, EDGE_MENDING_ORDER) : samples;
    return {
      channel,
      edges,
      clipping: clippingIn(block, samples),
      working: new WorkingLane(kernels, block, mended),
    };
  });
  const { lane } = loaded[0].working;
  const workspace = workspaceFor(lane);
  const surveyed = loaded.map((each) => ({
    ...each,
    found: survey(kernels, each.working.lane, clickPriors, CLICKS, workspace),
  }));
  describeCompany(
    kernels,
    judge.alone,
    surveyed.map(({ found }) => found),
    spanLength(lane.own),
  );
  const longest = Math.floor((LONGEST_ALARM_MS * block.sampleRate) / 1000);
  const alarms = surveyed
    .flatMap((each) => withKernels(() => alarmsIn(tools, each, longest, workspace.spare)))
    .filter((alarm) => !isMusicAtEnd(block, alarm));
  return withLoneDoubtsDisabled(alarms, tools.settings.sensitivity);
}

export function detectClicks(
  block: Block,
  settings: DetectionSettings,
  shapes: Basis,
  judges: Judges,
): Alarm[] {
  return withKernels((kernels) => {
    const tools = {
      kernels,
      clickPriors: loadPriors(kernels, [shapes]),
      smoothPriors: loadPriors(kernels, SMOOTH_SHAPES),
      judge: loadJudges(kernels, judges),
      settings,
    };
    return pairsOf(block).flatMap((channels) => withKernels(() => detectInGroup(tools, block, channels)));
  });
}

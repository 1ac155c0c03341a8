/**
 * master -> blocks -> detect -> alarms -> repair -> patches, on a fixed grid of segments.
 * The grid depends only on the audio's format and length, so the result is the same for any number of workers,
 * and only a few segments are in memory at once.
 */
import type { Alarm, Patch, Span } from "../contract/alarm.ts";
import type { AudioFormat, AudioSource } from "../contract/audio.ts";
import { type DetectTask, inspectInBlock, type Inspection, type RepairTask, spanOf } from "./block-work.ts";
import { type Block, msToSamples } from "./basics/block.ts";
import { mapInOrder } from "./basics/in-order.ts";
import { neighbourhoodOf, withContext, withWidestContext } from "./context.ts";
import { hasTail } from "./damage/tail/detail.ts";
import { widerLooks } from "./damage/wider-look.ts";
import { methodOf } from "./methods/index.ts";
import type { Recipe } from "./recipe.ts";
import { quantumOf, release } from "./basics/samples.ts";
import { byPosition, collide, intersection, overlaps, spanLength } from "./basics/spans.ts";

/**
 * Whatever runs the units of `block-work.ts`: a pool of threads, or this one.
 * A task's `block.channels` are on loan until it ends, and may come back as other arrays.
 */
export interface Workers {
  readonly threads: number;
  detect(task: DetectTask): Promise<Alarm[]>;
  repair(task: RepairTask): Promise<Patch[]>;
  /** Without it, the calling thread inspects. */
  inspect?(task: RepairTask): Promise<Inspection>;
}

export interface PipelineOptions {
  /** Work on this part only. */
  range?: Span;
  signal?: AbortSignal;
}

export interface DetectedSegment {
  span: Span;
  /** The span and its context. */
  block: Block;
  /** Sorted. Each alarm is reported by one segment, though it may reach into the next. */
  alarms: Alarm[];
}

export interface RestoredSegment extends DetectedSegment {
  /** The master's samples in the span: views of the block, free for the caller to patch. */
  original: Float64Array[];
  /** Inside the span. */
  patches: Patch[];
}

export { withContext };

const SEGMENT_SECONDS = 5;
/** Shortens the segments of high rates and many channels, down to one second, to bound memory. */
const SEGMENT_SAMPLES = 1 << 20;
/** A method knows a click partly by its company, so a last segment below this share joins the one before. */
const SHORTEST_LAST_SEGMENT = 0.4;
/** Neighbours may place one click a little differently, so each also looks this far into the other. */
const SEAM_MS = 1;
/** They may also differ on where a tail ends, so a crack or a thump is known by its start. */
const SAME_BLOW_MS = 20;

export function segmentLength({ sampleRate, channels }: AudioFormat): number {
  const seconds = Math.floor(SEGMENT_SAMPLES / (sampleRate * channels));
  return Math.ceil(sampleRate * Math.max(1, Math.min(SEGMENT_SECONDS, seconds)));
}

export function* segments({ info }: AudioSource, { range, signal }: PipelineOptions): Generator<Span> {
  const whole = { start: 0, end: info.frames };
  const wanted = intersection(range ?? whole, whole);
  const length = segmentLength(info);
  for (let start = wanted.start, end; start < wanted.end; start = end) {
    signal?.throwIfAborted();
    const next = (Math.floor(start / length) + 1) * length;
    end = Math.min(wanted.end, info.frames - next < SHORTEST_LAST_SEGMENT * length ? info.frames : next);
    yield { start, end };
  }
}

async function readBlock(source: AudioSource, recipe: Recipe, span: Span): Promise<Block> {
  const { sampleRate, sampleFormat } = source.info;
  const { start, end } = withContext(span, recipe, source.info);
  const channels = await source.read(start, end - start);
  return {
    sampleRate,
    start,
    quantum: quantumOf(sampleFormat),
    fromIntegers: sampleFormat.kind === "int",
    channels,
  };
}

/** A long tail may cover other clicks, and a speck may lie on a click's edge: neither is that click. */
function isSameClick(a: Alarm, b: Alarm): boolean {
  const shared = spanLength(intersection(a, b));
  const [shorter, longer] = [spanLength(a), spanLength(b)].sort((x, y) => x - y);
  return a.channel === b.channel && 2 * shared >= shorter && 4 * shared >= longer;
}

const isSameBlow = (a: Alarm, b: Alarm, within: number): boolean =>
  hasTail(b) && a.channel === b.channel && Math.abs(a.start - b.start) < within;

/** The alarms that are found before any repair: all but crackle. */
export async function* detectSegments(
  source: AudioSource,
  recipe: Recipe,
  workers: Workers,
  options: PipelineOptions = {},
): AsyncGenerator<DetectedSegment> {
  const seam = msToSamples(SEAM_MS, source.info.sampleRate);
  const sameBlow = msToSamples(SAME_BLOW_MS, source.info.sampleRate);
  const looking = methodOf(recipe).looksWider?.(recipe.settings, recipe.study);
  const lookWider = looking && widerLooks(source, looking);
  // With only one task to spare, the workers stand idle for 4 % of the time while a slow segment is awaited.
  // A method that inspects keeps them busy with its long repairs, and has more need of the memory.
  const spare = methodOf(recipe).inspect ? 1 : 2;
  const detected = mapInOrder(segments(source, options), workers.threads + spare, async (span) => {
    const block = await readBlock(source, recipe, span);
    const wider = await lookWider?.(block);
    const alarms = await workers.detect({
      recipe,
      block,
      wider,
      span: { start: span.start - seam, end: span.end },
    });
    return { span, block, alarms };
  });
  let reported: Alarm[] = [];
  for await (const { span, block, alarms } of detected) {
    const isRepeated = (alarm: Alarm): boolean =>
      hasTail(alarm)
        ? reported.some((earlier) => isSameBlow(alarm, earlier, sameBlow))
        : alarm.start < span.start + seam && reported.some((earlier) => isSameClick(alarm, earlier));
    const fresh = alarms.filter((alarm) => !isRepeated(alarm));
    reported = fresh.filter((alarm) => hasTail(alarm) || alarm.end > span.end - seam);
    yield { span, block, alarms: fresh };
  }
}

type SurroundedSegment = DetectedSegment & { nearby: Alarm[] };

/** Holds each segment back until the next one's alarms, which lie in its context, are known. */
async function* withNeighbours(detected: AsyncIterable<DetectedSegment>): AsyncGenerator<SurroundedSegment> {
  let earlier: Alarm[] = [];
  let held: DetectedSegment | undefined;
  const surround = (segment: DetectedSegment, later: Alarm[]): SurroundedSegment => {
    const nearby = [...earlier, ...segment.alarms, ...later];
    earlier = segment.alarms;
    return { ...segment, nearby: nearby.sort(byPosition) };
  };
  for await (const segment of detected) {
    if (held) yield surround(held, segment.alarms);
    held = segment;
  }
  if (held) yield surround(held, []);
}

async function* withGivenAlarms(
  source: AudioSource,
  recipe: Recipe,
  given: Alarm[],
  options: PipelineOptions,
): AsyncGenerator<SurroundedSegment> {
  const sorted = given.toSorted(byPosition);
  let nearby: Alarm[] = [];
  let next = 0;
  for (const span of segments(source, options)) {
    const block = await readBlock(source, recipe, span);
    const widest = withWidestContext(span, recipe, source.info);
    nearby = nearby.filter((alarm) => alarm.end > widest.start);
    while (next < sorted.length && sorted[next].start < widest.end) nearby.push(sorted[next++]);
    yield {
      span,
      block,
      nearby,
      alarms: nearby.filter(({ start }) => start >= span.start && start < span.end),
    };
  }
}

async function repairSegment(
  source: AudioSource,
  recipe: Recipe,
  workers: Workers,
  { span, block, nearby }: SurroundedSegment,
  inspects: boolean,
): Promise<Inspection> {
  const active = nearby.filter(({ state }) => state === "active");
  if (!inspects && !active.some((alarm) => overlaps(alarm, span))) return { crackle: [], patches: [] };
  const needed = neighbourhoodOf(span, active, recipe, source.info);
  const alarms = active.filter((alarm) => overlaps(alarm, needed));
  const task = { recipe, span, alarms, sampleFormat: source.info.sampleFormat };
  const work = async (block: Block): Promise<Inspection> =>
    inspects
      ? (workers.inspect?.({ ...task, block }) ?? inspectInBlock({ ...task, block }))
      : { crackle: [], patches: await workers.repair({ ...task, block }) };
  if (spanLength(needed) === spanLength(spanOf(block))) return work(block);
  const channels = await source.read(needed.start, spanLength(needed));
  const wide = { ...block, start: needed.start, channels };
  const done = await work(wide);
  release(wide.channels);
  return done;
}

/**
 * In a rendition, crackle's repair goes round a disabled alarm. These patches do not, so the method's own doubts
 * give way to its crackle, and to any that the next segment may have.
 */
function withCrackle({ span, alarms }: DetectedSegment, crackle: Alarm[]): Alarm[] {
  const isInTheWay = (alarm: Alarm): boolean =>
    alarm.start < span.start || alarm.end > span.end || crackle.some((each) => collide(each, alarm));
  return [...alarms.filter((alarm) => alarm.state === "active" || !isInTheWay(alarm)), ...crackle].sort(
    byPosition,
  );
}

/** Detects and repairs; or, given `alarms`, repairs exactly the active ones among them. */
export function restoreSegments(
  source: AudioSource,
  recipe: Recipe,
  workers: Workers,
  options: PipelineOptions & { alarms?: Alarm[] } = {},
): AsyncGenerator<RestoredSegment> {
  const surrounded = options.alarms
    ? withGivenAlarms(source, recipe, options.alarms, options)
    : withNeighbours(detectSegments(source, recipe, workers, options));
  const inspects = !options.alarms && methodOf(recipe).inspect !== undefined;
  return mapInOrder(surrounded, workers.threads + (inspects ? 0 : 1), async (segment) => {
    const { block, span } = segment;
    const { crackle, patches } = await repairSegment(source, recipe, workers, segment, inspects);
    const alarms = inspects ? withCrackle(segment, crackle) : segment.alarms;
    const original = block.channels.map((all) =>
      all.subarray(span.start - block.start, span.end - block.start),
    );
    return { span, block, alarms, original, patches };
  });
}

/** All of a method's alarms. Crackle is found in what the other repairs leave, so those are made if it is looked for. */
export function searchSegments(
  source: AudioSource,
  recipe: Recipe,
  workers: Workers,
  options: PipelineOptions = {},
): AsyncGenerator<DetectedSegment> {
  return (methodOf(recipe).inspect ? restoreSegments : detectSegments)(source, recipe, workers, options);
}

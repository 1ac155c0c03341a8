/** The files that a restoration writes, each fed one segment at a time. */
import { basename, dirname, relative, sep } from "node:path";
import type { Shape } from "../../shared/contract/alarm.ts";
import type { SampleFormat } from "../../shared/contract/audio.ts";
import { formatAlarmLabel } from "../../shared/formats/alarm-labels.ts";
import { containerFor, createAudio } from "../audio/create-audio.ts";
import type { AudioReader } from "../audio/reader.ts";
import { AtomicFile } from "../files/atomic-file.ts";
import { checksumOf } from "../files/checksum.ts";
import type { FileRecipe } from "../../shared/formats/alarm-file.ts";
import { formatSpotsFile, type SpotList } from "../../shared/formats/spots-file.ts";
import { AlarmFileText } from "../../shared/formats/write-alarm-file.ts";
import { audioOfSegment, type Segment } from "../../shared/rendition/segment.ts";
import type { WrittenCopy } from "./finish-file.ts";
import type { SegmentSpool } from "./segment-spool.ts";

export interface OutputPaths {
  restored: string;
  removed?: string;
  alarms?: string;
  labels?: string;
  spots?: string;
}

export interface OutputContext {
  master: AudioReader;
  paths: OutputPaths;
  overwrite: boolean;
  recipe: FileRecipe;
  /** Given if the output is to be finished. */
  awaitingFinish?: SegmentSpool;
  warn(message: string): void;
}

/** What is known only after the last segment. */
export interface Conclusion {
  /** What was done, for the audio's own metadata. */
  history: string;
  copy?: WrittenCopy;
  spots?: SpotList;
}

export interface Output {
  add?(segment: Segment): Promise<void>;
  finish(conclusion: Conclusion): Promise<void>;
  abort?(): Promise<void>;
}

function openFinished({ warn }: OutputContext): Output {
  return {
    async finish({ copy }) {
      await copy?.writer.finish();
      copy?.writer.warnings.forEach(warn);
    },
  };
}

async function openRestored(path: string, context: OutputContext): Promise<Output> {
  const { master, overwrite, warn, awaitingFinish } = context;
  if (awaitingFinish) return openFinished(context);
  const { info } = master;
  const writer = await createAudio(path, { format: info, frames: info.frames, source: master, overwrite });
  return {
    add: async (segment) => writer.write(await audioOfSegment(segment, info, { spent: true })),
    async finish({ history }) {
      await writer.finish({ history });
      writer.warnings.forEach(warn);
    },
    abort: () => writer.abort(),
  };
}

/** A difference can be twice full scale. These floats hold it exactly, so restored + removed = master. */
function formatOfDifference({ kind, bits }: SampleFormat): SampleFormat {
  const floatBits = kind === "int" && bits <= 24 ? 32 : 64;
  return { kind: "float", bits: floatBits, validBits: floatBits };
}

async function openRemoved(path: string, { master, overwrite, warn }: OutputContext): Promise<Output> {
  const { info } = master;
  const integersOnly = containerFor(path) === "flac";
  const format = {
    ...info,
    sampleFormat: integersOnly ? info.sampleFormat : formatOfDifference(info.sampleFormat),
  };
  const writer = await createAudio(path, { format, frames: info.frames, overwrite });
  let clipped = false;
  return {
    async add(segment) {
      const removed = await audioOfSegment(segment, info, { take: "removed" });
      clipped ||=
        integersOnly && removed.some((samples) => samples.some((value) => value >= 1 || value < -1));
      return writer.write(removed);
    },
    async finish({ history }) {
      await writer.finish({ history: `${history}; only what was removed` });
      if (clipped)
        warn(`some of what was removed is past full scale, and is clipped in ${path}. A WAV holds it all.`);
    },
    abort: () => writer.abort(),
  };
}

/** Labels are laid over the output, so those of a finished copy wait for its speed and trim. */
async function openLabels(
  path: string,
  { master, overwrite, awaitingFinish }: OutputContext,
): Promise<Output> {
  const file = await AtomicFile.create(path, { overwrite });
  function write(alarms: (Shape & { state: string })[], copy?: WrittenCopy): Promise<void> {
    const audio = { ...master.info, sampleRate: copy?.summary.sampleRate ?? master.info.sampleRate };
    const labels = alarms.flatMap((alarm) => {
      const span = alarm.state === "active" && (copy ? copy.timeline.spanOf(alarm) : alarm);
      return span ? formatAlarmLabel({ ...alarm, ...span }, audio) : [];
    });
    return file.write(labels.join(""));
  }
  return {
    add: ({ alarms }) => write(awaitingFinish ? [] : alarms),
    async finish({ copy }) {
      for await (const alarms of awaitingFinish?.repairs() ?? []) await write(alarms, copy);
      await file.commit();
    },
    abort: () => file.discard(),
  };
}

async function openAlarms(path: string, context: OutputContext): Promise<Output> {
  const { master, paths, overwrite, recipe, awaitingFinish } = context;
  const { sampleRate, channels, frames } = master.info;
  const text = new AlarmFileText({
    master: {
      name: basename(master.path),
      sha256: await checksumOf(master.path),
      sampleRate,
      channels,
      frames,
    },
    making: { detected: true },
    restored: awaitingFinish ? undefined : relative(dirname(path), paths.restored).replaceAll(sep, "/"),
    recipe,
  });
  let unwritten = text.opening();
  const file = await AtomicFile.create(path, { overwrite });
  async function append(more: string): Promise<void> {
    await file.write(unwritten + more);
    unwritten = "";
  }
  return {
    add: ({ alarms }) => append(text.alarms(alarms)),
    async finish({ copy }) {
      await append(text.closing(copy?.ending));
      await file.commit();
    },
    abort: () => file.discard(),
  };
}

async function openSpots(path: string, { overwrite }: OutputContext): Promise<Output> {
  const file = await AtomicFile.create(path, { overwrite });
  return {
    async finish({ spots: list, copy }) {
      if (!list) return file.discard();
      const spots = list.spots.map((spot) =>
        copy ? { ...spot, inCopy: copy.timeline.spanOf(spot) ?? null } : spot,
      );
      await file.write(formatSpotsFile({ ...list, spots }));
      await file.commit();
    },
    abort: () => file.discard(),
  };
}

/**
 * The restored audio comes last, for two reasons: it patches each segment in place, and once it exists
 * a rerun may take the whole job for done.
 */
const OPENERS = [
  ["alarms", openAlarms],
  ["labels", openLabels],
  ["spots", openSpots],
  ["removed", openRemoved],
  ["restored", openRestored],
] as const;

/** Opens the outputs, lets `work` fill and finish them, and leaves no unfinished one behind. */
export async function withOutputs<T>(
  context: OutputContext,
  work: (outputs: Output[]) => Promise<T>,
): Promise<T> {
  const outputs: Output[] = [];
  try {
    for (const [kind, open] of OPENERS) {
      const path = context.paths[kind];
      if (path !== undefined) outputs.push(await open(path, context));
    }
    return await work(outputs);
  } catch (error) {
    await Promise.allSettled(outputs.map(async (output) => output.abort?.()));
    throw error;
  }
}

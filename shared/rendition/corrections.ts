/**
 * An edit recomputes only the gaps that it touches, so that the rest stays as it was heard. A fresh repair of the
 * same alarms differs a little round those places, as each gap's fill depends on its neighbours. Corrections are
 * those differences, and make the fresh repair exact.
 */
import type { ChannelSpan } from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { quantumOf } from "../engine/basics/samples.ts";
import { overlaps } from "../engine/basics/spans.ts";
import type { Account } from "./rendition.ts";
import { cutPatches, gapsIn } from "./repair.ts";
import { audioOfSegment, type Segment } from "./segment.ts";
import { SpanMap } from "./span-map.ts";
import { RunoutError } from "../errors.ts";
import { sameSamples } from "./patches.ts";

export interface Correction {
  channel: number;
  start: number;
  /** A checksum of the fresh samples that it corrects. Where other settings, alarms or audio give others, it is void. */
  over: string;
  /** For a master of integers, what is added to each, in steps of its last bit. For floats, the samples themselves. */
  values: number[];
}

type Info = AudioSource["info"];

const spanOf = ({ channel, start, values }: Correction): ChannelSpan => ({
  channel,
  start,
  end: start + values.length,
});

/** FNV-1a, 32 bits, of the samples as little-endian doubles. */
function checksumOf(samples: Float64Array): string {
  const bytes = new DataView(new ArrayBuffer(8));
  let hash = 0x811c9dc5;
  for (const sample of samples) {
    bytes.setFloat64(0, sample, true);
    for (let i = 0; i < 8; i++) hash = Math.imul(hash ^ bytes.getUint8(i), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Those that turn a segment, freshly repaired, into `wanted`. */
export async function findCorrections(
  account: Account,
  segment: Segment,
  info: Info,
  wanted: Float64Array[],
): Promise<Correction[]> {
  const { span } = segment;
  const fresh = await audioOfSegment(segment, info);
  const step = quantumOf(info.sampleFormat);
  const differences = cutPatches(gapsIn(account, span), { span, original: fresh }, wanted);
  const reached = await audioOfSegment({ ...segment, original: fresh, patches: differences }, info);
  if (!reached.every((samples, channel) => sameSamples(samples, wanted[channel]))) {
    throw new RunoutError(
      "malformed",
      `${account.master.name}: its stored repairs reach outside its alarms. Restore the library from a backup.`,
    );
  }
  return differences.map(({ channel, start, samples }) => {
    const old = fresh[channel].subarray(start - span.start, start - span.start + samples.length);
    const values = Array.from(samples, (value, t) =>
      info.sampleFormat.kind === "int" ? (value - old[t]) / step : value,
    );
    return { channel, start, over: checksumOf(old), values };
  });
}

/** `onVoid` is told of each correction that no longer fits. */
export async function* corrected(
  fresh: AsyncIterable<Segment>,
  { account, info, corrections }: { account: Account; info: Info; corrections: Correction[] },
  onVoid: (correction: Correction) => void = () => undefined,
): AsyncGenerator<Segment> {
  const step = quantumOf(info.sampleFormat);
  for await (const segment of fresh) {
    const { span } = segment;
    const due = corrections.filter((correction) => overlaps(spanOf(correction), span));
    if (due.length === 0) {
      yield segment;
      continue;
    }
    const gaps = new SpanMap(gapsIn(account, span));
    const restored = await audioOfSegment(segment, info);
    for (const correction of due) {
      const { channel, start, end } = spanOf(correction);
      const samples = restored[channel].subarray(Math.max(0, start - span.start), end - span.start);
      const isInGap = gaps.outside({ channel, start, end }).length === 0;
      if (!isInGap || samples.length !== end - start || checksumOf(samples) !== correction.over)
        onVoid(correction);
      else {
        correction.values.forEach((value, t) => {
          samples[t] = info.sampleFormat.kind === "int" ? samples[t] + value * step : value;
        });
      }
    }
    yield { ...segment, patches: cutPatches(gaps.all, segment, restored) };
  }
}

/** The workers' share of an analysis: the finest peaks of one stretch of a master. */
import type { Patch, Span } from "../../shared/contract/alarm.ts";
import { applyPatches } from "../../shared/engine/patches.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { withAudioFile } from "../audio/open-audio.ts";
import { BASE_FRAMES, measurePeaks, measureSharpness } from "../../shared/engine/dsp/peak-pyramid.ts";

const READ_FRAMES = 256 * BASE_FRAMES;

export interface PeaksTask {
  path: string;
  /** Starts at the start of a bin. */
  span: Span;
  patches: Patch[];
}

/** Each channel's peaks, and after them the sharpness of all. */
export function measureMaster({ path, span, patches }: PeaksTask): Promise<Float32Array[]> {
  return withAudioFile(path, async (reader) => {
    const bins = Math.ceil(spanLength(span) / BASE_FRAMES);
    const peaks = Array.from({ length: reader.info.channels + 1 }, () => new Float32Array(2 * bins));
    for (let start = span.start; start < span.end; start += READ_FRAMES) {
      const channels = await reader.read(start, Math.min(READ_FRAMES, span.end - start));
      applyPatches(channels, start, patches);
      const at = (2 * (start - span.start)) / BASE_FRAMES;
      channels.forEach((samples, channel) => peaks[channel].set(measurePeaks(samples, BASE_FRAMES), at));
      peaks[channels.length].set(measureSharpness(channels), at);
    }
    return peaks;
  });
}

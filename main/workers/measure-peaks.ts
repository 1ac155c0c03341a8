/** The workers' share of an analysis: the finest peaks of one stretch of a master. */
import type { Span } from "../../shared/contract/alarm.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { withAudioFile } from "../audio/open-audio.ts";
import { BASE_FRAMES, measurePeaks, measureSharpness } from "../../shared/engine/dsp/peak-pyramid.ts";
import { layeredPatches, type PatchLayer } from "../../shared/rendition/pages/patch-layer.ts";
import { openRendition } from "../../shared/rendition/rendition.ts";

const READ_FRAMES = 256 * BASE_FRAMES;

export interface PeaksTask {
  path: string;
  /** Starts at the start of a bin. */
  span: Span;
  /** The rendition's, by page. With none, the master itself is measured. */
  layers: Map<number, PatchLayer[]>;
}

/** Each channel's peaks, and after them the sharpness of all. */
export function measureMaster({ path, span, layers }: PeaksTask): Promise<Float32Array[]> {
  return withAudioFile(path, async (reader) => {
    const audio = openRendition(
      layeredPatches(() => layers),
      reader,
    );
    const bins = Math.ceil(spanLength(span) / BASE_FRAMES);
    const peaks = Array.from({ length: reader.info.channels + 1 }, () => new Float32Array(2 * bins));
    for (let start = span.start; start < span.end; start += READ_FRAMES) {
      const channels = await audio.read(start, Math.min(READ_FRAMES, span.end - start));
      const at = (2 * (start - span.start)) / BASE_FRAMES;
      channels.forEach((samples, channel) => peaks[channel].set(measurePeaks(samples, BASE_FRAMES), at));
      peaks[channels.length].set(measureSharpness(channels), at);
    }
    return peaks;
  });
}

import type { audioRoutes } from "../../../shared/contract/api/audio.ts";
import { peaksOf, peakTile } from "../../pictures/library-peaks.ts";
import { spectrogramOf } from "../../pictures/library-spectrogram.ts";
import { type AudioRequest, withAudio } from "../../library/audio.ts";
import type { Library } from "../../library/library.ts";
import type { Handlers } from "../handlers.ts";

export async function playableSamples(
  library: Library,
  request: AudioRequest,
  start: number,
  frames: number,
): Promise<ArrayBuffer> {
  return playable(await withAudio(library, request, (audio) => audio.read(start, frames)));
}

export function playable(channels: Float64Array[]): ArrayBuffer {
  const samples = new Float32Array(channels.length * channels[0].length);
  channels.forEach((channel, index) => samples.set(channel, index * channel.length));
  // One NaN in a float master would silence the audio graph for good.
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) samples[i] = 0;
  return samples.buffer;
}

export const audioHandlers: Handlers<typeof audioRoutes> = {
  getSamples: ({ id, restorationId, take, start, frames }, { library }) =>
    playableSamples(library, { recordingId: id, restorationId, signal: take }, start, frames),
  getPeaks: async ({ level, index, ...subject }, { library }) =>
    (await peakTile(library, subject, level, index)).buffer,
  getSpectrogram: async (tile, { library }) => (await spectrogramOf(library, tile)).buffer,
  getAnalysis: async (subject, { library }) => ({ progress: (await peaksOf(library, subject)).progress }),
};

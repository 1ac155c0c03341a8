import type { audioRoutes } from "../../../shared/contract/api/audio.ts";
import { peaksOf, peakTile } from "../../analysis/library-peaks.ts";
import { spectrogramTile } from "../../analysis/spectrogram.ts";
import { type AudioRequest, withAudio } from "../../library/audio.ts";
import type { Library } from "../../library/library.ts";
import type { Handlers } from "../handlers.ts";

export async function playableSamples(
  library: Library,
  request: AudioRequest,
  start: number,
  frames: number,
): Promise<ArrayBuffer> {
  const channels = await withAudio(library, request, (audio) => audio.read(start, frames));
  const samples = new Float32Array(channels.length * channels[0].length);
  channels.forEach((channel, index) => samples.set(channel, index * channel.length));
  // One NaN in a float master would silence the audio graph for good.
  return samples.map((sample) => (Number.isFinite(sample) ? sample : 0)).buffer;
}

export const audioHandlers: Handlers<typeof audioRoutes> = {
  getSamples: ({ id, restorationId, take, start, frames }, { library }) =>
    playableSamples(library, { recordingId: id, restorationId, signal: take }, start, frames),
  getPeaks: async ({ level, index, ...subject }, { library }) =>
    (await peakTile(library, subject, level, index)).buffer,
  async getSpectrogram({ id, restorationId, take, level, index }, { library }) {
    const request = { recordingId: id, restorationId, signal: take };
    return (await withAudio(library, request, (audio) => spectrogramTile(audio, level, index))).buffer;
  },
  getAnalysis: async (subject, { library }) => ({ progress: (await peaksOf(library, subject)).progress }),
};

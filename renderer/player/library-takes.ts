/** Takes that stream from the library. */
import type { TakeName } from "../../shared/contract/api/audio.ts";
import { api } from "../api/client.ts";
import type { Take } from "./take.ts";

/** A recording, and one of its restorations. */
export interface Subject {
  id: number;
  restorationId?: number;
}

/** `subject` is asked at each read, so that a player can outlast a change of version. */
export function libraryTake(subject: () => Subject, take: TakeName, channels: number): Take {
  return async (start, frames) =>
    splitChannels(await api.getSamples({ ...subject(), take, start, frames }), channels);
}

/** The API sends one channel after another. */
export function splitChannels(reply: ArrayBuffer, channels: number): Float32Array[] {
  const samples = new Float32Array(reply);
  const length = samples.length / channels;
  return Array.from({ length: channels }, (_, c) => samples.subarray(c * length, (c + 1) * length));
}

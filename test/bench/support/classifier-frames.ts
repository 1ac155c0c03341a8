/** The corpus's clean music as the frame classifier's examples. */
import { quantumOf } from "../../../shared/engine/basics/samples.ts";
import { type LabelledFrame, labelledFrames } from "../../../shared/evaluation/labelled-frames.ts";
import { type CorpusCase, corpusCases } from "../../support/reference.ts";
import { clipOf } from "./clips.ts";
import { requireReference } from "./report.ts";
import { mapInThreads } from "./threads.ts";

export async function blockOf(path: string) {
  const { sampleRate, sampleFormat, channels } = await clipOf(path);
  return { sampleRate, start: 0, quantum: quantumOf(sampleFormat), channels };
}

export async function framesOfCase({ name, reference, seed }: CorpusCase & { seed: number }) {
  return labelledFrames(name, await blockOf(reference), seed);
}

export async function corpusFrames(threads?: number) {
  requireReference();
  const cases = corpusCases("clean").map((entry, seed) => ({ ...entry, seed }));
  return (await mapInThreads<LabelledFrame[]>(import.meta.url, "framesOfCase", cases, threads)).flat();
}

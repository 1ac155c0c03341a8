/** The workers' share of a finish. */
import { type FileHandle, open } from "node:fs/promises";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { FinishPlan } from "../../../shared/contract/finish.ts";
import { release } from "../../../shared/engine/basics/samples.ts";
import { openCut } from "../../../shared/engine/finish/output/copy.ts";
import { excerptOf } from "../../../shared/engine/finish/output/cut.ts";
import { measure, type Reading } from "../../../shared/engine/finish/output/loudness.ts";
import { answer, type Question } from "../../../shared/engine/finish/questions.ts";
import { readingAhead } from "../../../shared/engine/finish/streams/blocks.ts";
import { onFile } from "../../files/system-errors.ts";
import { openRemote, type RemoteSource } from "./remote-source.ts";
import { openSpool, type Spool, writeSpool } from "./spool.ts";

const BLOCK_FRAMES = 2 ** 16;
/** A filter's blocks overlap by up to this. */
const KEPT_SECONDS = 1;

/** `span` is of the audio that `openCut` gives. */
interface CutTask {
  restored: RemoteSource;
  plan: FinishPlan;
  rate: number;
  span: Span;
}

async function withSpool<T>({ path, name }: Spool, work: (file: FileHandle) => Promise<T>): Promise<T> {
  const file = await onFile(name, open(path, "r+"));
  try {
    return await work(file);
  } finally {
    await file.close();
  }
}

function openCutOf({ restored, plan, rate }: CutTask): AudioSource {
  const grid = { blockFrames: 2 * BLOCK_FRAMES, keptFrames: KEPT_SECONDS * restored.info.sampleRate };
  return openCut(readingAhead(openRemote(restored), grid), plan, rate);
}

function fillSpool({ spool, ...task }: CutTask & { spool: Spool }): Promise<void> {
  const { span } = task;
  const cut = openCutOf(task);
  return withSpool(spool, async (file) => {
    for (let start = span.start; start < span.end; start += BLOCK_FRAMES) {
      const channels = await cut.read(start, Math.min(BLOCK_FRAMES, span.end - start));
      await writeSpool(spool, file, start, channels);
      release(channels);
    }
  });
}

export const finishTasks = {
  answer: ({ restored, question }: { restored: RemoteSource; question: Question }): Promise<unknown> =>
    answer(openRemote(restored), question),
  fillSpool,
  measureSpool: ({ spool, span }: { spool: Spool; span: Span }): Promise<Reading> =>
    withSpool(spool, (file) => measure(excerptOf(openSpool(spool, file), span))),
  measureCut: (task: CutTask): Promise<Reading> => measure(excerptOf(openCutOf(task), task.span)),
};

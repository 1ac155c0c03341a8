/** Corpus files in the forms that the engine takes. */
import { basename } from "node:path";
import type { TemplateSet } from "../../../shared/contract/template-set.ts";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { learnTemplateSet } from "../../../shared/engine/templates/learn.ts";

export async function clipOf(path: string) {
  const { info, channels } = await readWholeAudio(path);
  return { sampleRate: info.sampleRate, sampleFormat: info.sampleFormat, channels };
}

const templateSets = new Map();

/** The set learned from a file that is all silent groove. Each is learned once. */
export async function templatesFrom(leadIn: string): Promise<TemplateSet> {
  if (!templateSets.has(leadIn)) {
    const audio = memorySource(await clipOf(leadIn));
    const ranges = [{ from: 0, to: audio.info.frames / audio.info.sampleRate }];
    const { set } = await learnTemplateSet([{ name: basename(leadIn), audio, ranges }]);
    templateSets.set(leadIn, set);
  }
  return templateSets.get(leadIn);
}

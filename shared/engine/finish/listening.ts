/** A finish as the player needs it: on the master's frames and channels, and silent where it is trimmed. */
import type { AudioSource } from "../../contract/audio.ts";
import type { FinishPlan, FinishStep } from "../../contract/finish.ts";
import { amplify, joined, readFaded } from "./output/cut.ts";
import { openShaped } from "./steps.ts";

export interface Listening {
  /** "hiss" is what that step removes. */
  take: "finished" | "hiss";
  /** One for each piece. It is read at each read, so it may be changed. */
  gainsDb: number[];
}

function removedHiss(restored: AudioSource, steps: FinishStep[]): AudioSource {
  const isHiss = ({ name }: FinishStep): boolean => name === "hiss";
  const before = openShaped(
    restored,
    steps.filter((step) => !isHiss(step)),
  );
  const after = openShaped(before, steps.filter(isHiss));
  return {
    info: before.info,
    async read(start, frames) {
      const kept = await after.read(start, frames);
      const removed = await before.read(start, frames);
      removed.forEach((samples, channel) => {
        for (let t = 0; t < samples.length; t++) samples[t] -= kept[channel][t];
      });
      return removed;
    },
  };
}

export function openListening(restored: AudioSource, plan: FinishPlan, listening: Listening): AudioSource {
  const shaped = (listening.take === "hiss" ? removedHiss : openShaped)(restored, plan.steps);
  const { channels } = restored.info;
  const parts = plan.pieces.map((piece, index) => ({ piece, index, from: piece.start, at: piece }));
  return joined({ ...shaped.info, channels }, parts, async (part, offset, frames) => {
    const samples = amplify(await readFaded(shaped, part, offset, frames), listening.gainsDb[part.index]);
    return Array.from({ length: channels }, (_, channel) => samples[channel] ?? samples[0].slice());
  });
}

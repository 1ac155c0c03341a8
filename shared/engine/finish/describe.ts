/** A finish in words, with every value: what the coding history, PREMIS and the report say of it. */
import type { FinishPlan, Piece } from "../../contract/finish.ts";
import { clock } from "../../words.ts";
import { joinSpans, spanLength } from "../basics/spans.ts";
import type { FinishedCopy } from "./output/copy.ts";
import { describeStep, speedOfSteps } from "./steps.ts";
import { figure, signedFigure } from "./steps/step.ts";

interface Master {
  sampleRate: number;
  frames: number;
}

/** One value if they are all alike. */
function listed(values: string[]): string {
  return new Set(values).size === 1 ? values[0] : values.join(" / ");
}

function describePieces(pieces: Piece[], { sampleRate, frames }: Master): string[] {
  const kept = joinSpans(pieces);
  const times = kept.map(
    ({ start, end }) => `${clock(start / sampleRate, 3)} to ${clock(end / sampleRate, 3)}`,
  );
  const fades = (["fadeIn", "fadeOut"] as const).map(
    (fade, i) =>
      pieces.some((piece) => piece[fade] > 0) &&
      `fade ${["in", "out"][i]} ${listed(pieces.map((piece) => figure(piece[fade], 3)))} s`,
  );
  const isCut = kept.length > 0 && spanLength(kept[0]) < frames;
  return [isCut && `cut to the master's ${times.join(" and ")}`, ...fades].filter(
    (clause) => clause !== false,
  );
}

/** A clause for each thing that is done, to all the pieces or to those at `indices`. */
export function describePlan(
  plan: FinishPlan,
  master: Master,
  indices: number[] = [...plan.pieces.keys()],
): string[] {
  const { steps, pieces, loudness } = plan;
  return [
    ...steps.map((step) => describeStep(step, master.sampleRate)),
    ...describePieces(
      indices.map((index) => pieces[index]).filter((piece) => spanLength(piece) > 0),
      master,
    ),
    ...(loudness
      ? [`loudness ${loudness.lufs} LUFS for ${loudness.gain === "side" ? "the side" : "each track"}`]
      : []),
  ];
}

/** What one copy adds to its plan: resampling, the gain that it was given, and dither. */
export function describeCopy(
  plan: FinishPlan,
  master: Master,
  copy: Pick<FinishedCopy, "audio" | "gainsDb" | "dithered" | "timeline">,
): string[] {
  const { sampleRate, sampleFormat } = copy.audio.info;
  const gains = copy.gainsDb.filter((_, i) => spanLength(copy.timeline.placed[i].at) > 0);
  const where = copy.dithered === "in the fades" ? " in the fades" : "";
  return [
    sampleRate !== master.sampleRate * speedOfSteps(plan.steps) && `resampled to ${sampleRate} Hz`,
    gains.some((gain) => gain !== 0) && `gain ${listed(gains.map((gain) => signedFigure(gain)))} dB`,
    copy.dithered && `triangular dither to ${sampleFormat.validBits} bits${where}`,
  ].filter((clause) => clause !== false);
}

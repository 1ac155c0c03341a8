/** What each step found, in a line. */
import type { BypassName, Loudness } from "../../../shared/contract/finish.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { signed } from "../../finish/steps.ts";
import { counted, formatLength } from "../../ui/format.ts";
import type { Session } from "../session.svelte.ts";
import type { Findings } from "./hear-finish.svelte.ts";

const WHY_IDLE: Partial<Record<BypassName, string>> = {
  channels: "The transfer has only one channel",
  hum: "No hum was found",
};

export function describeLoudness({ integrated, range, maxTruePeak }: Loudness, gainDb?: number): string {
  return [
    integrated === undefined ? "Too quiet or short to measure" : `${integrated.toFixed(1)} LUFS`,
    range !== undefined && `range ${range.toFixed(1)} LU`,
    maxTruePeak !== undefined && `true peak ${maxTruePeak.toFixed(1)} dBTP`,
    gainDb && `gain ${signed(gainDb, 1)} dB`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Of a step that is on. */
export function accountOf(step: BypassName, { finish, recording }: Session, findings: Findings): string {
  const { outline } = finish;
  if (!outline || findings.error) return "";
  const kept = outline.pieces.filter((piece) => spanLength(piece) > 0);
  if (step === "loudness") {
    const { levels } = findings;
    if (!levels) return "Measuring…";
    const gains = new Set(levels.tracks.map(({ gainDb }) => gainDb));
    return describeLoudness(levels.side, gains.size === 1 ? levels.tracks[0].gainDb : undefined);
  }
  if (step === "trim") {
    const frames = kept.reduce((sum, piece) => sum + spanLength(piece), 0);
    const [left, out] = [frames, recording.frames - frames].map(
      (n) => n / recording.sampleRate / outline.speed,
    );
    const emptied = outline.pieces.flatMap((piece, index) => (spanLength(piece) > 0 ? [] : index + 1));
    const subject = finish.shown.settings.trim === undefined ? "The tracks' own trim leaves" : "Leaves";
    const lost = emptied.length > 0 ? `, with nothing of track ${emptied.join(" or ")}` : "";
    return `${subject} out ${out.toFixed(1)} s, and keeps ${formatLength(left)}${lost}`;
  }
  if (step === "fade") {
    const count = (fade: "fadeIn" | "fadeOut"): number => kept.filter((piece) => piece[fade] > 0).length;
    return `Fades ${counted(count("fadeIn"), "track")} in, and ${count("fadeOut")} out`;
  }
  const { description } = outline.steps.find(({ name }) => name === step) ?? {};
  // The row already names the step.
  const account = description?.replace(/^(channels best:|(undo )?curve|[a-z]+) /, "");
  if (account) return account.replace(/^[^x]/, (letter) => letter.toUpperCase());
  return findings.isLearning ? "Learning…" : (WHY_IDLE[step] ?? "It changes nothing");
}

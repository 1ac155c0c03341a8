/** Long sides for timing, made from the corpus's music with real groove noise. */
import { join } from "node:path";
import { corpusCases } from "../../support/reference.ts";
import { ffmpeg } from "./processes.ts";

/** The stereo `groove` cases end to end, repeated to the length asked for, and the first one's lead-in. */
export function makeSide(folder, { minutes, sampleRate, bits }) {
  const cases = corpusCases("groove").filter(({ name }) =>
    corpusCases("stereo").some((each) => each.name === name),
  );
  const codec = `pcm_s${bits}le`;
  const [once, path] = ["once", `side-${minutes}-${sampleRate}`].map((name) => join(folder, `${name}.wav`));
  const inputs = cases.flatMap(({ input }) => ["-i", input]);
  const filter = `concat=n=${cases.length}:v=0:a=1,aformat=dbl,aresample=${sampleRate}`;
  ffmpeg(...inputs, "-filter_complex", filter, "-c:a", codec, once);
  ffmpeg("-stream_loop", "-1", "-i", once, "-t", String(60 * minutes), "-c:a", "copy", "-rf64", "auto", path);
  return {
    path,
    codec,
    leadIn: cases[0].leadIn,
    label: `${minutes} min, ${sampleRate / 1000} kHz, ${bits} bit`,
  };
}

/** Long sides for timing, made from the corpus: music with real groove noise, or simulated shellac. */
import { join } from "node:path";
import { corpusCases } from "../../support/reference.ts";
import { ffmpeg } from "./processes.ts";

const isStereo = ({ name }) => corpusCases("stereo").some((each) => each.name === name);

/** A suite's stereo cases end to end, repeated to the length asked for, and the first one's lead-in. */
export function makeSide(folder, { minutes, sampleRate, bits, suite = "groove" }) {
  const cases = corpusCases(suite).filter((each) => suite === "shellac" || isStereo(each));
  const codec = `pcm_s${bits}le`;
  const [once, path] = ["once", `${suite}-${minutes}-${sampleRate}`].map((name) =>
    join(folder, `${name}.wav`),
  );
  const inputs = cases.flatMap(({ input }) => ["-i", input]);
  const filter = `concat=n=${cases.length}:v=0:a=1,aformat=dbl,aresample=${sampleRate}`;
  ffmpeg(...inputs, "-filter_complex", filter, "-c:a", codec, once);
  ffmpeg("-stream_loop", "-1", "-i", once, "-t", String(60 * minutes), "-c:a", "copy", "-rf64", "auto", path);
  return {
    path,
    codec,
    suite,
    leadIn: cases[0].leadIn,
    label: `${suite === "groove" ? "" : `${suite}, `}${minutes} min, ${sampleRate / 1000} kHz, ${bits} bit`,
  };
}

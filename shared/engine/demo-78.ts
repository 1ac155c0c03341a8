/** The demo's tune as an archive would transfer it from a 78: flat, in two walls, at the wrong speed, with hum. */
import { CURVES } from "../contract/curves.ts";
import { addClicks, makeDemoTransfer } from "./demo.ts";
import { seededRandom } from "./dsp/random.ts";
import { filtered } from "./finish/filters/filtered.ts";
import { undoResponse } from "./finish/filters/responses.ts";
import { resampled } from "./finish/output/resampled.ts";
import { type Clip, memorySource } from "./in-memory.ts";

const [CUT_RPM, TRANSFER_RPM] = [80, 78.26];

/** What takes it back to the tune. */
export const DEMO_FINISH = {
  channels: "best",
  speed: `${CUT_RPM}/${TRANSFER_RPM}`,
  curve: "hmv",
  rumble: "25",
  hum: "auto",
  hiss: "10",
  trim: "auto",
  fade: "0.3",
  loudness: "-18",
};

export const DEMO_HUM_HERTZ = 50.2;
/** The amplitudes of the hum's harmonics. */
const HUM = [0.004, 0.002, 0.0015];
/** The right wall is the worn one. */
const HISS = [0.001, 0.003];

export async function makeDemo78({ sampleRate = 96_000, musicSeconds = 12 } = {}): Promise<Clip> {
  const [left, right] = makeDemoTransfer({ sampleRate, musicSeconds }).clean;
  const tune = left.map((value, t) => (value + right[t]) / 2);
  const curve = CURVES.find(({ name }) => name === DEMO_FINISH.curve) ?? {};
  const cut = filtered(memorySource({ sampleRate, channels: [tune] }), undoResponse(curve));
  const played = resampled(cut, (sampleRate * CUT_RPM) / TRANSFER_RPM);
  const [groove] = await played.read(0, played.info.frames);
  const omega = (2 * Math.PI * DEMO_HUM_HERTZ) / sampleRate;
  HUM.forEach((size, i) => groove.forEach((_, t) => (groove[t] += size * Math.sin((i + 1) * omega * t))));
  const random = seededRandom(CUT_RPM);
  const channels = HISS.map((size) => groove.map((value) => value + size * random.normal()));
  addClicks(channels, sampleRate, random);
  return { sampleRate, channels };
}

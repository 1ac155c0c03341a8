/** For tests and benchmarks of the editor: a side with clicks, and an ear on the audio graph. */

/** Two tones and a little noise in each channel, with a click every `spacing` frames. Exact in 16 bits. */
export function clickyClip({ sampleRate, seconds, channels, spacing }) {
  let seed = 1;
  const noise = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5;
  const channel = (_, c) =>
    Float64Array.from({ length: sampleRate * seconds }, (_, n) => {
      const phase = (2 * Math.PI * n) / sampleRate;
      const click = [0.3, -0.25, 0.15, -0.1][(n + spacing / 2) % spacing] ?? 0;
      const music = 0.2 * Math.sin((220 + 110 * c) * phase) + 0.1 * Math.sin(1370 * phase) + 0.002 * noise();
      return Math.round(32_768 * (music + click)) / 32_768 + 0;
    });
  return { sampleRate, channels: Array.from({ length: channels }, channel) };
}

/** An init script. `window.heard(ear)` gives the last 32,768 samples that were sent to the loudspeakers. */
export function tapLoudspeakers() {
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const splitter = connect.call(this, new ChannelSplitterNode(this.context, { numberOfOutputs: 2 }));
      const ears = [0, 1].map((ear) =>
        connect.call(splitter, new AnalyserNode(this.context, { fftSize: 32_768 }), ear),
      );
      window.audioContext = this.context;
      window.heard = (ear, length = 32_768) => {
        const samples = new Float32Array(32_768);
        ears[ear].getFloatTimeDomainData(samples);
        return samples.subarray(-length);
      };
    }
    return connect.call(this, target, ...rest);
  };
}

export const drawn = (page) => page.locator("[aria-label=Waveform][aria-busy=false]").waitFor();

export function viewOf(page) {
  return page
    .getByLabel("Waveform", { exact: true })
    .evaluate(({ dataset }) => ({ start: +dataset.start, end: +dataset.end }));
}

/** Selects between two times, or moves the cursor to one, by keyboard. */
export async function goTo(page, from, to = "") {
  await page.keyboard.press("g");
  await page.getByLabel("Time", { exact: true }).fill(String(from));
  await page.getByLabel("Select up to").fill(String(to));
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

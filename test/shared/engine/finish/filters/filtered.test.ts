import { describe, expect, test } from "vitest";
import { CURVES } from "../../../../../shared/contract/curves.ts";
import { seededRandom } from "../../../../../shared/engine/dsp/random.ts";
import { prepareConvolution } from "../../../../../shared/engine/finish/filters/convolution.ts";
import { filtered } from "../../../../../shared/engine/finish/filters/filtered.ts";
import {
  curveResponse,
  productOf,
  rumbleResponse,
  undoResponse,
} from "../../../../../shared/engine/finish/filters/responses.ts";
import { scratch, withKernels } from "../../../../../shared/engine/kernels/kernels.ts";
import { expectSameHoweverRead } from "../../../../support/finish.ts";
import { curveError, customCurves, measuredResponse, throughSox } from "../../../../support/signal-errors.ts";
import { chord, generate } from "../../../../support/signals.ts";
import { decibels, peakOf, readAll, sourceOf, sweepOf } from "../../../../support/tones.ts";

const named = (name) => CURVES.find((curve) => curve.name === name);
const riaa = curveResponse(named("riaa"));
const through = async (samples, response, rate = 48_000) =>
  (await readAll(filtered(sourceOf(rate, samples), response)))[0];
const errorDb = (got, wanted, margin) =>
  decibels(peakOf(got.map((value, t) => value - wanted[t]).subarray(margin, -margin)) / peakOf(wanted));

test.each([32, 512, 32_768])("the fast convolution of %i samples equals the plain sum", (size) => {
  const random = seededRandom(size);
  const [taps, samples] = [19, size].map((length) => generate(length, () => random.normal()));
  const got = withKernels((kernels) => {
    const work = scratch(Float64Array, samples);
    prepareConvolution(taps, size)(kernels)(work);
    return work.slice();
  });
  const wanted = samples.map((_, t) => taps.reduce((sum, tap, k) => sum + tap * samples[t - k], 0));
  expect(peakOf(got.map((value, t) => value - wanted[t]).subarray(taps.length - 1))).toBeLessThan(1e-12);
});

describe("a curve", () => {
  const extremes = [
    { bass: 20_000, treble: 10 },
    { shelf: 10, bass: 20_000 },
    { shelf: 20_000, bass: 10 },
    { treble: 20_000 },
  ];
  const rates = [44_100, 96_000, 48_000, 192_000, 88_200 * (80 / 78.26)];
  const cases = [...CURVES, ...extremes, ...customCurves(5, 1)].map((curve, i) => [
    curve.name ?? JSON.stringify(curve),
    rates[i % rates.length],
    curve,
  ]);

  test.each(cases)(
    "%s at %d Hz, and its undoing, have the network's gain and phase",
    async (_, rate, curve) => {
      for (const [response, sign] of [
        [curveResponse(curve), 1],
        [undoResponse(curve), -1],
      ]) {
        const { db, degrees } = await curveError(response, curve, sign, rate, 16);
        expect(db).toBeLessThan(0.03);
        expect(degrees).toBeLessThan(0.1);
      }
    },
  );

  test("RIAA has the standard's table", async () => {
    const gainAt = await measuredResponse(riaa, 44_100);
    const table = { 20: 19.27, 100: 13.09, 1000: 0, 10_000: -13.73, 20_000: -19.62 };
    for (const [hertz, db] of Object.entries(table)) expect(gainAt(Number(hertz)).db).toBeCloseTo(db, 1.7);
  });

  test("RIAA gives chords the level that SoX gives them", async () => {
    const samples = chord(0.5, { sampleRate: 96_000 }).map((value) => value / 4);
    const levelOf = (output) =>
      10 * Math.log10(output.subarray(9600, -9600).reduce((sum, x) => sum + x * x, 0));
    expect(levelOf(await through(samples, riaa, 96_000))).toBeCloseTo(
      levelOf(throughSox(samples, 96_000, "riaa")),
      1,
    );
  });

  test.each(["riaa", "nab"])(
    "%s undone in one run and applied in another gives the music back",
    async (name) => {
      const samples = chord(1, { hiss: 0.01 });
      const back = await through(
        await through(samples, undoResponse(named(name))),
        curveResponse(named(name)),
      );
      // With no shelf, the hiss under 20 Hz is lost.
      expect(errorDb(back, samples, 9600)).toBeLessThan(name === "riaa" ? -85 : -55);
    },
  );

  test("that is flat, or undone in the same run, changes no sample", () => {
    const source = sourceOf(48_000, chord(0.1));
    expect(filtered(source, curveResponse(named("acoustic")))).toBe(source);
    expect(filtered(source, productOf([undoResponse(named("nab")), curveResponse(named("nab"))]))).toBe(
      source,
    );
  });

  test("with no shelf lifts nothing under 20 Hz by 5 dB more, and passes no DC", async () => {
    const gainAt = await measuredResponse(curveResponse(named("westrex")), 44_100);
    for (const hertz of sweepOf(1, 20, 12)) expect(gainAt(hertz).db).toBeLessThan(gainAt(20).db + 5);
    expect(gainAt(0).db).toBeLessThan(-60);
  });

  test("when undone, lifts no ultrasound 11 dB more than 20 kHz", async () => {
    const gainAt = await measuredResponse(undoResponse(named("riaa")), 384_000, 0.05);
    for (const hertz of sweepOf(20_000, 192_000, 8))
      expect(gainAt(hertz).db).toBeLessThan(gainAt(20_000).db + 11);
  });
});

describe("the rumble filter", () => {
  test.each([
    [5, 8000],
    [30, 44_100],
    [300, 96_000],
    [300, 1600],
  ])("at %i Hz and a rate of %i is 3 dB down, steep below and flat above", async (corner, rate) => {
    const gainAt = await measuredResponse(rumbleResponse(corner), rate, 10 / corner);
    expect(gainAt(corner).db).toBeCloseTo(-3.01, 1.7);
    for (const hertz of sweepOf(corner / 4, corner, 5))
      expect(gainAt(hertz).db - gainAt(hertz / 2).db).toBeGreaterThan(26.5);
    for (const hertz of sweepOf(2 * corner, 0.45 * rate, 12))
      expect(Math.abs(gainAt(hertz).db)).toBeLessThan(0.01);
  });

  test("keeps its corner under a curve with no shelf", async () => {
    const curve = curveResponse(named("westrex"));
    const gainAt = await measuredResponse(productOf([curve, rumbleResponse(5)]), 8000, 2);
    expect(gainAt(5).db - decibels(Math.hypot(...curve(5)))).toBeCloseTo(-3.01, 1.7);
  });

  test("gives the waveform of SoX's Butterworth sections", async () => {
    const samples = generate(
      48_000,
      (t) => 0.3 * Math.sin(t / 400) + 0.3 * Math.sin(t / 130) + 0.2 * Math.sin(t / 9),
    );
    const wanted = throughSox(samples, 48_000, "highpass -1 30 highpass 30 0.618034q highpass 30 1.618034q");
    expect(errorDb(await through(samples, rumbleResponse(30)), wanted, 12_000)).toBeLessThan(-80);
  });
});

describe("the ends", () => {
  const responses = {
    riaa,
    westrex: curveResponse(named("westrex")),
    rumble: productOf([riaa, rumbleResponse(20)]),
  };

  test.each(Object.keys(responses))("under %s, a DC offset gives no thump", async (name) => {
    const output = await through(new Float64Array(24_000).fill(0.05), responses[name]);
    expect(peakOf(output.map((value) => value - output[12_000]))).toBeLessThan(1e-9);
  });

  test.each(Object.keys(responses))(
    "under %s, music that is cut short is little louder there than elsewhere",
    async (name) => {
      const output = await through(
        chord(1).map((value) => value + 0.1),
        responses[name],
      );
      const middle = output.subarray(12_000, 36_000);
      const offset = middle.reduce((sum, value) => sum + value) / middle.length;
      const swingOf = (samples) => peakOf(samples.map((value) => value - offset));
      expect(swingOf(output)).toBeLessThan(1.5 * swingOf(middle));
    },
  );

  test("a click on the first sample is filtered as any other is", async () => {
    const clickAt = (at) =>
      through(
        generate(20_000, (t) => Number(t === at)),
        riaa,
      );
    const [first, later] = [await clickAt(0), await clickAt(9000)];
    expect(peakOf(first.subarray(0, 9000).map((value, t) => value - later[9000 + t]))).toBeLessThan(1e-12);
  });

  test.each([0, 1, 480])("audio of %i frames keeps its length, and silence stays silent", async (frames) => {
    const output = await through(new Float64Array(frames), responses.rumble);
    expect(output).toHaveLength(frames);
    expect(peakOf(output)).toBe(0);
  });
});

test("each channel is filtered alone, to the same bits however it is read", async () => {
  const channels = [1, 2, 3].map((seed) => chord(1.5, { seed }).map((value) => value + 0.01 * seed));
  const response = productOf([riaa, rumbleResponse(40)]);
  await expectSameHoweverRead(() => filtered(sourceOf(48_000, ...channels), response));
  const [alone, together] = [
    await through(channels[2], response),
    await readAll(filtered(sourceOf(48_000, ...channels), response)),
  ];
  expect(peakOf(alone.map((value, t) => value - together[2][t]))).toBe(0);
});

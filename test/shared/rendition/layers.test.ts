import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { BitReader, BitWriter, folded, unfolded } from "../../../shared/rendition/pages/bits.ts";
import { PAGE_FRAMES } from "../../../shared/rendition/pages/page.ts";
import { encodeLayer, patchesOfLayers } from "../../../shared/rendition/pages/patch-layer.ts";
import { spellPage } from "../../../shared/rendition/pages/plain-page.ts";
import { joinPatches, patchesWithin } from "../../../shared/rendition/patches.ts";
import { SpanMap } from "../../../shared/rendition/span-map.ts";

const PAGE = 70_000;
const START = PAGE * PAGE_FRAMES;
const FRAMES = 600;
const FORMATS = [
  ...[8, 16, 24, 32].map((bits) => ({ kind: "int", bits, validBits: bits })),
  { kind: "int", bits: 24, validBits: 20 },
  ...[32, 64].map((bits) => ({ kind: "float", bits, validBits: bits })),
];
const ODD_FLOATS = [0, -0, 1e-42, -1e-30, 3e38, 32_768, 2 ** 32];

/** Smooth, noisy or at the extremes, as the format holds it. */
function signal(format, random, length, odd = ODD_FLOATS) {
  const [kind, pitch, scale] = [random.uniform(), random.uniform(), 2 ** (format.validBits - 1)];
  return Float64Array.from({ length }, (_, t) => {
    const value =
      kind < 0.5 ? 0.9 * Math.sin(pitch * t) : kind < 0.8 ? 2 * random.uniform() - 1 : t % 2 ? 1 : -1;
    if (format.kind === "int") return Math.min(scale - 1, Math.round(value * scale)) / scale + 0;
    const float = kind > 0.9 ? odd[Math.floor(random.uniform() * odd.length)] : value;
    return format.bits === 32 ? Math.fround(float) : float;
  });
}

const spans = fc.array(
  fc.record({ channel: fc.nat(1), start: fc.nat(FRAMES - 1), length: fc.integer({ min: 1, max: 200 }) }),
  { maxLength: 4 },
);

test("any stack of layers gives back any stretch of its patches exactly, in every sample format", () => {
  const property = fc.property(
    ...[
      fc.constantFrom(...FORMATS),
      fc.integer({ min: 1, max: 1e9 }),
      fc.array(spans, { minLength: 1, maxLength: 4 }),
    ],
    ...[fc.nat(FRAMES - 1), fc.integer({ min: 1, max: FRAMES }), fc.boolean()],
    (format, seed, steps, from, length, firstIsPlain) => {
      const random = seededRandom(seed);
      const channels = [0, 1].map(() => signal(format, random, FRAMES, [...ODD_FLOATS, NaN, -Infinity]));
      const placed = new SpanMap();
      const layers = [];
      let before = [];
      for (const step of steps) {
        for (const { channel, start, length: size } of step) {
          const span = { channel, start: START + start, end: START + Math.min(FRAMES, start + size) };
          if (size % 5 === 0) placed.clear(span);
          else
            placed.set({
              ...span,
              patch: { ...span, samples: signal(format, random, span.end - span.start) },
            });
        }
        const after = joinPatches(placed.all.flatMap(({ patch, ...span }) => patchesWithin([patch], span)));
        const plain = firstIsPlain && layers.length === 0 && format.bits < 32;
        const data = plain
          ? spellPage(PAGE, after)
          : encodeLayer(PAGE, { before, after }, { start: START, channels }, format);
        layers.push({ plain, data });
        before = after;

        const span = { start: START + from, end: START + Math.min(FRAMES, from + length) };
        const master = {
          start: span.start,
          channels: channels.map((samples) => samples.slice(from, from + length)),
        };
        const bare = (patches) =>
          joinPatches(patches).map(({ channel, start, samples }) => [channel, start, [...samples]]);
        expect(bare(patchesOfLayers(PAGE, layers, span, master))).toEqual(bare(patchesWithin(after, span)));
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 1500 });
});

test("a layer holds only the patches that differ, and a smooth difference takes a few bits a sample", () => {
  const format = FORMATS[2];
  const channels = [signal(format, seededRandom(3), 4000)];
  const repaired = (start) => ({
    ...{ channel: 0, start },
    samples: channels[0]
      .slice(start, start + 1000)
      .map((x, t) => x + Math.round(9000 * Math.sin(t / 20)) / 2 ** 23),
  });
  const [first, second, master] = [repaired(0), repaired(2000), { start: 0, channels }];
  const bytes = (before, after) => encodeLayer(0, { before, after }, master, format)?.length ?? 0;
  expect(bytes([], [first])).toBeLessThan((4 * 1000) / 8);
  expect(bytes([first], [first, second])).toBeLessThan(1.1 * bytes([], [second]));
  expect(bytes([first, second], [first])).toBeLessThan(20);
  expect(bytes([first], [first])).toBe(0);
});

/** One long patch of noise over a 24-bit master, in steps of `unit` of its last bit. */
function longPatch(unit) {
  const random = seededRandom(5);
  const master = { start: 0, channels: [signal(FORMATS[2], seededRandom(3), 20_000)] };
  const samples = master.channels[0].map(
    (x) => x + (unit * Math.round((4000 * random.normal()) / unit)) / 2 ** 23,
  );
  const layer = (before, after) => ({
    plain: false,
    data: encodeLayer(0, { before, after }, master, FORMATS[2]),
  });
  const read = (...layers) => joinPatches(patchesOfLayers(0, layers, { start: 0, end: 20_000 }, master));
  return { patch: { channel: 0, start: 0, samples }, layer, read };
}

test("an edit inside a long patch stores only the samples that change", () => {
  const { patch, layer, read } = longPatch(1);
  const changed = {
    ...patch,
    samples: patch.samples.map((x, t) => (t >= 9000 && t < 9100 ? x + 2 ** -20 : x)),
  };
  const after = [
    { start: 0, end: 15_000 },
    { start: 15_050, end: 20_000 },
  ].flatMap((span) => patchesWithin([changed], span));
  const edit = layer([patch], after);
  expect(edit.data.length).toBeLessThan(300);
  expect(read(layer([], [patch]), edit)).toEqual(after);
});

test("low bits that are zero cost next to nothing, and may come and go within a patch", () => {
  const [fine, coarse] = [longPatch(1), longPatch(16)];
  const bitsEach = ({ patch, layer }) => (8 * layer([], [patch]).data.length) / 20_000;
  expect(bitsEach(fine) - bitsEach(coarse)).toBeGreaterThan(3.9);
  const huge = longPatch(2 ** 12).patch;
  const mixed = {
    ...fine.patch,
    samples: fine.patch.samples.map(
      (x, t) => [x, coarse.patch.samples[t], huge.samples[t]][Math.floor(t / 333) % 3],
    ),
  };
  expect(fine.read(fine.layer([], [mixed]))).toEqual([mixed]);
});

test("bits come back as they were written", () => {
  const items = fc.array(fc.record({ value: fc.integer({ min: -(2 ** 45), max: 2 ** 45 }), k: fc.nat(31) }));
  const property = fc.property(items, (values) => {
    const writer = new BitWriter();
    for (const { value, k } of values) {
      writer.rice(folded(value), k);
      writer.count(folded(value));
    }
    const reader = new BitReader(writer.bytes);
    for (const { value, k } of values)
      expect([reader.rice(k), reader.count()].map(unfolded)).toEqual([value, value]);
  });
  fc.assert(property, { seed: 12, numRuns: 500 });
});

test("a span map agrees with a plain array of owners", () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 12 }), fc.boolean())),
    (steps) => {
      const [map, owners] = [new SpanMap(), Array(60).fill(-1)];
      steps.forEach(([start, length, sets], owner) => {
        const span = { channel: 0, start, end: start + length };
        const free = map.outside(span).reduce((sum, part) => sum + part.end - part.start, 0);
        expect(free).toBe(owners.slice(span.start, span.end).filter((each) => each < 0).length);
        expect(map.touches(span)).toBe(free < length);
        if (sets) map.set({ ...span, owner });
        else map.clear(span);
        owners.fill(sets ? owner : -1, span.start, span.end);
      });
      expect(
        map.all.reduce((all, { owner, start, end }) => all.fill(owner, start, end), Array(60).fill(-1)),
      ).toEqual(owners);
    },
  );
  fc.assert(property, { seed: 13 });
});

import { expect, test } from "vitest";
import { CHUNK_FRAMES, Deck, fadeFrames } from "../../../renderer/player/deck.ts";
import { chunksAhead, Feeder } from "../../../renderer/player/feeder.ts";
import { clipTake, playbackRateFor, resampledTake } from "../../../renderer/player/take.ts";

const RATE = 48_000;
const FRAMES = 3 * CHUNK_FRAMES;
const FADE = fadeFrames(RATE);
const tone = (gain) => Float32Array.from({ length: FRAMES }, (_, n) => gain * Math.sin(n / 50));
const settled = () => new Promise((done) => setTimeout(done));
const steepest = (samples) =>
  samples.reduce((most, value, n) => Math.max(most, Math.abs(value - (samples[n - 1] ?? 0))), 0);

async function playing(takes, passage = { start: 0, end: FRAMES, loop: false }, chunks = [0, 1, 2]) {
  const deck = new Deck(RATE, FRAMES);
  const feeder = new Feeder(
    takes,
    (command) => deck.obey(command),
    (error) => expect.fail(error),
  );
  feeder.want(chunks, "a");
  await settled();
  deck.obey({ kind: "select", take: "a" });
  deck.obey({ kind: "play", run: 1, position: passage.start, passage });
  function render(frames) {
    const ears = [new Float32Array(frames), new Float32Array(frames)];
    deck.render(...ears);
    return ears;
  }
  return { deck, feeder, render };
}

test("after the fade-in the samples are exact, across chunks, and it stops at the end", async () => {
  const { deck, render } = await playing({ a: clipTake([tone(1), tone(0.5)]) });
  const [left, right] = render(FRAMES + 1);
  expect(tone(1).findLastIndex((value, n) => value !== left[n])).toBeLessThan(FADE);
  expect(tone(0.5).findLastIndex((value, n) => value !== right[n])).toBeLessThan(FADE);
  expect(deck.report).toMatchObject({ state: "stopped", position: FRAMES });
});

test("switching takes keeps the position and leaves no gap", async () => {
  const { deck, render } = await playing({ a: clipTake([tone(1)]), b: clipTake([tone(0.5)]) });
  render(1000);
  deck.obey({ kind: "select", take: "b" });
  const [heard] = render(1000);
  const [quiet, loud] = [tone(0.5).slice(1000, 2000), tone(1).slice(1000, 2000)];
  expect(heard.slice(FADE)).toEqual(quiet.slice(FADE));
  expect(heard.every((value, n) => (value - quiet[n]) * (loud[n] - value) > -1e-6)).toBe(true);
});

test("a loop repeats exactly, and its seam does not click", async () => {
  const { render } = await playing({ a: clipTake([tone(1)]) }, { start: 80, end: 1180, loop: true });
  const [heard] = render(3300);
  expect(heard.slice(2200 + FADE)).toEqual(tone(1).slice(80 + FADE, 1180));
  expect(steepest(heard)).toBeLessThan(0.035);
});

test("when the audio runs out it fades, waits, and goes on from the same place", async () => {
  const { deck, feeder, render } = await playing({ a: clipTake([tone(1)]) }, undefined, [0]);
  expect(steepest(render(2 * CHUNK_FRAMES)[0])).toBeLessThan(0.035);
  expect(deck.report).toMatchObject({ state: "waiting", position: CHUNK_FRAMES - FADE });
  feeder.want([0, 1], "a");
  await settled();
  expect(render(1000)[0].slice(FADE)).toEqual(tone(1).slice(CHUNK_FRAMES, CHUNK_FRAMES + 1000 - FADE));
});

test("a refreshed span is heard as it now is", async () => {
  let take = clipTake([tone(1)]);
  const { feeder, render } = await playing({ a: (...read) => take(...read) });
  render(1000);
  take = clipTake([tone(0.5)]);
  feeder.refresh([{ start: 1500, end: 1510 }], ["a"]);
  await settled();
  expect(render(1000)[0]).toEqual(tone(0.5).slice(1000, 2000));
});

test("a replaced take plays on until the new one has arrived, and then gives way without a click", async () => {
  const { deck, feeder, render } = await playing({ a: clipTake([tone(1)]) });
  render(1000);
  const arrival = Promise.withResolvers();
  feeder.replace("a", "a 1", (...read) => arrival.promise.then(() => clipTake([tone(-1)])(...read)));
  deck.obey({ kind: "select", take: "a 1" });
  feeder.want([0, 1, 2], "a 1");
  const [before] = render(100);
  expect(before).toEqual(tone(1).slice(1000, 1100));
  arrival.resolve();
  await settled();
  const [after] = render(1000);
  expect(after.slice(FADE)).toEqual(tone(-1).slice(1100 + FADE, 2100));
  expect(steepest([0, ...after].map((value, n) => (n === 0 ? 0 : value - before[99])))).toBeLessThan(0.035);
});

test("a take that does not stand by is fetched only when it is heard", async () => {
  const fetched = new Set();
  const watched = (name) => (start, frames) => (fetched.add(name), clipTake([tone(1)])(start, frames));
  const takes = Object.fromEntries(["a", "b", "c"].map((name) => [name, watched(name)]));
  const feeder = new Feeder(takes, () => {}, expect.fail);
  feeder.want([0, 1], "a", ["a", "b"]);
  await settled();
  expect([...fetched]).toEqual(["a", "b"]);
  feeder.want([0, 1], "c", ["a", "b"]);
  expect(fetched).toContain("c");
});

test("eight channels fold into two ears, and one can be heard alone", async () => {
  const levels = Array.from({ length: 8 }, (_, c) => new Float32Array(FRAMES).fill(c / 8));
  const { deck, render } = await playing({ a: clipTake(levels) });
  expect(render(1000).map((ear) => ear[999])).toEqual([3 / 8, 4 / 8]);
  deck.obey({ kind: "select", take: "a", solo: 7 });
  expect(render(1000).map((ear) => ear[999])).toEqual([7 / 8, 7 / 8]);
});

test("near a loop's end, its start is fetched ahead", () => {
  const passage = { start: 0, end: 9.5 * CHUNK_FRAMES, loop: true };
  expect(chunksAhead(9 * CHUNK_FRAMES, passage, RATE, 20 * CHUNK_FRAMES)).toEqual([9, 0, 1]);
});

test("a rate that browsers lack is converted", async () => {
  const [heard] = await resampledTake(clipTake([tone(1)]), 2000, playbackRateFor(2000))(24_000, 100);
  heard.forEach((value, n) => expect(value).toBeCloseTo(Math.sin((1000 + n / 24) / 50), 3));
});

/** Music with known clicks, varied in speed, colour, level and wear, so that the judges learn no one recording. */
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { clicksIn, cutOutClick, drawnClick, scattered, softBump, wholeClick } from "./disturbances.ts";
import { addAt, highPassed, RATE, rms, shelved } from "./filters.ts";
import { syntheticMusic, withBuzz } from "./synthetic-music.ts";

const MUSIC_SPEEDS = [1, 1, 1, 1 / 2, 2 / 3, 160 / 147, 7 / 5, 2];
const NOISE_SPEEDS = [1, 1, 1 / 2, 3 / 4, 4 / 3];

function remembered(owner, key, make) {
  owner.versions ??= new Map();
  if (!owner.versions.has(key)) owner.versions.set(key, make());
  return owner.versions.get(key);
}

const atSpeed = (x, speed) => (speed === 1 ? x : resample(x, Math.round(RATE * speed * 147), RATE * 147));

/** `length` samples from `start`, going back and forth where the sound is shorter. */
function looped(x, start, length) {
  const y = new Float64Array(length);
  for (let t = 0; t < length; t++) {
    const place = (start + t) % x.length;
    y[t] = x[place] * Math.min(1, place / 400, (x.length - place) / 400);
  }
  return y;
}

function musicFor(chance, clips, seconds, stereo) {
  const length = Math.round(seconds * RATE);
  let channels;
  if (chance.happens(0.27)) channels = [syntheticMusic(chance, length)];
  else {
    const [clip, speed] = [chance.pick(clips), chance.pick(MUSIC_SPEEDS)];
    const whole = remembered(clip, speed, () => clip.channels.map((x) => atSpeed(x, speed)));
    const start = chance.below(Math.max(1, whole[0].length - length));
    channels = whole.map((x) => x.slice(start, start + length));
    if (chance.happens(0.2)) channels = channels.map((x) => withBuzz(chance, x));
    if (chance.happens(0.5)) {
      const [hz, gain] = [chance.scale(300, 6000), chance.scale(0.1, 4)];
      channels = channels.map((x) => shelved(x, hz, gain));
    }
  }
  const gain = (chance.sign() * chance.scale(0.015, 0.12)) / (rms(channels[0]) + 1e-6);
  if (chance.happens(0.08)) {
    const [silence, fade] = [chance.below(channels[0].length / 2), chance.scale(30, 5000)];
    channels = channels.map((x) =>
      x.map((value, t) => value * Math.max(0, Math.min(1, (t - silence) / fade))),
    );
  }
  const [left, right = shelved(left, chance.scale(300, 6000), chance.scale(0.6, 1.6))] = channels;
  return (stereo ? [left, right] : [left]).map((x) => addAt(new Float64Array(x.length), 0, x, gain));
}

/** The clicks and the hiss of each of a disc's channels. */
function partsOf(disc, speed) {
  return remembered(disc, speed, () =>
    disc.channels.map((x) => {
      const noise = highPassed(atSpeed(x, speed), 15);
      const clicks = clicksIn(noise);
      return { clicks, hiss: addAt(noise, 0, clicks, -1) };
    }),
  );
}

function grooveFor(chance, disc, music) {
  const parts = partsOf(disc, chance.pick(NOISE_SPEEDS));
  const [start, first] = [chance.below(RATE * 2), chance.below(2)];
  const [hz, tilt] = [chance.scale(1000, 6000), chance.happens(0.5) ? 1 : chance.scale(0.25, 3)];
  const gain = (chance.sign() * rms(music[0]) * chance.scale(0.01, 0.4)) / rms(parts[0].clicks);
  return music.map(({ length }, channel) => {
    const { clicks, hiss } = parts[(first + channel) % parts.length];
    const played = (x) =>
      addAt(new Float64Array(length), 0, shelved(looped(x, start, length), hz, tilt), gain);
    return { clicks: played(clicks), hiss: played(hiss) };
  });
}

function placedClicks(chance, kind, disc, music) {
  const level = rms(music[0]);
  const example = (count) => disc.examples[chance.below(Math.min(count, disc.examples.length))];
  // Other discs have slower clicks, or quicker ones.
  const speed = chance.pick(NOISE_SPEEDS);
  const few = chance.scale(0.4, 4);
  const plan = {
    whole: {
      draw: () => atSpeed(wholeClick(chance, partsOf(disc, 1), example(60)), speed),
      perSecond: few,
      loudest: level * chance.scale(1, 12),
      spread: 3,
    },
    cutOut: {
      draw: () => cutOutClick(example(300), speed),
      perSecond: chance.scale(50, 250),
      loudest: level * chance.scale(1.5, 15),
      spread: 20,
    },
    drawn: {
      draw: () => drawnClick(chance),
      perSecond: chance.happens(0.7) ? few : chance.scale(4, 30),
      loudest: level * chance.scale(1, 12),
      spread: 4,
    },
    ticks: {
      draw: () => [1, chance.normal(), chance.normal() / 2],
      perSecond: chance.scale(50, 600),
      loudest: level * chance.scale(0.05, 2),
      spread: 4,
    },
  }[kind];
  const both = scattered(chance, music[0].length, plan);
  const shared = chance.happens(0.5);
  return music.map(({ length }, channel) =>
    channel === 0
      ? both
      : shared
        ? addAt(new Float64Array(length), 0, both, chance.pick([1, 1, -1, 0.5]))
        : scattered(chance, length, plan),
  );
}

const KINDS = { clean: 6, groove: 5, whole: 5, cutOut: 4.5, drawn: 3, ticks: 0.5 };
const KIND_DRAW = Object.entries(KINDS).flatMap(([kind, share]) => Array(2 * share).fill(kind));

/** `channels` are rounded to 16 bits, and `clicks` is the part of each that should go. */
export function makeMixture(chance, clips, disc) {
  const kind = chance.pick(KIND_DRAW);
  const busy = ["groove", "cutOut", "ticks"].includes(kind);
  const music = musicFor(chance, clips, chance.between(0.5, busy ? 2.5 : 5.4), chance.happens(0.3));
  let clicks = music.map(({ length }) => new Float64Array(length));
  if (kind === "groove" || chance.happens(0.12)) {
    const groove = grooveFor(chance, disc, music);
    const hiss = chance.scale(0.3, 2);
    // Groove hiss keeps traces of its clicks, so music that is to be clean gets white noise.
    const noise = ({ hiss: x }) => (kind === "groove" ? x : x.map(chance.normal));
    groove.forEach((each, channel) =>
      addAt(music[channel], 0, noise(each), kind === "groove" ? hiss : (hiss * rms(groove[0].clicks)) / 4),
    );
    if (kind === "groove") clicks = groove.map((each) => each.clicks);
    if (kind === "groove" && chance.happens(0.4)) {
      const plan = {
        draw: () => softBump(chance),
        perSecond: chance.scale(1, 8),
        loudest: rms(clicks[0]) * chance.scale(3, 20),
        spread: 4,
      };
      const bumps = scattered(chance, clicks[0].length, plan);
      for (const each of clicks) addAt(each, 0, bumps);
    }
  }
  if (kind !== "groove" && kind !== "clean") clicks = placedClicks(chance, kind, disc, music);
  music.forEach((x, channel) => {
    for (let t = 0; t < x.length; t++) x[t] = Math.round((x[t] + clicks[channel][t]) * 32768) / 32768;
  });
  return { kind, channels: music, clicks };
}

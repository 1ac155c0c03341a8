/** Click-free sounds beyond the corpus's few, decoded once to stereo floats at 48 kHz: one file for each clip. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { chanceFrom } from "../chance.ts";
import { RATE } from "../filters.ts";
import { improvise, TURN_SECONDS } from "./improvisation.ts";
import { CACHE, filesOf } from "./packages.ts";

const CLIP_SECONDS = 6;
const FRAME_BYTES = 8;
const PIECES = [
  "wesnoth-1.16-music",
  "hyperrogue-music",
  "drascula-music",
  "fretsonfire-songs-muldjord",
  "fretsonfire-songs-sectoid",
];
const MORE_PIECES = [
  "warzone2100-music",
  "supertux-data",
  "hedgewars-data",
  "lincity-ng-data",
  "colobot-common-sounds",
  "widelands-data",
  "unknown-horizons",
];
const EXCERPT_STARTS = [8, 27, 46];
const SOUND_FONTS = ["fluid-soundfont-gm", "musescore-general-soundfont-lossless"];
const SPEECH = ["ktuberling-data", "klettres-data"];
const CLIPS_A_SPEAKER = 2;
const DRUMS = {
  "hydrogen-drumkits": /\.(wav|flac|aiff)$/,
  "sonic-pi-samples": /\/(bd|drum|sn|tabla|perc|bass)_.*\.flac$/,
  "lmms-common": /samples\/(drums|latin)\/.*\.(ogg|wav|flac)$/,
};

const run = (command: string, ...args: (string | number)[]): Buffer =>
  execFileSync(command, args.map(String), { maxBuffer: 2 ** 30 });

export function decoded(path: string, start = 0, seconds = CLIP_SECONDS): Buffer {
  const format = ["-ac", 2, "-ar", RATE, "-f", "f32le"];
  try {
    return run("ffmpeg", "-v", "fatal", "-ss", start, "-t", seconds, "-i", path, ...format, "-");
  } catch {
    console.error(`${path}: ffmpeg cannot read it, so it is left out.`);
    return Buffer.alloc(0);
  }
}

const isWhole = (clip: Buffer): boolean => clip.length > (CLIP_SECONDS - 0.1) * RATE * FRAME_BYTES;

function* excerptsOf(packages: string[], pattern: RegExp): Generator<Buffer> {
  for (const path of packages.flatMap((name) => filesOf(name, pattern)))
    yield* EXCERPT_STARTS.map((start) => decoded(path, start)).filter(isWhole);
}

const pieces = (): Generator<Buffer> => excerptsOf(PIECES, /\.ogg$/);
const morePieces = (): Generator<Buffer> => excerptsOf(MORE_PIECES, /(music|bgm).*\.(ogg|opus)$/i);

function* instruments(): Generator<Buffer> {
  const [score, sound] = ["score.mid", "sound.raw"].map((name) => join(CACHE, name));
  const chance = chanceFrom(3);
  for (const name of SOUND_FONTS) {
    const { turns, midi } = improvise(chance);
    writeFileSync(score, midi);
    const format = ["-r", RATE, "-T", "raw", "-O", "float", "-C", 0];
    run("fluidsynth", "-niq", ...format, "-F", sound, filesOf(name, /\.sf2$/)[0], score);
    const all = readFileSync(sound);
    const second = RATE * FRAME_BYTES;
    for (let turn = 0; turn < turns; turn++)
      yield all.subarray(turn * TURN_SECONDS * second).subarray(0, CLIP_SECONDS * second);
  }
  rmSync(sound);
}

/** Words are joined through a short fade, since a cut in room noise is a click. */
function faded(word: Buffer): Buffer {
  const samples = new Float32Array(Uint8Array.from(word).buffer);
  return Buffer.from(
    samples.map((value, i) => value * Math.min(1, i / 2000, (samples.length - i) / 2000)).buffer,
  );
}

function* speech(): Generator<Buffer> {
  const words = SPEECH.flatMap((name) => filesOf(name, /\.(ogg|opus|wav)$/));
  for (const spoken of Map.groupBy(words, dirname).values()) {
    for (let n = 0; n < CLIPS_A_SPEAKER; n++) {
      let clip = Buffer.alloc(0);
      for (let word; !isWhole(clip) && (word = spoken.pop());)
        clip = Buffer.concat([clip, faded(decoded(word))]);
      if (isWhole(clip)) yield clip;
    }
  }
}

function* drums(): Generator<Buffer> {
  for (const [name, pattern] of Object.entries(DRUMS))
    for (const path of filesOf(name, pattern)) yield decoded(path, 0, 1);
}

const isSounding = (clip: Buffer): boolean => clip.some((byte) => byte !== 0);

function gathered(clips: () => Iterable<Buffer>): string[] {
  const folder = join(CACHE, clips.name);
  if (!existsSync(folder)) {
    mkdirSync(`${folder}.partial`, { recursive: true });
    let count = 0;
    for (const clip of clips()) if (isSounding(clip)) writeFileSync(`${folder}.partial/${count++}.raw`, clip);
    renameSync(`${folder}.partial`, folder);
  }
  return readdirSync(folder).map((_, i) => join(folder, `${i}.raw`));
}

/** The clips' paths, by kind. */
export type Sounds = Record<"pieces" | "instruments" | "speech" | "drums", string[]>;

/** The first call downloads about 1 GB, and needs apt, ffmpeg and fluidsynth. */
export const gatherSounds = (): Sounds => ({
  pieces: gathered(pieces),
  instruments: gathered(instruments),
  speech: gathered(speech),
  drums: gathered(drums),
});

/** Soundtracks that stand in for the corpus's music, where that is kept for testing. They take another 1.3 GB to download. */
export const gatherMorePieces = (): string[] => gathered(morePieces);

export function channelsOf({ buffer, byteOffset, length }: Buffer): Float64Array[] {
  const frames = new Float32Array(buffer, byteOffset, length / 4);
  const [left, right] = [0, 1].map(() => new Float64Array(length / FRAME_BYTES));
  for (let t = 0; t < left.length; t++) {
    left[t] = frames[2 * t];
    right[t] = frames[2 * t + 1];
  }
  return [left, right];
}

export const readSound = (path: string): Float64Array[] => channelsOf(readFileSync(path));

/** Small audio files, built by Runout or byte by byte. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { openAudio } from "../../../main/audio/open-audio.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { scratchFolder } from "../../support/folders.ts";
import { referencePath } from "../../support/reference.ts";

export const sample = (name) => referencePath("formats", name);
export const scratchPath = (name) => join(scratchFolder(), name);
export const md5 = (bytes) => createHash("md5").update(bytes).digest("hex");
export const integers = (validBits) => ({ kind: "int", bits: Math.ceil(validBits / 8) * 8, validBits });
export const floats = (bits) => ({ kind: "float", bits, validBits: bits });
export const tool = (name, ...args) => execFileSync(name, args, { maxBuffer: 2 ** 27, stdio: "pipe" });

export function interleaved(channels) {
  const samples = new Float64Array(channels.length * channels[0].length);
  channels.forEach((channel, c) => channel.forEach((value, i) => (samples[i * channels.length + c] = value)));
  return samples;
}

/** Quicker to compare than the samples, and sensitive to every bit. */
export const fingerprint = (channels) => channels.map(md5);

/** A tone and hiss, on the grid of `bits`. */
export function tones(channels, frames, bits = 16) {
  const [random, scale] = [seededRandom(frames), 2 ** (bits - 1)];
  return Array.from({ length: channels }, (_, c) =>
    new Float64Array(frames).map(
      (_, i) => Math.floor(scale * (0.6 * Math.sin(i / 9 + c / 5) + 0.02 * random.uniform())) / scale,
    ),
  );
}

export function saved(name, ...parts) {
  const path = scratchPath(name);
  writeFileSync(
    path,
    Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : part))),
  );
  return path;
}

/** Closed when the test ends. */
export async function opened(path) {
  const reader = await openAudio(path);
  onTestFinished(() => reader.close());
  return reader;
}

/** Copies a file, or `frames` of it from `sourceStart`, and opens the copy. */
export async function copied(input, name, { history, ...options } = {}) {
  const [source, path] = [await opened(input), scratchPath(name)];
  const { frames = source.info.frames, sourceStart = 0 } = options;
  const writer = await createAudio(path, { format: source.info, frames, source, ...options });
  await writer.write(await source.read(sourceStart, frames));
  await writer.finish({ history });
  const { info, stored } = await opened(path);
  return {
    path,
    info,
    metadata: info.metadata,
    warnings: writer.warnings,
    ids: stored.chunks.map(({ id }) => id),
  };
}

/** Each chunk's id and digest. */
export async function chunksOf(path) {
  const bytes = readFileSync(path);
  return (await opened(path)).stored.chunks.map(({ id, offset, size }) => [
    id,
    md5(bytes.subarray(offset, offset + size)),
  ]);
}

export const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

export function chunk(id, content, { size, pad = true } = {}) {
  const body = Buffer.from(content);
  return Buffer.concat([
    Buffer.from(id),
    words(size ?? body.length),
    body,
    Buffer.alloc(pad ? body.length % 2 : 0),
  ]);
}

export function fmt({ codec = 1, channels = 1, rate = 8000, bits = 16 } = {}) {
  const align = (channels * bits) / 8;
  return chunk("fmt ", words(codec + channels * 2 ** 16, rate, rate * align, align + bits * 2 ** 16));
}

export const riff = (...chunks) =>
  chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), ...chunks]), { pad: false });

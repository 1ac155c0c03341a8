/** Works out which recordings a `restore` call means, and where each one's outputs go. */
import { extname, join, sep } from "node:path";
import { RunoutError } from "../../shared/errors.ts";
import { containerFor } from "../audio/create-audio.ts";
import { type AudioSearch, findMasters, type FoundAudio, isFolder } from "../files/find-audio.ts";
import { realLocation } from "../files/output-guard.ts";
import type { OutputPaths } from "./outputs.ts";

/** Each is a file for a single recording, and a folder for several. */
export interface Destinations {
  output?: string;
  removed?: string;
  alarms?: string;
  labels?: string;
  spots?: string;
}

export interface BatchItem {
  input: string;
  outputs: OutputPaths;
}

export interface Batch extends Omit<AudioSearch, "files"> {
  items: BatchItem[];
}

const FILE_LIKE = /\.(json|txt|csv|tsv|mp3|m4a|ogg|opus)$/i;

const withoutExtension = (path: string): string => path.slice(0, path.length - extname(path).length);

/** A master that was recognised by its content alone becomes a WAV. */
const extensionFor = (input: string): string =>
  (containerFor(input) ?? "mp3") === "mp3" ? ".wav" : extname(input);

async function namesFolder(path: string, several: boolean, flag: string): Promise<boolean> {
  if (path === "") throw new RunoutError("usage", `${flag} needs a name.`);
  if (path.endsWith("/") || path.endsWith(sep) || (await isFolder(path))) return true;
  if (several && (containerFor(path) || FILE_LIKE.test(path))) {
    throw new RunoutError("usage", `${path}: with several recordings, ${flag} must name a folder.`);
  }
  return several || (flag === "-o" && extname(path) === "");
}

function checkAudioName(path: string): void {
  if (containerFor(path)) return;
  throw new RunoutError(
    "usage",
    `${path}: Runout writes .wav, .bwf, .w64, .aiff, .flac and .mp3. Choose one of those.`,
  );
}

function besideInput(input: string): string {
  return `${withoutExtension(input)}.restored${extensionFor(input)}`;
}

type Namer = (file: FoundAudio) => string | undefined;

async function outputNamer(to: Destinations, several: boolean): Promise<(file: FoundAudio) => OutputPaths> {
  async function namer(
    path: string | undefined,
    flag: string,
    suffix: (input: string) => string,
  ): Promise<Namer> {
    if (path === undefined) return () => undefined;
    if (await namesFolder(path, several, flag)) {
      return (file) => join(path, withoutExtension(file.relativePath) + suffix(file.path));
    }
    if (flag === "-o" || flag === "--removed") checkAudioName(path);
    return () => path;
  }
  // Sidecars keep the master's extension in their names, so that a.wav and a.flac do not collide.
  const restored = await namer(to.output, "-o", extensionFor);
  const removed = await namer(to.removed, "--removed", (input) => `${extname(input)}.removed.wav`);
  const alarms = await namer(to.alarms, "--alarms", (input) => `${extname(input)}.alarms.json`);
  const labels = await namer(to.labels, "--labels", (input) => `${extname(input)}.labels.txt`);
  const spots = await namer(to.spots, "--spots", (input) => `${extname(input)}.spots.json`);
  return (file) => ({
    restored: restored(file) ?? besideInput(file.path),
    removed: removed(file),
    alarms: alarms(file),
    labels: labels(file),
    spots: spots(file),
  });
}

/** What a search of folders finds, less what earlier runs wrote there, and with each file once. */
async function mastersAmong(
  files: FoundAudio[],
  named: string[],
  output: string | undefined,
): Promise<FoundAudio[]> {
  const outputFolder = output === undefined ? undefined : (await realLocation(output)) + sep;
  const inOutputFolder = (location: string): boolean =>
    outputFolder !== undefined && location.startsWith(outputFolder);
  const readsOutputFolder = (await Promise.all(named.map(realLocation))).some((path) =>
    inOutputFolder(path + sep),
  );
  const namedFiles = new Set(named);
  const masters = new Map<string, FoundAudio>();
  for (const file of files) {
    const location = await realLocation(file.path);
    const wasWritten = inOutputFolder(location) && !readsOutputFolder;
    if (!masters.has(location) && (namedFiles.has(file.path) || !wasWritten)) masters.set(location, file);
  }
  return [...masters.values()];
}

export async function planBatch(inputs: string[], destinations: Destinations): Promise<Batch> {
  const several = inputs.length > 1 || (await isFolder(inputs[0]));
  const nameOutputs = await outputNamer(destinations, several);
  const { files, failures, leftOut } = await findMasters(inputs);
  const masters = await mastersAmong(files, inputs, destinations.output);
  if (masters.length === 0 && failures.length === 0) {
    const reasons = leftOut.map(({ path, reason }) => `\n${path}: ${reason}`).join("");
    throw new RunoutError(
      "missing",
      `${inputs.join(", ")}: there are no recordings to restore here.${reasons}`,
    );
  }
  const items = masters.map((file) => ({ input: file.path, outputs: nameOutputs(file) }));
  return { items, failures, leftOut };
}

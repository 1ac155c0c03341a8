import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { exportRecordings } from "../../../main/delivery/export-recordings.ts";
import { addRecordings } from "../../../main/library/intake/add-recordings.ts";
import { Library } from "../../../main/library/library.ts";
import { editRecording } from "../../../main/library/edits/edits.ts";
import { reviewRecordings } from "../../../main/library/review/reviews.ts";
import { setTracks } from "../../../main/library/review/set-tracks.ts";
import { exportOptionsSchema } from "../../../shared/contract/api/delivery.ts";
import { writeClip } from "../../support/audio-files.ts";
import { scratchFolder } from "../../support/folders.ts";
import { chord, INT24, withClicks } from "../../support/signals.ts";

export const RATE = 48_000;
/** The second lies across the start of track 2. */
export const CLICKS = [10_000, 29_995, 50_000, 90_000];
const TRACK_STARTS = [0, 30_000, 70_001];
export const APPROVAL = { verdict: "approved", reviewer: "Zoë Ward", note: "" };

export const tool = (program, args, options = {}) =>
  execFileSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe", ...options });

/** As ffmpeg decodes it. */
export const decoded = (path) =>
  tool("ffmpeg", ["-v", "error", "-i", path, "-f", "s24le", "-"], { encoding: "buffer" });

export const probe = (path) =>
  JSON.parse(
    tool("ffprobe", ["-v", "error", "-of", "json", "-show_format", "-show_streams", "-show_chapters", path]),
  );

/** The query needs no namespaces. */
export const xpath = (path, query) =>
  tool("xmllint", [
    "--xpath",
    query.replace(/\/([a-z]\w+)(?![\w(])/g, "/*[local-name()='$1']"),
    path,
  ]).replace(/\n$/, "");

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .sort();

export async function scratchLibrary() {
  const folder = scratchFolder();
  const library = await Library.open(join(folder, "library"), { person: "Ada", create: true });
  onTestFinished(() => library.close());
  const out = join(folder, "out");
  let seed = 0;
  return {
    folder,
    library,
    out,
    /** A stereo side of three tracks with four repairs in its left channel, approved unless told otherwise. */
    async addSide(name, { approve = true, seconds = 2, ...options } = {}) {
      const channels = [withClicks(chord(seconds, { seed: ++seed }), CLICKS), chord(seconds, { seed: 100 })];
      mkdirSync(join(folder, "masters"), { recursive: true });
      const path = await writeClip(join(folder, "masters", name), channels, {
        sampleFormat: INT24,
        ...options,
      });
      const [{ id }] = (await addRecordings(library, [path])).added;
      await editRecording(
        library,
        id,
        CLICKS.map((start) => ({ action: "add", start, end: start + 14, channels: [0] })),
      );
      const titles = ["Prélude", "Air", "Gigue"];
      await setTracks(
        library,
        id,
        TRACK_STARTS.map((start, i) => ({ start, title: titles[i], artist: "" })),
        "by hand",
      );
      if (approve) await reviewRecordings(library, [id], APPROVAL);
      return { id, path };
    },
    exportTo: (ids, { folder: destination = out, signal, ...options } = {}) =>
      exportRecordings(library, { ...exportOptionsSchema.parse(options), ids, folder: destination }, signal),
  };
}

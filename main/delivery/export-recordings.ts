/** Exports recordings one after another, each into a folder of its own. One that fails does not stop the rest. */
import { join, resolve } from "node:path";
import {
  EXPORT_ACTIVITY,
  type ExportOptions,
  type ExportReport,
} from "../../shared/contract/api/delivery.ts";
import { messageOf, RunoutError } from "../../shared/errors.ts";
import type { ListedFile } from "../../shared/formats/bagit.ts";
import { parseNamePattern } from "../../shared/formats/name-pattern.ts";
import { counted } from "../../shared/words.ts";
import { withMaster } from "../library/audio.ts";
import { plannedFinish } from "../library/finish/planned.ts";
import type { Library } from "../library/library.ts";
import { describeLoss, verifyMaster } from "../library/masters/masters.ts";
import { placeBag, publishBag, refuseInsideBag, writeTagFiles } from "./bag.ts";
import { Destination, withPartialFolder } from "./destination.ts";
import { checkUnchanged, compileDossier, type Dossier } from "./dossier.ts";
import { workOf, writePackage } from "./package.ts";
import { planExport } from "./plan.ts";
import { inWords, localMoment, SOFTWARE, UNAPPROVED } from "./record/wording.ts";
import { checkFolder } from "../files/check-folder.ts";
import { holdVersion, logExport, releaseVersions } from "../library/exports.ts";
import { requireSoundRepairs } from "../library/upkeep/verify.ts";
import { prepareReviewed } from "../library/review/tracks.ts";

export interface ExportRequest extends ExportOptions {
  ids: number[];
  folder: string;
}

/** A recording whose folder is complete. */
interface Delivered {
  dossier: Pick<Dossier, "recording" | "restoration">;
  /** In one line, if a copy was given it. */
  finish: string | null;
  /** Below the destination. */
  names: string[];
  files: ListedFile[];
  audio: ExportReport["exported"][number]["audio"];
  warnings: string[];
}

interface Run {
  library: Library;
  request: ExportRequest;
  signal: AbortSignal | undefined;
  report: ExportReport;
  /** The versions that may not be deleted until the history has their export. */
  held: number[];
}

async function deliver(
  run: Run,
  id: number,
  root: string,
  destination: Destination,
  tell: (share: number) => void,
): Promise<Delivered> {
  const { library, request, signal } = run;
  const check = await verifyMaster(library, id, signal);
  if (check.outcome !== "intact") throw new RunoutError("conflict", describeLoss(check.path, check.outcome));
  await prepareReviewed(library, id);
  const dossier = compileDossier(library, id, request);
  run.held.push(dossier.restoration.id);
  holdVersion(library, dossier.restoration.id);
  const { recording, restoration, parts, leftOut } = dossier;
  if (parts.length === 0) throw new RunoutError("conflict", leftOut ?? "");
  await withMaster(library, id, (master) => requireSoundRepairs(library, dossier.rendition, master, signal));
  const planned = dossier.copies.some(({ hasFinish }) => hasFinish)
    ? await plannedFinish(library, id, signal)
    : undefined;
  if (planned) checkUnchanged(library, dossier, planned.finish.stamp);
  const total = workOf(dossier);
  let done = 0;
  function advance(frames: number): void {
    signal?.throwIfAborted();
    tell(Math.min(1, (done += frames) / total));
  }
  return withPartialFolder(root, async (folder) => {
    const {
      audio: written,
      files,
      warnings,
      trimmedAway,
    } = await withMaster(library, id, (master) =>
      writePackage({ library, dossier, master, planned, folder, signal, advance }),
    );
    checkUnchanged(library, dossier);
    const names = await destination.publish(folder, dossier.folders);
    for (const message of [leftOut, trimmedAway]) if (message) run.report.leftOut.push({ id, message });
    const audio = written.map(({ name, tracks, part: { approved }, copy: { kind, format }, file }) => {
      return {
        name,
        tracks: tracks.map(({ number }) => number),
        approved,
        sha512: file.sha512,
        copy: kind,
        format,
      };
    });
    const finish = planned ? recording.finish : null;
    return { dossier: { recording, restoration }, finish, names, files, audio, warnings };
  });
}

/** The hidden folders are gone by the time that anyone reads this. */
function failureOf(error: unknown, fileName: string | undefined): string {
  const message = messageOf(error).replace(/\.runout-[\w-]+\.partial[/\\]?/g, "");
  return fileName && !message.includes(fileName) ? `${fileName}: ${message}` : message;
}

async function deliverEach(run: Run, root: string, finished: (delivered: Delivered) => void): Promise<void> {
  const { library, request, signal, report } = run;
  const destination = new Destination(root);
  const isStopped = (): boolean => (report.stopped ||= signal?.aborted === true || !library.isOpen);
  await library.events.forEach(EXPORT_ACTIVITY, [...new Set(request.ids)], async (id, tell) => {
    if (isStopped()) return;
    let fileName;
    try {
      const { recording, parts, leftOut } = planExport(library, id, request);
      fileName = recording.fileName;
      if (parts.length > 0) finished(await deliver(run, id, root, destination, tell));
      else report.leftOut.push({ id, message: leftOut ?? "" });
    } catch (error) {
      if (!isStopped()) report.failed.push({ id, message: failureOf(error, fileName) });
    }
    await new Promise(setImmediate);
  });
}

function record(
  { library, request, report }: Run,
  root: string,
  { dossier, finish, names, audio, warnings }: Delivered,
): void {
  const { recording, restoration } = dossier;
  const folder = join(root, ...names);
  const { sides, bag } = request;
  const sorts = audio.map(
    ({ copy, format }) => `${copy === "finished" ? "finished " : ""}${format.toUpperCase()} file`,
  );
  const files = [...new Set(sorts)].map((sort) =>
    counted(sorts.filter((each) => each === sort).length, sort),
  );
  const marked = audio.every(({ approved }) => approved) ? "" : ", with unapproved work";
  const summary = `Exported ${recording.fileName} as ${inWords(files)}${marked}, to ${folder}.`;
  const details = {
    restorationId: restoration.id,
    revision: restoration.revision,
    folder,
    format: audio[0].format,
    copies: request.copies,
    finish,
    sides,
    bag: bag !== "none",
    audio,
  };
  try {
    logExport(library, recording.id, summary, details);
  } catch (error) {
    warnings.push(`The export is complete, but is missing from the history: ${messageOf(error)}`);
  }
  report.exported.push({ id: recording.id, folder, audio, warnings });
}

function bagInfo({ library, request, report }: Run, delivered: Delivered[], at: Date): [string, string][] {
  const sentences = [
    `Declicked access copies of ${counted(delivered.length, "recording")}.`,
    delivered.some(({ finish }) => finish !== null) && "Includes copies that are finished for listening.",
    delivered.some(({ audio }) => audio.some(({ approved }) => !approved)) && `Includes ${UNAPPROVED} work.`,
    report.failed.length > 0 && `${counted(report.failed.length, "other recording")} could not be exported.`,
  ];
  return [
    ["Source-Organization", request.originator],
    ["Contact-Name", library.person],
    ["External-Description", sentences.filter(Boolean).join(" ")],
    ...delivered.map(({ dossier }): [string, string] => [
      "Internal-Sender-Identifier",
      dossier.recording.identifier,
    ]),
    ["Bag-Software-Agent", SOFTWARE],
    ["Bagging-Date", localMoment(at).date],
  ];
}

async function exportBag(run: Run, wanted: "inside" | "here"): Promise<void> {
  const place = await placeBag(run.report.folder, wanted);
  const delivered: Delivered[] = [];
  await withPartialFolder(place.workshop, async (partial) => {
    await deliverEach(run, join(partial, "data"), (each) => delivered.push(each));
    if (run.report.stopped || delivered.length === 0) return;
    const payload = delivered.flatMap(({ names, files }) =>
      files.map((file) => ({ ...file, path: ["data", ...names, file.path].join("/") })),
    );
    const at = new Date();
    await writeTagFiles(partial, bagInfo(run, delivered, at), payload).catch((error: unknown) => {
      throw new RunoutError("io", failureOf(error, undefined), { cause: error });
    });
    run.report.folder = await publishBag(partial, place, at);
    for (const each of delivered) record(run, join(run.report.folder, "data"), each);
  });
}

export async function exportRecordings(
  library: Library,
  request: ExportRequest,
  signal?: AbortSignal,
): Promise<ExportReport> {
  parseNamePattern(request.pattern);
  const folder = resolve(request.folder);
  await checkFolder(folder);
  await refuseInsideBag(folder);
  const run: Run = {
    library,
    request,
    signal,
    held: [],
    report: { folder, exported: [], leftOut: [], failed: [], stopped: false },
  };
  try {
    if (request.bag === "none") await deliverEach(run, folder, (delivered) => record(run, folder, delivered));
    else await exportBag(run, request.bag);
  } finally {
    releaseVersions(library, run.held);
  }
  return run.report;
}

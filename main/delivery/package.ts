/** Fills one recording's folder: the audio, and everything that documents it. */
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../shared/errors.ts";
import { formatManifest, type ListedFile } from "../../shared/formats/bagit.ts";
import { MOST_CUE_TRACKS } from "../../shared/formats/write-cue-sheet.ts";
import { byRendering, companionStem } from "./copies/copies.ts";
import { spotsOfParts } from "./copies/spots.ts";
import type { Work, WrittenFile, WrittenPart } from "./copies/work.ts";
import { writeExactCopies } from "./copies/write-exact.ts";
import { RENDERING_PASSES, writeRenderedCopies } from "./copies/write-rendered.ts";
import { checkUnchanged, type Dossier } from "./dossier.ts";
import { writeListed } from "./listed-files.ts";
import { describeTrimmedAway } from "./plan.ts";
import { writeAlarmFile } from "./record/alarm-json.ts";
import { alarmCsv, alarmLabels } from "./record/alarm-lists.ts";
import { cueSheet } from "./record/cue-sheet.ts";
import type { Package } from "./record/described.ts";
import { premisXml } from "./record/premis.ts";
import { reportHtml } from "./report/report.ts";

export interface Packed {
  audio: WrittenFile[];
  files: ListedFile[];
  warnings: string[];
  /** Says which tracks the trim leaves empty. */
  trimmedAway: string | undefined;
}

/** All that `advance` will be told. */
export function workOf({ recording, parts, copies }: Dossier): number {
  const frames = parts.reduce((sum, part) => sum + spanLength(part), 0);
  const surveys = copies.some(({ isExact }) => isExact) ? 0 : 1;
  return (
    (1 + RENDERING_PASSES * byRendering(copies).length) * recording.frames +
    (2 * copies.length + surveys) * frames
  );
}

async function writeAudio(work: Work): Promise<WrittenPart[]> {
  const { library, dossier } = work;
  const parts: WrittenPart[] = [];
  for (const part of dossier.parts) {
    parts.push(await writeExactCopies(work, part));
    checkUnchanged(library, dossier);
  }
  for (const copies of byRendering(dossier.copies)) {
    for (const file of await writeRenderedCopies(work, copies, parts))
      parts.find((part) => part === file.part)?.files.push(file);
  }
  const place = ({ copy }: WrittenFile): number => dossier.copies.indexOf(copy);
  for (const { files } of parts) files.sort((a, b) => place(a) - place(b));
  return parts.filter(({ files }) => files.length > 0);
}

async function writeCompanions(work: Work, audio: WrittenFile[]): Promise<ListedFile[]> {
  const { dossier, folder } = work;
  const { rendition, copies } = dossier;
  const companions: ListedFile[] = [];
  for (const file of audio) {
    const stem = companionStem(file.part.stem, file.copy, copies);
    companions.push(await writeListed(folder, `${stem}.alarms.csv`, alarmCsv(rendition, file)));
    companions.push(await writeListed(folder, `${stem}.labels.txt`, alarmLabels(rendition, file)));
  }
  companions.push(...(await writeAlarmFile(work, audio)));
  for (const copy of copies) {
    const files = audio.filter((file) => file.copy === copy);
    if (files.length === 0) continue;
    const name = `${companionStem(dossier.stem, copy, copies)}.cue`;
    companions.push(await writeListed(folder, name, cueSheet(dossier, files)));
    if (files.flatMap(({ tracks }) => tracks).length > MOST_CUE_TRACKS) {
      work.warn(`The cue sheet has more than ${MOST_CUE_TRACKS} tracks, which some players refuse.`);
    }
  }
  return companions;
}

export async function writePackage(given: Omit<Work, "warn">): Promise<Packed> {
  const { dossier, master, planned, folder } = given;
  const warned = new Set([...master.info.warnings, ...(planned?.warnings ?? [])]);
  const work = { ...given, warn: (message: string) => void warned.add(message) };
  const written = await writeAudio(work);
  const audio = written.flatMap(({ files }) => files);
  const emptied = dossier.parts
    .flatMap(({ tracks }) => tracks)
    .filter((track) =>
      dossier.copies.some((copy) => !audio.some((file) => file.copy === copy && file.tracks.includes(track))),
    );
  const trimmedAway = describeTrimmedAway(dossier, emptied);
  if (audio.length === 0) throw new RunoutError("conflict", trimmedAway ?? "");
  const companions = await writeCompanions(work, audio);
  const spots = await spotsOfParts(work, written);
  const warnings = [...warned];
  const described: Package = {
    ...dossier,
    master: master.info,
    planned,
    written,
    audio,
    emptied,
    companions,
    spots,
    warnings,
  };
  const files = [...audio.map(({ file }) => file), ...companions];
  files.push(await writeListed(folder, "premis.xml", premisXml(described)));
  files.push(await writeListed(folder, "report.html", reportHtml(described)));
  files.push(await writeListed(folder, "checksums.sha512", formatManifest(files)));
  return { audio, files, warnings, trimmedAway };
}

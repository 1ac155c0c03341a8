/** Fills one recording's folder: the audio, and everything that documents it. */
import { formatManifest, type ListedFile } from "../../shared/formats/bagit.ts";
import { formatCueSheet, MOST_CUE_TRACKS } from "../../shared/formats/write-cue-sheet.ts";
import { alarmCsv, alarmLabels } from "./record/alarm-lists.ts";
import { checkUnchanged, type Dossier } from "./dossier.ts";
import { writeListed } from "./listed-files.ts";
import { premisXml } from "./record/premis.ts";
import { reportHtml } from "./report/report.ts";
import { SOFTWARE, UNAPPROVED } from "./record/wording.ts";
import { type Work, writePart, type WrittenPart } from "./write-part.ts";
import { writeAlarmFile } from "./record/alarm-json.ts";
import type { Package } from "./record/described.ts";

function cueSheet({ recording, parts }: Dossier): string {
  // Players want tracks numbered without gaps, whichever are left out.
  let number = 0;
  return formatCueSheet({
    ...recording,
    title: recording.album || recording.title,
    remark: `Declicked access copy of ${recording.fileName}, made with ${SOFTWARE}`,
    files: parts.map((part) => ({
      name: part.name,
      tracks: part.tracks.map((track) => ({
        number: ++number,
        title: track.title || (part.tracks.length === 1 && part.title) || `Track ${track.number}`,
        artist: track.artist || recording.artist,
        start: track.start - part.start,
        remark: track.status === "approved" ? undefined : UNAPPROVED,
      })),
    })),
  });
}

export async function writePackage(
  given: Omit<Work, "warn">,
): Promise<{ written: WrittenPart[]; files: ListedFile[]; warnings: string[] }> {
  const { library, dossier, master, folder } = given;
  const warned = new Set(master.info.warnings);
  const work = { ...given, warn: (message: string) => void warned.add(message) };
  const written: WrittenPart[] = [];
  const companions: ListedFile[] = [];
  for (const part of dossier.parts) {
    written.push(await writePart(work, part));
    companions.push(await writeListed(folder, `${part.stem}.alarms.csv`, alarmCsv(dossier.rendition, part)));
    companions.push(
      await writeListed(folder, `${part.stem}.labels.txt`, alarmLabels(dossier.rendition, part)),
    );
    checkUnchanged(library, dossier);
  }
  companions.push(...(await writeAlarmFile(work)));
  companions.push(await writeListed(folder, `${dossier.stem}.cue`, cueSheet(dossier)));
  if (written.flatMap(({ tracks }) => tracks).length > MOST_CUE_TRACKS) {
    work.warn(`The cue sheet has more than ${MOST_CUE_TRACKS} tracks, which some players refuse.`);
  }
  const warnings = [...warned];
  const described: Package = { ...dossier, master: master.info, written, companions, warnings };
  const files = [...written.map(({ file }) => file), ...companions];
  files.push(await writeListed(folder, "premis.xml", premisXml(described)));
  files.push(await writeListed(folder, "report.html", reportHtml(described)));
  files.push(await writeListed(folder, "checksums.sha512", formatManifest(files)));
  return { written, files, warnings };
}

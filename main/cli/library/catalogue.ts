/** `library add` and `library list`. */
import { addRecordings } from "../../library/intake/add-recordings.ts";
import type { Library } from "../../library/library.ts";
import { checkMasters } from "../../library/masters/masters.ts";
import { findOrMakeRecord } from "../../library/catalogue/named-records.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { searchRecordings } from "../../library/catalogue/search.ts";
import { renewSearchIndex } from "../../library/search-index.ts";
import { warnOfLeftOut } from "../left-out.ts";
import { reportFailure, warn } from "../terminal.ts";
import { checkedName, type LibraryCall, show, withLibrary } from "./call.ts";

export function add(call: LibraryCall): Promise<void> {
  const work = async (library: Library): Promise<void> => {
    const idOf = (kind: "collection" | "source"): number | undefined => {
      if (call[kind] === undefined) return undefined;
      return findOrMakeRecord(library, kind, checkedName(kind, call[kind]));
    };
    const report = await addRecordings(library, call.words, {
      collectionId: idOf("collection"),
      sourceId: idOf("source"),
    });
    for (const { path, warnings } of report.added) warnings.forEach((warning) => warn(path, warning));
    warnOfLeftOut(report.leftOut);
    for (const { message } of report.failures) reportFailure(message);
    for (const { formerPath, paths } of report.ambiguous) {
      const cause = "this lost master has several copies. Add the one that is to take its place:";
      reportFailure([`${formerPath}: ${cause}`, ...paths].join("\n  "));
    }
    show(call, report, [
      ...report.added.map(({ id, path }) => `${id}\tadded\t${path}`),
      ...report.duplicates.map(
        ({ id, path, relinked }) => `${id}\t${relinked ? "relinked" : "duplicate"}\t${path}`,
      ),
    ]);
  };
  return withLibrary(call, work, true);
}

export function list(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    if (call.search) await renewSearchIndex(library);
    const ids = searchRecordings(library, { search: call.search });
    await checkMasters(library, ids);
    const recordings = ids.map((id) => getRecording(library, id));
    const lines = recordings.map(({ id, status, master, title, path }) =>
      [id, status, master, title.replace(/[\t\r\n]+/g, " "), path].join("\t"),
    );
    show(call, recordings, lines);
  });
}

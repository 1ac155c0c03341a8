import { join } from "node:path";
import { type ExportOptions, exportOptionsSchema } from "../../../shared/contract/api/delivery.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { exportRecordings } from "../../delivery/export-recordings.ts";
import { reportFailure, warn, withProgress } from "../terminal.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";
import { copiesOf, type CopyFlags, profileNamed } from "./copies.ts";

type ExportCall = LibraryCall &
  CopyFlags &
  Partial<Omit<ExportOptions, "bag" | "format">> & { bag?: boolean; output?: string; profile?: string };

export function exportAudio(call: ExportCall): Promise<void> {
  const { data: options, error } = exportOptionsSchema.safeParse({
    ...call,
    format: undefined,
    copies: copiesOf(call),
    bag: call.bag ? "here" : "none",
  });
  if (!options)
    throw new RunoutError("usage", `--${error.issues[0].path.join()}: ${error.issues[0].message}.`);
  const folder = call.output;
  if (!folder) throw new RunoutError("usage", "-o takes the name of a folder.");
  return withLibrary(call, async (library) => {
    const ids = chosenIds(library, call);
    const copies = call.profile === undefined ? options.copies : profileNamed(library, call.profile).copies;
    const report = await withProgress("Exporting", (showShare) => {
      library.events.listen(
        (event) => event.type === "activity" && showShare(event.activity.done / (event.activity.total || 1)),
      );
      return exportRecordings(library, { ...options, copies, ids, folder });
    });
    const exportedIds = new Set(report.exported.map(({ id }) => id));
    for (const { id, message } of report.leftOut) {
      if (call.all || exportedIds.has(id)) warn("left out", message);
      else reportFailure(message);
    }
    for (const { message } of report.failed) reportFailure(message);
    for (const { folder, warnings } of report.exported) warnings.forEach((warning) => warn(folder, warning));
    if (exportedIds.size === 0) {
      const wayOut =
        report.leftOut.length > 0 ? " Restore and approve recordings first, or add --unapproved." : "";
      reportFailure(`Nothing was exported.${wayOut}`);
    }
    show(call, report, [
      ...report.exported.flatMap(({ id, folder, audio }) =>
        audio.map(({ name }) => `${id}\t${join(folder, name)}`),
      ),
      ...(call.bag && exportedIds.size > 0 ? [`bag\t${report.folder}`] : []),
    ]);
  });
}

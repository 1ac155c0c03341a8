/** `library adopt`. */
import { RunoutError } from "../../../shared/errors.ts";
import { findFiles } from "../../files/find-audio.ts";
import { queueAdoption } from "../../library/restorations/adoption.ts";
import { reportFailure } from "../terminal.ts";
import { type LibraryCall, show, withLibrary } from "./call.ts";
import { runRestorations } from "./see-through.ts";

export function adopt(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const { files, failures } = await findFiles(call.words, /\.alarms\.json$/i);
    failures.forEach(reportFailure);
    if (files.length + failures.length === 0) {
      throw new RunoutError(
        "missing",
        `${call.words.join(", ")}: there are no alarm files (*.alarms.json) here.`,
      );
    }
    const made = [];
    let known = 0;
    // One at a time, since two files may be of one master, and a recording has one place in the queue.
    for (const { path } of files) {
      try {
        const jobId = await queueAdoption(library, path);
        if (jobId === undefined) known++;
        else made.push(...(await runRestorations(library, [jobId], call)));
      } catch (error) {
        reportFailure(error);
      }
    }
    show(call, made, known > 0 ? [`Already adopted: ${known}.`] : []);
  });
}

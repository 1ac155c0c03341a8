/** `library verify`. */
import { RunoutError } from "../../../shared/errors.ts";
import { describeLoss, verifyMaster } from "../../library/masters/masters.ts";
import { print, reportFailure } from "../terminal.ts";
import { chosenIds, type LibraryCall, requireLibrary, show, withLibrary } from "./call.ts";

export async function verify(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    const { database } = library.store;
    if (library.store.value("PRAGMA integrity_check") !== "ok") {
      throw new RunoutError(
        "malformed",
        `${database.name}: the library is damaged. Restore it from a backup.`,
      );
    }
    const checks = [];
    for (const id of chosenIds(library, { ...call, all: call.all ?? call.words.length === 0 })) {
      const check = await verifyMaster(library, id);
      checks.push(check);
      if (!call.json) print(`${id}\t${check.outcome}\t${check.path}`);
      if (check.outcome !== "intact") reportFailure(describeLoss(check.path, check.outcome));
    }
    show(call, checks, []);
  });
}

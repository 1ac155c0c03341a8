/** `library verify` and `library rebuild`. */
import { rebuildRepairs } from "../../library/upkeep/rebuild.ts";
import { checkDatabase, faultsOf, verifyRecording } from "../../library/upkeep/verify.ts";
import { print, reportFailure } from "../terminal.ts";
import { chosenIds, type LibraryCall, requireLibrary, show, withLibrary } from "./call.ts";

const orAll = (call: LibraryCall): LibraryCall => ({ ...call, all: call.all ?? call.words.length === 0 });

export async function verify(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    checkDatabase(library);
    const checks = [];
    for (const id of chosenIds(library, orAll(call))) {
      const check = await verifyRecording(library, id);
      checks.push(check);
      const outcome = check.outcome === "intact" && check.damage.length > 0 ? "damaged" : check.outcome;
      if (!call.json) print(`${id}\t${outcome}\t${check.path}`);
      faultsOf(check).forEach(reportFailure);
    }
    const damaged = checks.filter(({ damage }) => damage.length > 0).map(({ recordingId }) => recordingId);
    show(
      call,
      checks,
      damaged.length > 0 ? [`To rebuild them: runout library rebuild ${damaged.join(" ")}`] : [],
    );
  });
}

export async function rebuild(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    checkDatabase(library);
    const outcomes = [];
    for (const id of chosenIds(library, call)) {
      const outcome = await rebuildRepairs(library, id).catch(reportFailure);
      if (!outcome) continue;
      outcomes.push({ recordingId: id, ...outcome });
      if (!call.json) print(`${id}\t${outcome.rebuilt.length} rebuilt\t${outcome.lost.length} lost`);
      for (const { message } of outcome.lost) reportFailure(message);
    }
    show(call, outcomes, []);
  });
}

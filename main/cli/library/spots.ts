/** `library spots`. */
import { clock, counted } from "../../../shared/words.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { listSpots } from "../../library/spots/spots.ts";
import { reportFailure } from "../terminal.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";

export function spots(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const [id] = chosenIds(library, call);
    const { sampleRate, fileName } = getRecording(library, id);
    const list = await listSpots(library, id);
    const { items, warning, rating, remaining } = list;
    if (warning) reportFailure(warning);
    const lines = items.map(({ focus, channel, kind, audibility, reason, accepted }) => {
      const said = accepted ? `${reason} Accepted by ${accepted.by.replace(/\s/g, " ")}.` : reason;
      return [
        clock(focus.start / sampleRate, 3),
        channel + 1,
        kind,
        `${audibility.toFixed(1)} dB`,
        said,
      ].join("\t");
    });
    const total = `${fileName}: ${counted(items.length, "spot")}, rated ${rating} (${remaining?.toFixed(1)} dB).`;
    show(call, list, rating ? [...lines, total] : lines);
  });
}

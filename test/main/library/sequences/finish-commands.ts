/** Changes of the finish, for the sequences that want them. */
import assert from "node:assert/strict";

/** Sets the curve or one track's fade, or switches the curve's bypass. */
async function changeFinish(model, side, { offset, length }) {
  const before = model.finish;
  const { id } = model.tracks[length % model.tracks.length];
  const changes = [
    { curve: [undefined, "riaa", "hmv"][length % 3] },
    { isBypassed: !before.isBypassed },
    { fades: { ...before.fades, [id]: before.fades[id] ? undefined : 0.5 } },
  ];
  const after = { ...before, ...changes[offset % 3] };
  const requestOf = ({ curve, isBypassed, fades }) => ({
    settings: curve ? { curve } : {},
    bypassed: isBypassed ? ["curve"] : [],
    trims: model.tracks.flatMap((track) =>
      fades[track.id] ? { trackId: track.id, fadeIn: fades[track.id] } : [],
    ),
  });
  const { settings } = await side.api.setFinish({ id: side.id, ...requestOf(after) });
  assert.deepEqual(settings, requestOf(after).settings, "the finish's settings");
  if (JSON.stringify(requestOf(after)) !== JSON.stringify(requestOf(before))) {
    model.push({ kind: "finish", before, after });
    model.finish = after;
  }
  model.check(await side.look());
}

export const FINISH_COMMANDS = { changeFinish };

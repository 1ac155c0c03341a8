/** Shared by the script that makes the fixtures and the test that opens them. */
import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import type { ApiClient } from "../../shared/contract/api/client.ts";

export async function restoreAndWait(api: ApiClient, request: Parameters<ApiClient["restoreRecordings"]>[0]) {
  await api.restoreRecordings(request);
  while ((await api.getQueue()).progress !== null) await setTimeout(20);
}

/** All that a person stored, and the samples of every version. The master's location is left out. */
export async function describeLibrary(api: ApiClient, id = 1) {
  const { title, identifier, sha256, frames, status, collectionId, sourceId } = await api.getRecording({
    id,
  });
  const versions = [];
  for (const restoration of await api.listRestorations({ id })) {
    const samples = await api.getSamples({
      id,
      restorationId: restoration.id,
      take: "restored",
      start: 0,
      frames,
    });
    const { items } = await api.listAlarms({ id: restoration.id, limit: 1000 });
    const spans = items.map(
      ({ channel, start, end, origin, state }) => `${channel} ${start} ${end} ${origin} ${state}`,
    );
    versions.push({
      restoration,
      spans,
      samples: createHash("sha256").update(Buffer.from(samples)).digest("hex"),
    });
  }
  const { items: history } = await api.listHistory({ recordingId: id });
  return {
    recording: { title, identifier, sha256, frames, status, collectionId, sourceId },
    versions,
    // Ratings are found anew by each release.
    tracks: (await api.listTracks({ id })).map((track) => ({
      ...track,
      remaining: undefined,
      rating: undefined,
      spots: undefined,
    })),
    collections: await api.listCollections(),
    sources: await api.listSources(),
    presets: await api.listPresets(),
    templateSets: await api.listTemplateSets(),
    history: history.filter(({ action }) => !action.startsWith("master.")).map(({ summary }) => summary),
  };
}

/** What the API shows of a library. It imports only types of Runout, so that it can watch any release. */
import { createHash } from "node:crypto";
import type { ApiClient } from "../../shared/contract/api/client.ts";

const sha256 = (data: string) => createHash("sha256").update(data).digest("hex");
const without = (object: object, ...names: string[]) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));

/** Of the samples as 64-bit floats, channel after channel. Adding 0 makes the two zeros one. */
export function hashOfSamples(channels: ArrayLike<number>[]) {
  const hash = createHash("sha256");
  for (const samples of channels) hash.update(new Float64Array(samples).map((value) => value + 0));
  return hash.digest("hex");
}

export async function hashOfVersion(api: ApiClient, id: number, restorationId: number) {
  const { frames } = await api.getRecording({ id });
  const bytes = await api.getSamples({ id, restorationId, take: "restored", start: 0, frames });
  return hashOfSamples([new Float32Array(bytes)]);
}

export async function alarmsOf(api: ApiClient, restorationId: number) {
  const { items, total } = await api.listAlarms({ id: restorationId, limit: 1000 });
  if (total > items.length) throw new Error(`restoration ${restorationId} has more than a page of alarms`);
  return items.toSorted((a, b) => a.start - b.start || a.channel - b.channel || a.end - b.end);
}

/** Without their ids, which the storage is free to choose. */
async function hashOfAlarms(api: ApiClient, restorationId: number) {
  const fields = "channel start end score confidence origin state template similarity".split(" ");
  const lines = (await alarmsOf(api, restorationId)).map((alarm) => JSON.stringify(alarm, fields));
  return `${lines.length} ${sha256(lines.sort().join("\n"))}`;
}

/** A recording's current version, as one step of a replay leaves it. */
export async function stateOf(api: ApiClient, id: number, { samples }: { samples: boolean }) {
  const { restorationId, status } = await api.getRecording({ id });
  if (restorationId === null) throw new Error(`recording ${id} has no version`);
  const { version, undo, redo, repairedSamples, protections } = await api.getRestoration({
    id: restorationId,
  });
  const tracks = await api.listTracks({ id });
  return {
    ...{ recording: id, version, status, undo, redo, repairedSamples },
    protections: protections.map(({ channel, start, end }) => `${channel} ${start}-${end}`).join(", "),
    alarms: await hashOfAlarms(api, restorationId),
    tracks: tracks.map(
      (track) =>
        `${track.start}-${track.end} ${track.status} ${track.review?.id ?? "-"} ${track.fingerprint}`,
    ),
    ...(samples && { samples: await hashOfVersion(api, id, restorationId) }),
  };
}

/** The sample hash of every version, by its restoration's id. */
export async function samplesOfVersions(api: ApiClient) {
  const hashes: Record<number, string> = {};
  for (const id of await api.listRecordingIds()) {
    for (const version of await api.listRestorations({ id }))
      hashes[version.id] = await hashOfVersion(api, id, version.id);
  }
  return hashes;
}

/** The release counted protected alarms as repairs, so the alarms themselves are pinned, not its count. */
async function describeRecording(api: ApiClient, id: number) {
  const versions = [];
  for (const version of await api.listRestorations({ id }))
    versions.push({ ...version, alarms: await hashOfAlarms(api, version.id) });
  return {
    recording: without(await api.getRecording({ id }), "path", "master", "alarms", "clickRate"),
    versions,
    tracks: await api.listTracks({ id }),
    listeningTests: await api.listListeningTests({ id }),
  };
}

/** All that people stored, and nothing that needs a master. */
export async function describeWork(api: ApiClient) {
  const recordings = [];
  for (const id of (await api.listRecordingIds()).toSorted())
    recordings.push(await describeRecording(api, id));
  const templateSets = await api.listTemplateSets();
  const [collections, sources, presets] = await Promise.all([
    api.listCollections(),
    api.listSources(),
    api.listPresets(),
  ]);
  return { recordings, templateSets, collections, sources, presets };
}

/** Oldest first. */
export async function historyOf(api: ApiClient) {
  return (await api.listHistory({ limit: 1000 })).items.toReversed();
}

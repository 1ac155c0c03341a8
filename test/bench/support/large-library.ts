/** A library of many recordings behind the real API, and the timing of calls to it. */
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { openBackend } from "../../../main/api/app.ts";
import { openAudio } from "../../../main/audio/open-audio.ts";
import { insertRecording } from "../../../main/library/intake/add-recordings.ts";
import { Library } from "../../../main/library/library.ts";
import { lookAt } from "../../../main/library/masters/masters.ts";
import { indexForSearch } from "../../../main/library/search-index.ts";
import { createClient } from "../../../shared/contract/api/client.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { quantile } from "../../../shared/engine/dsp/statistics.ts";

const WORDS = "blue night waltz river café señor orchestra quartet moon rag train love Dvořák march".split(
  " ",
);

/** All name one master, under made-up checksums. */
export async function fillLibrary(folder, master, count) {
  const library = await Library.open(folder, { person: "bench", create: true });
  const [file, reader] = [await lookAt(master), await openAudio(master)];
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random.uniform() * limit);
  const words = (length) => Array.from({ length }, () => WORDS[below(WORDS.length)]).join(" ");
  const { store } = library;
  store.write(() => {
    for (const table of ["collections", "sources"])
      for (let i = 1; i <= 50; i++) store.insert(table, { name: `${words(2)} ${i}` });
    for (let i = 0; i < count; i++) {
      const id = insertRecording(library, {
        ...file,
        sha256: String(i).padStart(64, "0"),
        info: reader.info,
      });
      store.update("recordings", id, {
        ...{ title: words(4), artist: words(2), album: words(3), label: words(1), notes: words(12) },
        ...{ identifier: `LP-${below(1e6)}`, catalogueNumber: `C ${below(1e4)}`, matrixNumber: `M${i}` },
        ...{
          date: String(1920 + below(70)),
          side: "AB"[i % 2],
          clickRate: below(900),
          damage: random.uniform(),
        },
        ...{ collectionId: 1 + below(50), sourceId: 1 + below(50) },
      });
      indexForSearch(library, id);
    }
  });
  await Promise.all([library.close(), reader.close()]);
}

export async function withApi(library, work) {
  const backend = await openBackend({ library, config: join(library, "config") });
  try {
    return await work(createClient((url, init) => backend.fetch(new Request(`http://runout${url}`, init))));
  } finally {
    await backend.close();
  }
}

export async function millisecondsOf(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export async function medianMilliseconds(work) {
  const times = [await millisecondsOf(work), await millisecondsOf(work), await millisecondsOf(work)];
  return times.sort((a, b) => a - b)[1];
}

/** Makes a small request every 10 ms while `work` runs. A wait counts from when the request was due. */
export async function waitsDuring(api, work) {
  const waits = [];
  let finished = false;
  const working = millisecondsOf(work).finally(() => (finished = true));
  while (!finished)
    waits.push((await millisecondsOf(() => setTimeout(10).then(() => api.listPresets()))) - 10);
  return { ms: await working, longest: Math.max(...waits), usual: quantile(waits, 0.99) };
}

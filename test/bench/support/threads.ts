import { availableParallelism } from "node:os";
import { Piscina } from "piscina";

/** Calls the export `name` of the module at `url` on every item, in worker threads. One thread means this one. */
export async function mapInThreads<Result>(
  url: string,
  name: string,
  items: unknown[],
  threads = availableParallelism(),
): Promise<Result[]> {
  if (threads === 1) {
    const work = (await import(url))[name];
    const results = [];
    for (const item of items) results.push(await work(item));
    return results;
  }
  const pool = new Piscina({ filename: url, name, minThreads: threads, maxThreads: threads });
  try {
    return await Promise.all(items.map((item) => pool.run(item)));
  } finally {
    await pool.destroy();
  }
}

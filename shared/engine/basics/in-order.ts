/** Maps up to `limit` items at once, and yields the results in the items' order. */
export async function* mapInOrder<T, R>(
  items: Iterable<T> | AsyncIterable<T>,
  limit: number,
  work: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  const running: Promise<R>[] = [];
  try {
    for await (const item of items) {
      const result = work(item);
      // A failure is reported when its turn comes; until then it must not count as unhandled.
      result.catch(() => undefined);
      running.push(result);
      if (running.length >= limit) yield await running.splice(0, 1)[0];
    }
    while (running.length > 0) yield await running.splice(0, 1)[0];
  } finally {
    // The caller may close the file that they read as soon as this ends.
    await Promise.allSettled(running);
  }
}

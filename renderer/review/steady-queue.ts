/** Keeps the open track where it is, though an edit has changed its rating or its status. */

/** `open` goes behind those that were ahead of it in `shown`, wherever `fresh` has it, or if it does not. */
export function withOpenTrack<T extends { id: number }>(fresh: T[], shown: T[], open: T): T[] {
  const index = shown.findIndex(({ id }) => id === open.id);
  if (index < 0) return fresh;
  const ahead = new Set(shown.slice(0, index).map(({ id }) => id));
  const others = fresh.filter(({ id }) => id !== open.id);
  return others.toSpliced(others.findLastIndex(({ id }) => ahead.has(id)) + 1, 0, open);
}

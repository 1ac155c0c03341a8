/** The item after or before the chosen one; with none chosen, the first at or after the cursor, or the last before it. */
export function neighbour<Item>(
  inOrder: Item[],
  direction: 1 | -1,
  from: { chosen: Item | undefined; cursor: number },
  frameOf: (item: Item) => number,
): Item | undefined {
  const index = from.chosen === undefined ? -1 : inOrder.indexOf(from.chosen);
  if (index >= 0) return inOrder[index + direction];
  return direction > 0
    ? inOrder.find((item) => frameOf(item) >= from.cursor)
    : inOrder.findLast((item) => frameOf(item) < from.cursor);
}

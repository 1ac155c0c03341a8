/** Sets of a graph's vertices, one bit each. */

export type VertexSet = Int32Array;

export function emptySet(vertices: number): VertexSet {
  return new Int32Array(Math.ceil(vertices / 32));
}

export function addVertex(set: VertexSet, vertex: number): void {
  set[vertex >> 5] |= 1 << vertex;
}

export function removeVertex(set: VertexSet, vertex: number): void {
  set[vertex >> 5] &= ~(1 << vertex);
}

/** The lowest member, or -1. The set must hold nothing below `from`. */
export function firstVertex(set: VertexSet, from = 0): number {
  for (let word = from >> 5; word < set.length; word++) {
    if (set[word] !== 0) return 32 * word + 31 - Math.clz32(set[word] & -set[word]);
  }
  return -1;
}

export function keepOnly(set: VertexSet, other: VertexSet): VertexSet {
  for (let word = 0; word < set.length; word++) set[word] &= other[word];
  return set;
}

export function removeAll(set: VertexSet, other: VertexSet): void {
  for (let word = 0; word < set.length; word++) set[word] &= ~other[word];
}

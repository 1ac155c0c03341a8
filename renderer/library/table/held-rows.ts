/** `listed`, with those of `held` that it has lost put back where `before` had them. */
export function withHeldRows(listed: number[], before: number[], held: ReadonlySet<number>): number[] {
  const present = new Set(listed);
  const rows: number[] = [];
  let next = 0;
  for (const [index, id] of before.entries()) {
    if (!held.has(id) || present.has(id)) continue;
    while (rows.length < index && next < listed.length) rows.push(listed[next++]);
    rows.push(id);
  }
  return rows.concat(listed.slice(next));
}

/** What people have decided in one version, kept apart from the library so that it can be held to it. */
import assert from "node:assert/strict";
import { areRivals } from "../../../../main/library/edits/rescan.ts";
import { collide } from "../../../../shared/engine/basics/spans.ts";

/** Selections are whole cells, so that a stretch can be a set of them. */
export const CELL = 20;

export const keyOf = ({ channel, start, end, kind = "click", origin }) =>
  `${origin === "person" ? "person's" : "method's"} ${kind} ${channel}:${start}-${end}`;

export const listOf = (alarms) => alarms.map((alarm) => `${keyOf(alarm)} ${alarm.state}`).sort();

export function cellsOf({ start, end, channel, channels = channel === undefined ? [0, 1] : [channel] }) {
  return channels.flatMap((each) =>
    Array.from({ length: (end - start) / CELL }, (_, i) => `${each}:${start + i * CELL}`),
  );
}

export function spanOfCell(cell) {
  const [channel, start] = cell.split(":").map(Number);
  return { channel, start, end: start + CELL };
}

/** Each entry has the time `at` which it was decided. */
export const noDecisions = () => ({
  /** By key: the alarm, with the state that it was given, which may be "deleted". */
  alarms: new Map(),
  /** By cell: whether it `isOn`. */
  protections: new Map(),
  /** By cell: whether the method `isChosen`, or was the version's own. */
  rescans: new Map(),
});

const isRemoval = ({ origin, state }) => origin === "person" && state === "deleted";

/** A version's own decisions, once those `from` another are carried into it `at` this time. */
export function carried(own, from, at) {
  const result = structuredClone(own);
  for (const [key, theirs] of from.alarms) {
    const mine = own.alarms.get(key);
    const isThere = mine && !isRemoval(mine);
    if (isThere && (mine.state === theirs.state || mine.at > theirs.at)) continue;
    if (!isRemoval(theirs)) result.alarms.set(key, theirs);
    else if (isThere) result.alarms.set(key, { ...theirs, at });
  }
  for (const [cell, theirs] of from.protections) {
    const mine = own.protections.get(cell);
    if (theirs.isOn && !mine?.isOn) result.protections.set(cell, theirs);
    if (!theirs.isOn && mine?.isOn && mine.at < theirs.at) result.protections.set(cell, { isOn: false, at });
  }
  for (const [cell, theirs] of from.rescans) {
    const ours = own.rescans.get(cell);
    if ((theirs.isChosen || ours?.isChosen) && !(ours?.at >= theirs.at))
      result.rescans.set(cell, { ...theirs, isChosen: true });
  }
  return result;
}

export function checkDecisions(decisions, { alarms, version }) {
  const decided = [...decisions.alarms.values()].filter(({ state }) => state !== "deleted");
  const governed = alarms.filter(
    (alarm) => alarm.origin === "person" || alarm.state === "disabled" || decisions.alarms.has(keyOf(alarm)),
  );
  assert.deepEqual(listOf(governed), listOf(decided), "the alarms that people decided on");
  assert.deepEqual(
    (version?.protections ?? []).flatMap(cellsOf).sort(),
    [...decisions.protections].flatMap(([cell, { isOn }]) => (isOn ? cell : [])).sort(),
    "the protections",
  );
}

/** No search may put an alarm where a person has decided, unless it was there for them to see. */
export function checkNoIntruder(decisions, alarms, seen) {
  const known = new Set([...seen.map(keyOf), ...decisions.alarms.keys()]);
  const decided = [...decisions.alarms.values()].filter((each) => !isRemoval(each));
  const intruders = alarms.filter(
    (alarm) => !known.has(keyOf(alarm)) && decided.some((each) => areRivals(each, alarm)),
  );
  assert.deepEqual(listOf(intruders), [], "new alarms where a person had decided");
}

/** The alarms in these cells that no person decided on. */
export function foundIn(cells, alarms, decisions) {
  const spans = cells.map(spanOfCell);
  return alarms.filter(
    (alarm) => !decisions.alarms.has(keyOf(alarm)) && spans.some((span) => collide(span, alarm)),
  );
}

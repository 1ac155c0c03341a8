import { expect, test, vi } from "vitest";
import { Failures, REACTION_MS } from "../../renderer/api/failures.ts";
import { steadied, stopsInChanges } from "../../renderer/review/spots/stops.ts";
import { withOpenTrack } from "../../renderer/review/steady-queue.ts";

function spot(cause, start, kind = "remaining") {
  const focus = { start: start + 10, end: start + 20 };
  return { id: `${cause}.0.${focus.start}`, kind, cause, channel: 0, start, end: start + 100, focus };
}
const told = (stops) =>
  stops.map(({ spot, isGone, isNew }) => [spot.id, isGone ? "gone" : isNew ? "new" : ""]);

test("a spot keeps its row when it goes, returns, is ranked anew or changes its id", () => {
  const [fill, pop, click] = [spot("hole", 5000, "repair"), spot("pop", 1000), spot("click", 3000)];
  const first = steadied(undefined, [fill, pop, click]);
  const edited = steadied(first, [spot("pop", 5000), click, spot("click", 1005)]);
  expect(told(edited)).toEqual([
    ["hole.0.5010", "gone"],
    ["click.0.1015", ""],
    ["click.0.3010", ""],
    ["pop.0.5010", "new"],
  ]);
  const undone = steadied(edited, [click, pop, fill]);
  expect(told(undone)).toEqual([...told(first), ["pop.0.5010", "gone"]]);
  expect(undone.map(({ key }) => key)).toEqual(edited.map(({ key }) => key));
  expect(new Set(undone.map(({ key }) => key)).size).toBe(4);
});

test("a neighbouring repair does not take the row of one that was taken back", () => {
  const edited = steadied(steadied(undefined, [spot("hole", 5000, "repair")]), [
    spot("hole", 5050, "repair"),
  ]);
  expect(told(edited)).toEqual([
    ["hole.0.5010", "gone"],
    ["hole.0.5060", "new"],
  ]);
});

test("every change is listed once, as its spot or as a stretch", () => {
  const stops = steadied(undefined, [spot("pop", 1000), spot("pop", 3000), spot("pop", 9000)]);
  const changes = [
    [1010, 1020],
    [5000, 5010],
    [5100, 5110],
    [8000, 12_000],
  ].map(([start, end]) => ({ start, end }));
  expect(stopsInChanges(stops, changes, 1000).map(({ span }) => [span.start, span.end])).toEqual([
    [1000, 1100],
    [9000, 9100],
    [5000, 5110],
    [8000, 12_000],
  ]);
});

test.each([
  ["falls in the order", [1, 3, 4, 2], [1, 2, 3, 4]],
  ["leaves the queue", [1, 3, 4], [1, 2, 3, 4]],
  ["loses the one ahead of it", [3, 4, 2], [2, 3, 4]],
])("the open track keeps its place when it %s", (_, fresh, expected) => {
  const tracks = (ids) => ids.map((id) => ({ id }));
  expect(withOpenTrack(tracks(fresh), tracks([1, 2, 3, 4]), { id: 2 })).toEqual(tracks(expected));
});

test("a failed edit drops what waited behind it, and an undo that comes before its message can be read", async () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  const failures = new Failures();
  const work = vi.fn(async () => "done");
  const [failing, waiting] = [failures.guard(() => Promise.reject(new Error("No"))), failures.guard(work)];
  await expect(failing()).rejects.toThrow("No");
  await expect(waiting()).rejects.toThrow("A later change was dropped");
  now.mockReturnValue(REACTION_MS - 1);
  await expect(failures.guard(work, "The undo", REACTION_MS)()).rejects.toThrow("The undo was dropped");
  expect(work).not.toHaveBeenCalled();
  expect(await failures.guard(work)()).toBe("done");
  expect(await failures.guard(work, "The undo", REACTION_MS)()).toBe("done");
  await expect(failures.guard(() => Promise.reject(new Error("No")))()).rejects.toThrow("No");
  now.mockReturnValue(2 * REACTION_MS);
  expect(failures.watch(REACTION_MS)()).toBe(false);
});

import { expect, test } from "vitest";
import { draftedSet, draftOf } from "../../../../shared/engine/templates/editing/draft.ts";
import { editTails } from "../../../../shared/engine/templates/editing/edit-tails.ts";

const tail = { id: "a", name: "Arm", enabled: true, samples: new Array(300).fill(0.1), examples: 2 };
const base = { version: 2, source: { recordings: [] }, templates: [], clicks: [], tails: [tail] };
const after = (edit) => draftedSet(base, editTails(base, draftOf(base, 1), edit));

test("a set that loses its last tail is of version 1 again", () => {
  const set = after({ action: "remove", ids: ["a"] });
  expect(set.version).toBe(1);
  expect(set).not.toHaveProperty("tails");
  expect(base.tails).toEqual([tail]);
});

test("too short a tail, and one that has gone, are refused", () => {
  expect(after({ action: "trim", id: "a", length: 30 }).tails[0].samples).toHaveLength(30);
  for (const length of [29, -1])
    expect(() => after({ action: "trim", id: "a", length })).toThrow("under 20 ms");
  expect(() => after({ action: "rename", id: "b", name: "" })).toThrow("no longer in the set");
});

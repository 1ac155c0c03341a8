import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { templateSetSchema } from "../../../../shared/contract/template-set.ts";
import { memorySource, restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { prepareRecipe } from "../../../../shared/engine/recipe.ts";
import { align } from "../../../../shared/engine/templates/editing/alignment.ts";
import { draftedSet, draftOf, shareExplained } from "../../../../shared/engine/templates/editing/draft.ts";
import { extendTemplateSet } from "../../../../shared/engine/templates/editing/extend-set.ts";
import { fitSets } from "../../../../shared/evaluation/fit-sets.ts";
import { learnTemplateSet } from "../../../../shared/engine/templates/learn.ts";
import { withRemovedClick } from "../../../../shared/engine/templates/editing/removed-click.ts";
import { TemplateEditor } from "../../../../shared/engine/templates/editing/template-editor.ts";
import { RunoutError } from "../../../../shared/errors.ts";
import { holdOut, tryTemplateSet } from "../../../../shared/evaluation/template-trial.ts";
import { addClick, chord, groove, SHAPES, shapeSamples } from "../../../support/grooves.ts";

const RATE = 48_000;
const { doublet, ring } = SHAPES;
const sourceOf = (samples, sampleRate = RATE) => memorySource({ sampleRate, channels: [samples] });
const side = (name, shapes, clicks = 60, sampleRate = RATE) => ({
  name,
  audio: sourceOf(groove({ clicks, shapes, sampleRate }), sampleRate),
  ranges: [{ from: 0, to: Infinity }],
});
const learn = async (...shapes) => (await learnTemplateSet([side("a.wav", shapes)])).set;
const sizes = ({ templates }) => templates.map(({ members }) => members.length);
const likeness = (template, shape) => align(shapeSamples(shape, RATE), template.samples).similarity;

function clickyMusic(shape, seconds = 0.5) {
  const music = chord(seconds);
  for (let at = 3000; at < music.length - 3000; at += 2000)
    addClick(music, at, shapeSamples(shape, RATE), 0.2);
  return music;
}

let base, editor, first;
const edited = (...edits) => edits.reduce((draft, edit) => editor.apply(draft, edit), first);
const regroup = (similarity, leastCliqueSize) => ({
  action: "regroup",
  settings: { similarity, leastCliqueSize },
});

beforeAll(async () => {
  base = await learn(doublet, doublet, ring);
  editor = new TemplateEditor(base.clicks, RATE);
  first = draftOf(base, 1);
  expect(sizes(base)).toEqual([40, 20]);
});

test("regrouping repeats learning, follows the least size, and spares edited templates", () => {
  expect(edited(regroup(0.95, 10)).templates).toEqual(base.templates);
  expect(sizes(edited(regroup(0.95, 21)))).toEqual([40]);
  const spared = edited({ action: "rename", id: "t2", name: "Ring" }, regroup(0.95, 50));
  expect(spared.templates).toMatchObject([{ id: "t2", name: "Ring", members: base.templates[1].members }]);
  expect(shareExplained(draftedSet(base, spared))).toBeCloseTo(1 / 3);
});

test("splitting a merged template finds its two shapes again", () => {
  const merge = { action: "merge", ids: ["t1", "t2"] };
  expect(sizes(edited(merge))).toEqual([60]);
  const { templates } = edited(merge, { action: "split", id: "t1" });
  expect(templates.map(({ members }) => members)).toEqual(base.templates.map(({ members }) => members));
  expect(likeness(templates[1], ring)).toBeGreaterThan(0.97);
});

test.each([
  [30, 30, 1],
  [45, 15, 3],
  [54, 6, 1],
])(
  "splitting parts %i and %i clicks of two near shapes, though %i others are far from both",
  async (a, b, odd) => {
    const near = (ms) => doublet(ms) + 0.45 * doublet(2 * ms);
    const shapes = [...Array(a).fill(doublet), ...Array(b).fill(near), ...Array(odd).fill(ring)];
    const { set } = await learnTemplateSet([side("a.wav", shapes, shapes.length)]);
    const ids = set.clicks.map(({ id }) => id);
    const draft = { ...draftOf(set, 1), templates: [{ ...set.templates[0], members: ids }] };
    const { templates } = new TemplateEditor(set.clicks, RATE).apply(draft, { action: "split", id: "t1" });
    const groups = templates.map(({ members }) => members.filter((id) => id < a + b));
    expect(groups.toSorted((x, y) => x[0] - y[0])).toEqual([ids.slice(0, a), ids.slice(a, a + b)]);
  },
);

test("mirror images merge into one shape, and do not cancel", async () => {
  const bump = (ms) => (ms < 0.25 ? Math.sin((Math.PI * ms) / 0.25) ** 2 : 0);
  const set = await learn(bump, (ms) => -bump(ms));
  const merge = { action: "merge", ids: ["t1", "t2"] };
  const [merged] = new TemplateEditor(set.clicks, RATE).apply(draftOf(set, 1), merge).templates;
  expect(merged.members).toHaveLength(60);
  expect(align(set.templates[0].samples, merged.samples).similarity).toBeGreaterThan(0.99);
});

test("a trim outlasts the removal of a member, which leaves the set for good", () => {
  const [click] = base.templates[1].members;
  const draft = edited(
    { action: "trim", id: "t2", start: 1, end: 11 },
    { action: "removeClick", click },
    regroup(0.9, 1),
  );
  expect(draft.templates[1].samples).toHaveLength(10);
  expect(sizes(draft)).toEqual([40, 19]);
  expect(draftedSet(base, draft).clicks.map(({ id }) => id)).not.toContain(click);
  expect(() => edited({ action: "trim", id: "t1", start: 2, end: 5 })).toThrow("under 4 samples");
});

test("any run of edits gives a valid set in which no click has two templates", () => {
  const id = fc.constantFrom("t1", "t2", "t3");
  const edit = fc.oneof(
    fc.record({ action: fc.constant("split"), id }),
    fc.record({ action: fc.constant("trim"), id, start: fc.nat(5), end: fc.nat(25) }),
    fc.record({ action: fc.constantFrom("merge", "disable", "enable", "dissolve"), ids: fc.array(id) }),
    fc.record({ action: fc.constant("removeClick"), click: fc.nat(59) }),
    fc.tuple(fc.constantFrom(0.5, 0.95, 1), fc.integer({ min: 1, max: 30 })).map((both) => regroup(...both)),
  );
  const attempt = (draft, next) => {
    try {
      return editor.apply(draft, next);
    } catch (error) {
      if (error instanceof RunoutError) return draft;
      throw error;
    }
  };
  const holds = (edits) => {
    const { templates } = templateSetSchema.parse(draftedSet(base, edits.reduce(attempt, first)));
    const members = templates.flatMap((template) => template.members);
    expect(new Set(members).size).toBe(members.length);
  };
  fc.assert(fc.property(fc.array(edit, { maxLength: 8 }), holds), { seed: 6, numRuns: 60 });
});

test("the graph lays each shape's clicks nearer to each other than to the other shape's", () => {
  const { vertices } = editor.graph();
  const isRing = ({ click }) => base.templates[1].members.includes(click);
  const distances = (same) =>
    vertices.flatMap((a) =>
      vertices.filter((b) => (isRing(a) === isRing(b)) === same).map((b) => Math.hypot(a.x - b.x, a.y - b.y)),
    );
  expect(Math.max(...distances(true))).toBeLessThan(Math.min(...distances(false)));
});

const removed = (samples, sampleRate = RATE) => ({
  fileName: "b.wav",
  channel: 0,
  seconds: 1,
  strength: 40,
  sampleRate,
  samples: Float64Array.from(samples),
});

test("what a repair removed at another rate becomes a template, unless it is nothing or too long", () => {
  const draft = withRemovedClick(base, first, removed(shapeSamples(ring, 96_000), 96_000), "Mine");
  const set = templateSetSchema.parse(draftedSet(base, draft));
  expect(set.templates[2]).toMatchObject({ id: "t3", name: "Mine", members: [60] });
  expect(likeness(set.templates[2], ring)).toBeGreaterThan(0.98);
  const { samples, start, end } = set.clicks[60];
  expect(align(set.templates[2].samples, samples.slice(start, end))).toMatchObject({ shift: 0, sign: 1 });
  expect(() => withRemovedClick(base, first, removed([0, 0, 0, 0, 0]), "x")).toThrow("removes nothing");
  expect(() => withRemovedClick(base, first, removed(chord(0.03)), "x")).toThrow("too long");
});

describe.each(["template", "auto"])("in %s", (method) => {
  const studyOf = async (draft) =>
    (await prepareRecipe(sourceOf(chord(0.2)), { method, templates: draftedSet(base, draft) })).recipe.study;

  test("every edit of a shape changes what is learned, and a new name does not", async () => {
    const before = await studyOf(first);
    expect(await studyOf(edited({ action: "rename", id: "t1", name: "x" }))).toEqual(before);
    const drafts = [
      edited({ action: "trim", id: "t2", start: 0, end: 8 }),
      edited({ action: "disable", ids: ["t2"] }),
      edited({ action: "merge", ids: ["t1", "t2"] }),
      edited({ action: "split", id: "t1" }),
      edited({ action: "removeClick", click: base.templates[1].members[0] }),
      withRemovedClick(base, first, removed([0.1, 0.3, -0.2, 0.2, 0.1]), "Mine"),
    ];
    for (const draft of drafts) expect(await studyOf(draft)).not.toEqual(before);
  });

  test("a disabled template restores as if neither it nor its clicks were in the set", async () => {
    const clip = { sampleRate: RATE, channels: [clickyMusic(ring)] };
    const restored = async (draft) =>
      (await restoreInMemory(clip, { method, templates: draftedSet(base, draft) })).channels[0].join();
    const disabled = await restored(edited({ action: "disable", ids: ["t2"] }));
    const without = edited(...base.templates[1].members.map((click) => ({ action: "removeClick", click })));
    expect(disabled === (await restored(without))).toBe(true);
    expect(disabled === (await restored(first))).toBe(false);
  });
});

test("more grooves join the templates there are, form new ones, and never count twice", async () => {
  const set = await learn(doublet);
  set.templates[0].name = "Kept";
  const more = await extendTemplateSet(set, [
    side("a.wav", [doublet]),
    side("b.wav", [doublet], 20, 96_000),
    side("c.wav", [ring], 20),
  ]);
  expect(templateSetSchema.parse(more.set).templates).toMatchObject([{ name: "Kept" }, { id: "t2" }]);
  expect(sizes(more.set)).toEqual([80, 20]);
  expect(more.warnings).toEqual(["a.wav: its grooves hold no click that the set lacks."]);
  await expect(extendTemplateSet(set, [side("a.wav", [doublet])])).rejects.toThrow(
    "no click that the set lacks",
  );
});

test("more grooves bring back no removed click, dissolved template or groove that was cut off", async () => {
  const whole = side("a.wav", [doublet, doublet, ring], 240);
  const { set } = await learnTemplateSet([{ ...whole, ranges: [{ from: 0, to: 1.205 }] }]);
  const edits = [
    { action: "removeClick", click: set.templates[0].members[5] },
    { action: "dissolve", ids: ["t2"] },
  ];
  const editor = new TemplateEditor(set.clicks, RATE);
  const curated = draftedSet(
    set,
    edits.reduce((draft, edit) => editor.apply(draft, edit), draftOf(set, 1)),
  );
  expect([sizes(curated), curated.clicks.length]).toEqual([[79], 119]);

  const namesake = {
    ...side("a.wav", [doublet], 20),
    audio: sourceOf(groove({ clicks: 20, spacingMs: 13 })),
  };
  const more = await extendTemplateSet(curated, [{ ...whole, ranges: undefined }, namesake]);
  expect([sizes(more.set), more.set.clicks.length]).toEqual([[99], 139]);
  expect(more.warnings).toEqual([expect.stringMatching(/^a.wav: the set has its grooves already/)]);
  const marked = await extendTemplateSet(curated, [whole]);
  expect(marked.set.clicks).toHaveLength(239);
});

test("a set with a few of every shape does not fit as well as one with the recording's mix", async () => {
  const mostly = (common, rare) => [...Array(9).fill(common), rare];
  const sets = [
    { id: 1, set: await learn(...mostly(ring, doublet)) },
    { id: 2, set: await learn(...mostly(doublet, ring)) },
    { id: 3, set: { ...base, templates: [], clicks: [] } },
  ];
  const fits = await fitSets(sourceOf(groove({ clicks: 150, shapes: mostly(doublet, ring) })), sets);
  expect(fits.map(({ id }) => id)).toEqual([2, 1, 3]);
  expect(fits[1].explained).toBeGreaterThan(0.9);
  expect(fits[0].fit).toBeGreaterThan(0.9);
  expect(fits[1].fit).toBeLessThan(0.4);
  expect(fits[2].fit).toBe(0);
});

test("the set of a recording's own clicks fits best, by its grooves or by its music", async () => {
  const sets = [
    { id: 1, set: await learn(doublet) },
    { id: 2, set: await learn(ring) },
  ];
  for (const [shape, id] of [
    [doublet, 1],
    [ring, 2],
  ]) {
    for (const samples of [groove({ clicks: 150, shapes: [shape] }), clickyMusic(shape, 1.5)]) {
      const [best, other] = await fitSets(sourceOf(samples), sets);
      expect(best.id).toBe(id);
      expect(best.explained).toBeGreaterThan(0.8);
      expect(other.explained).toBeLessThan(0.2);
      expect(best.fit - other.fit).toBeGreaterThan(0.5);
    }
  }
  expect(await fitSets(sourceOf(chord(1)), sets)).toEqual([]);
});

test("held-out clicks have no part in the templates that are tested", () => {
  const { training, heldOut } = holdOut(base);
  expect(heldOut.length + training.clicks.length).toBe(60);
  const spoilt = base.clicks.map((click) =>
    heldOut.includes(click) ? { ...click, samples: click.samples.toReversed() } : click,
  );
  expect(heldOut).toHaveLength(20);
  expect(holdOut({ ...base, clicks: spoilt }).training).toEqual(training);
  expect(training.templates[0].samples).not.toEqual(base.templates[0].samples);
});

test("a trial counts the clicks that it held out, and those that its audio had room for", async () => {
  const { set } = await learnTemplateSet([side("a.wav", [doublet], 900)]);
  const { heldOut, added } = await tryTemplateSet(set, "template");
  expect(heldOut).toBe(300);
  // Six seconds, at about 40 a second.
  expect(added).toBeGreaterThan(200);
  expect(added).toBeLessThan(280);
});

test("a trial grades the damage, then the restoration with no set and with more and more templates", async () => {
  const trial = await tryTemplateSet(base, "template");
  expect(trial).toMatchObject({ heldOut: 20, added: 20 });
  expect(trial.growth.map(({ templates }) => templates)).toEqual([1, 2]);
  expect(trial.growth[1].grade).toBeGreaterThan(trial.unrestored + 1);
  expect(trial.growth[1].grade).not.toBe(trial.without);
  await expect(tryTemplateSet({ ...base, templates: [] }, "auto")).rejects.toThrow("no enabled template");
  await expect(tryTemplateSet(base, "auto", sourceOf(new Float64Array(RATE)))).rejects.toThrow("silent");
});

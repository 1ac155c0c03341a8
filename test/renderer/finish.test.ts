import { expect, test } from "vitest";
import { gainDbOf } from "../../renderer/editor/finish/draw-curve.ts";
import { isOn, setting, switching, trimming } from "../../renderer/editor/finish/finish-edits.ts";
import { usualRpmOf } from "../../renderer/finish/steps.ts";
import { BYPASS_NAMES, NO_FINISH } from "../../shared/contract/finish.ts";
import { responseOf } from "../../shared/engine/finish/steps.ts";

const after = (...edits) => edits.reduce((finish, edit) => edit(finish), NO_FINISH);

test("the curve that is drawn is the one that the engine applies", () => {
  const settings = { "undo-curve": "riaa", speed: "78/45", curve: "bass:250,treble:6000", rumble: "40" };
  for (const hertz of [20, 300, 5000, 20_000])
    expect(gainDbOf(settings)(hertz)).toBeCloseTo(
      20 * Math.log10(Math.hypot(...responseOf(settings)(hertz))),
      9,
    );
});

test.each(BYPASS_NAMES)("%s is set by a tick, and keeps its value while it is bypassed", (step) => {
  const ticked = after(switching(step, true));
  const bypassed = switching(step, false)(ticked);
  expect([isOn(ticked, step), isOn(bypassed, step)]).toEqual([true, false]);
  expect(bypassed.settings).toEqual(ticked.settings);
  expect(setting(ticked.settings)(bypassed)).toEqual(ticked);
});

test("a track's trim is changed a field at a time, and goes with its last field", () => {
  const own = [trimming([{ trackId: 3, start: 10 }]), trimming([{ trackId: 3, fadeOut: 0 }])];
  expect(after(...own).trims).toEqual([{ trackId: 3, start: 10, fadeOut: 0 }]);
  expect(after(...own, trimming([{ trackId: 3, start: undefined, fadeOut: undefined }])).trims).toEqual([]);
});

test("a source's speed gives the turntable's", () => {
  expect(["78 rpm", "33⅓ rpm", "80", "76,6", "fast", undefined].map(usualRpmOf)).toEqual([
    78.26,
    33.33,
    80,
    76.6,
    undefined,
    undefined,
  ]);
});

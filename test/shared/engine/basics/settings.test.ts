import { expect, test } from "vitest";
import { resolveSettings } from "../../../../shared/engine/basics/settings.ts";

const method = {
  name: "example",
  parameters: {
    repairOrder: { kind: "number", min: 4, max: 512, integer: true, default: 256 },
    memory: { kind: "number", unit: "ms", min: 0, max: 9, default: 4 },
    repair: { kind: "choice", choices: ["interpolate", "compensate"], default: "interpolate" },
    gate: { kind: "switch", default: false },
  },
};

test("settings start from the defaults, and accept what people type", () => {
  expect(resolveSettings(method, { "repair-order": " 32", GATE: "On", repair: "Compensate" })).toEqual({
    repairOrder: 32,
    memory: 4,
    repair: "compensate",
    gate: true,
  });
});

test.each([
  [{ repairOrder: "3" }, 'repairOrder must be a whole number from 4 to 512, not "3".'],
  [{ repairOrder: 32.5 }, 'not "32.5"'],
  [{ memory: "" }, 'memory must be a number from 0 to 9 ms, not "".'],
  [{ memory: "NaN" }, 'not "NaN"'],
  [{ gate: "maybe" }, "gate must be on or off"],
  [{ repair: "x" }, "repair must be interpolate or compensate"],
  [{ constructor: 1 }, 'example has no setting "constructor". It has: repairOrder, memory, repair, gate.'],
])("%j is refused in words", (given, message) => {
  expect(() => resolveSettings(method, given)).toThrow(message);
});

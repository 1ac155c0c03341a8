/** An alarm file with every field of version 2. */
const by = { person: "Ada", at: "2026-03-01T09:30:00.000Z", software: "1.1.0" };
const alarm = { channel: 0, score: 9, origin: "method", state: "active" };

export const EDITED_ALARM_FILE = JSON.stringify({
  ...{ format: "runout-alarms", version: 2, software: "Runout 1.1.0", exportedWith: "Runout 1.1.0" },
  made: { detected: true, person: by.person, at: by.at },
  master: { name: "a.wav", sha256: "0".repeat(64), sampleRate: 48_000, channels: 2, frames: 9000 },
  recipe: { method: "kalman", revision: 1, settings: {}, study: null },
  otherRecipes: [{ software: "Runout 1.1.0", method: "lsar", revision: 1, settings: {}, study: null }],
  rescans: [{ channel: 0, start: 1000, end: 2000, recipe: 1, by }],
  protections: [{ channel: 0, start: 3000, end: 4000, by }],
  alarms: [
    { ...alarm, start: 1100, end: 1120, recipe: 1 },
    { ...alarm, start: 3100, end: 3120, state: "disabled", protected: true },
    { ...alarm, start: 5000, end: 5020, origin: "person", edited: true, placedBy: [by] },
  ],
  corrections: [{ channel: 0, start: 1105, over: "0badf00d", values: [1, 0, -1] }],
  deleted: [{ ...alarm, start: 6000, end: 6020, state: "disabled", switchedBy: by }],
});

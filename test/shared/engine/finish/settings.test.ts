import fc from "fast-check";
import { expect, test } from "vitest";
import { CURVES } from "../../../../shared/contract/curves.ts";
import {
  activeFinish,
  checkFinishFits,
  curveOf,
  FINISH_PARAMETERS,
  hasFinish,
  laidOver,
  parseFinishAndOutput,
  parseFinishSettings,
  portable,
  speedOf,
} from "../../../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../../../shared/errors.ts";

test.each([
  ["80/78.26", 80 / 78.26],
  ["80 rpm / 78,26 RPM", 80 / 78.26],
  ["1.02", 1.02],
  ["+2%", 1.02],
  ["2 %", 1.02],
  ["102%", 1.02],
  ["−3%", 0.97],
  ["-1200 cents", 0.5],
  ["100c", 2 ** (1 / 12)],
])("speed=%s is %f", (speed, expected) => {
  expect(speedOf(parseFinishSettings({ speed }))).toBeCloseTo(expected, 12);
});

test("names and values are read as people type them, and come back in the order of the steps", () => {
  const given = {
    Bits: "16 bit",
    rate: "44.1k",
    loudness: "-18 LUFS",
    fadeOut: "500ms",
    trim: "0:02,5 - 1:30",
  };
  const more = {
    hum: "50 Hz",
    curve: "Decca ffrr 78",
    undo_curve: "treble=3.18kHz; bass: 353",
    channels: "Best",
  };
  const { settings, output } = parseFinishAndOutput({ ...given, ...more });
  expect(output).toEqual({ rate: 44_100, bits: 16 });
  expect(Object.entries(settings)).toEqual([
    ["channels", "best"],
    ["undo-curve", "bass:353,treble:3180"],
    ["curve", "decca-ffrr-78"],
    ["hum", "50"],
    ["trim", "2.5-90"],
    ["fade-out", "0.5"],
    ["loudness", "-18"],
  ]);
});

test("each curve is found by its name and by its title", () => {
  for (const { name, title, ...corners } of CURVES) {
    expect(parseFinishSettings({ curve: title })).toEqual({ curve: name });
    expect(curveOf(name)).toEqual(corners);
  }
});

test.each([
  [{ hiss: "90" }, 'hiss must be a number from 0 to 40 dB, not "90".'],
  [{ rumble: "" }, "from 5 to 300 Hz"],
  [{ loudness: "23" }, "from -60 to -5 LUFS"],
  [{ speed: "78" }, "from 0.2 to 5"],
  [{ speed: "+2" }, "written as 1.02, 80/78.26, +2%"],
  [{ speed: "80/0" }, "from 0.2 to 5"],
  [{ curve: "shelf:50" }, "riaa, acoustic"],
  [{ curve: "bass:250,bass:300" }, "from 10 to 20000 Hz"],
  [{ noise: "5-2" }, "FROM-TO"],
  [{ rate: "44100.5" }, "a whole number from 8000 to 384000 Hz"],
  [{ bits: "12" }, "8, 16, 24 or 32"],
  [{ hiss: "1 constructor" }, "from 0 to 40"],
  [{ reverb: "1" }, 'no setting "reverb". It has: channels'],
])("%j is refused with its range", (given, message) => {
  expect(() => parseFinishAndOutput(given)).toThrow(message);
});

test("any text is refused as a usage error, or is spelled so that it reads back the same", () => {
  const words = [
    "",
    "-",
    "+",
    "/",
    ":",
    ",",
    ".",
    " ",
    "e",
    "%",
    "0",
    "1",
    "5",
    "50",
    "c",
    "s",
    "k",
    "bass:",
    "auto",
  ];
  const text = fc.oneof(
    fc.string(),
    fc.array(fc.constantFrom(...words), { maxLength: 7 }).map((parts) => parts.join("")),
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(FINISH_PARAMETERS)), text, (name, value) => {
      let first;
      try {
        first = parseFinishAndOutput({ [name]: value });
      } catch (error) {
        return error instanceof RunoutError && error.kind === "usage";
      }
      accepted++;
      expect(parseFinishAndOutput({ ...first.settings, ...first.output })).toEqual(first);
    }),
    { seed: 14, numRuns: 8000 },
  );
  expect(accepted).toBeGreaterThan(50);
});

test("off removes a setting, and a stored finish has no rate", () => {
  expect(laidOver({ hum: "auto", hiss: "6" }, { hum: "off", hiss: 8 })).toEqual({ hiss: "8" });
  expect(() => laidOver({}, { rate: 44_100 })).toThrow("Choose it when you export");
});

test("what is bypassed or idle is not active, and takes its companions with it", () => {
  const settings = {
    speed: "78/78",
    hiss: "9",
    noise: "0-1",
    "fade-in": "1",
    loudness: "-20",
    gain: "track",
  };
  const trims = [{ trackId: 1, start: 5, fadeOut: 1 }];
  expect(activeFinish({ settings, bypassed: ["hiss", "fade", "loudness"], trims })).toEqual({
    settings: {},
    bypassed: [],
    trims: [{ trackId: 1, start: 5 }],
  });
  expect(hasFinish({ settings, bypassed: ["hiss", "fade", "loudness", "trim"], trims })).toBe(false);
});

test("times do not travel to another recording", () => {
  expect(portable({ hiss: "9", noise: "0-1", trim: "3-170" })).toEqual({ hiss: "9" });
  expect(portable({ noise: "source", trim: "auto" })).toEqual({ noise: "source", trim: "auto" });
});

test.each([
  [{ channels: "vertical" }, "a.wav: channels=vertical is the difference of two channels"],
  [{ hiss: "6", noise: "9.9-20" }, "must cover at least 0.2 s of it, and it is 0:10.0 long"],
  [{ trim: "5" }, "would leave nothing"],
  [{ trim: "11-" }, "would leave nothing"],
])("%j does not fit ten seconds of mono", (settings, message) => {
  expect(() => checkFinishFits("a.wav", settings, { channels: 1, frames: 80_000, sampleRate: 8000 })).toThrow(
    message,
  );
});

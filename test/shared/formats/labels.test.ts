import fc from "fast-check";
import { expect, test } from "vitest";
import { DAMAGE_KINDS } from "../../../shared/contract/alarm.ts";
import { joinSpans } from "../../../shared/engine/basics/spans.ts";
import { alarmsFromLabels, formatAlarmLabel } from "../../../shared/formats/alarm-labels.ts";
import { parseLabels } from "../../../shared/formats/labels.ts";
import { decodeText } from "../../../shared/formats/text.ts";
import { personAlarm } from "../../support/signals.ts";

const stereo = { sampleRate: 48_000, channels: 2, frames: 480_000 };
const alarmsOf = (text, audio = stereo) => alarmsFromLabels("l.txt", parseLabels("l.txt", text), audio);

test("labels name the same samples and channels after a round trip, at any rate", () => {
  const rate = fc.constantFrom(5298.25, 44_100, 96_000, 384_000);
  const cases = [
    rate,
    fc.integer({ min: 1, max: 8 }),
    fc.nat(7),
    fc.nat(2 ** 31),
    fc.integer({ min: 1, max: 500 }),
    fc.constantFrom(undefined, ...DAMAGE_KINDS),
  ];
  const property = fc.property(...cases, (sampleRate, channels, channel, start, length, kind) => {
    const audio = { sampleRate, channels, frames: 2 ** 32 };
    const alarm = { ...personAlarm(channel % channels, start, start + length), kind };
    expect(alarmsOf(formatAlarmLabel(alarm, audio), audio).alarms).toEqual([alarm]);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

const plain = "1.5\t1.75\tCafé – “pop”\n";
const utf16 = Buffer.from(`\uFEFF${plain}`, "utf16le");

test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${plain}`)],
  ["UTF-16", utf16],
  ["big-endian UTF-16", Buffer.from(utf16).swap16()],
  ["UTF-16 with no mark", utf16.subarray(2)],
  ["Windows-1252", Buffer.from("1.5\t1.75\tCaf\xe9 \x96 \x93pop\x94\r\n", "latin1")],
  ["a stray byte in UTF-8", Buffer.concat([Buffer.from("# caf\xe9\n", "latin1"), Buffer.from(plain)])],
  ["decimal commas", Buffer.from(plain.replaceAll(".", ","))],
  ["old Mac line ends and a frequency line", Buffer.from(`\r${plain.trim()}\r\\\t100\t2000\r`)],
  ["spaces", Buffer.from(plain.replaceAll("\t", "  "))],
  [
    "a spreadsheet's heading, quotes and empty rows",
    Buffer.from('Start,End,Label\n"1.5","1.75","Café – “pop”"\n,,\n'),
  ],
  ["clock times", Buffer.from("00:00:01.500\t0:01.75\tCafé – “pop”")],
  ["clock times and decimal commas", Buffer.from("0:01,5;0:00:01,75;Café – “pop”")],
  ["clock times between commas", Buffer.from("0:01.5,0:01.75,Café – “pop”")],
  ["semicolons", Buffer.from("1,5;1,75;Café – “pop”")],
])("a label file with %s reads the same", (_, bytes) => {
  expect(parseLabels("l.txt", decodeText(bytes).text)).toMatchObject([
    { from: 1.5, to: 1.75, text: "Café – “pop”" },
  ]);
});

test.each([
  ["click L", [0]],
  ["right", [1]],
  ["tick (left channel)", [0]],
  ["Channel 2", [1]],
  ["", [0, 1]],
  ["L R", [0, 1]],
  ["pop right after the chord", [0, 1]],
])('the text "%s" means channels %j', (text, channels) => {
  expect(alarmsOf(`1\t1.001\t${text}`).alarms.map((alarm) => alarm.channel)).toEqual(channels);
});

test.each([
  ["1\t1.005\tclick", [undefined]],
  ["1\t1.005\ttick before the gap", [undefined]],
  ["1\t1.005\tcracks", [undefined]],
  ["1\t1.005\t2. Gap", ["gap"]],
  ["1\t1.09\tclick", [undefined]],
  ["1\t1.2\tclick", ["burst"]],
  ["1\t1.09\tscuff", ["burst"]],
  ["1\t2\t", ["burst"]],
  ["1\t1.3\tthump", ["thump"]],
  ["1\t1.25\tcrackle", ["crackle", "crackle", "crackle"]],
])("the label %j gives alarms of the kinds %j, which cover it", (text, kinds) => {
  const { alarms } = alarmsOf(`${text} L`);
  expect(alarms.map(({ kind }) => kind)).toEqual(kinds);
  expect(joinSpans(alarms)).toEqual([{ start: 48_000, end: Math.round(48_000 * text.split("\t")[1]) }]);
});

test("a point repairs one sample, and says so", () => {
  const { alarms, warnings } = alarmsOf("1\t1\tL");
  expect(alarms).toEqual([personAlarm(0, 48_000, 48_001)]);
  expect(warnings).toEqual([expect.stringContaining("one sample")]);
});

test.each([
  ["1\t1.001\nabc\t2\n", "l.txt: line 2 is not a label"],
  ["#REF!\t1", "line 1 is not a label"],
  ["1e999\t1e999", "line 1 is not a label"],
  ["2\t1", "line 1 ends before it starts"],
  ["-1\t1", "line 1 starts before the audio does"],
  ["11\t11.001", "the audio ends at 10.000 s"],
  ["1\t2.5", "spans 1500.0 ms, and a repair is at most 1000 ms"],
  ["1\t1.6\tgap\n1.6\t2.2\tgap", "together span 1200.0 ms. A gap is at most 1000 ms"],
  ["1\t1.6\n1.6\t2.2\tburst", "together span 1200.0 ms. A burst is at most 1000 ms"],
  ["0:61\t0:62", "line 1 is not a label"],
  ["1\t1.1\n1.1\t1.2", "the 2 labels from line 1 to line 2 touch, and together span 200.0 ms"],
  [
    "1.1\t1.15\tR\n5\t5.01\n1\t1.06\n1.05\t1.11\tR",
    "3 labels from line 3 to line 1 touch, and together span 150.0 ms",
  ],
  ["1\t1.001\tch3", "names channel 3, but the audio has channels 1 to 2"],
])("%j is refused with its line and cause", (text, message) => {
  expect(() => alarmsOf(text)).toThrow(message);
});

test("labels are joined only within a channel, and only where they touch", () => {
  expect(alarmsOf("1\t1.1\tL\n1.1\t1.2\tR\n1.11\t1.16\tL\n1.16\t1.21\tL").alarms).toHaveLength(4);
});

/** The editor on a long side, in Chromium against the real server. Headless Chromium draws without a GPU. */
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { launchChromium } from "../e2e/support/browser.ts";
import { drawn, goTo, tapLoudspeakers, viewOf } from "../e2e/support/editor.ts";
import { startServer } from "../e2e/support/server.ts";
import { measureFinishChanges } from "./support/finish-changes.ts";
import { makeLongLibrary } from "./support/long-library.ts";
import { checkClaim, checkTarget, fixed, printTable } from "./support/report.ts";

export const summary =
  "the editor on a 30-minute 96 kHz stereo side with 100,000 alarms (--keep FOLDER reuses it), then a finish (--finish alone)";

const ID = 1;
const EDITS = [{ key: "d" }, { key: "d" }, { key: "}" }, { key: "z", ctrlKey: true }];
const checkTime = (label, ms, atMost) => checkTarget(label, ms, { atMost, unit: "ms", digits: 1 });
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** In the page: scrolls a little each frame. A frame lasts from the wheel until every canvas holds its pixels. */
async function timeFrames(count) {
  const area = document.querySelector("[aria-label=Waveform]");
  const times = [];
  for (let frame = 0; frame < count; frame++) {
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    area.dispatchEvent(new WheelEvent("wheel", { deltaX: frame % 2 ? -9 : 9, cancelable: true }));
    await Promise.resolve();
    for (const canvas of document.querySelectorAll("canvas"))
      canvas.getContext("2d").getImageData(0, 0, 1, 1);
    times.push(performance.now() - began);
  }
  return times;
}

/** In the page: from a key that edits a playing loop until the new sound would leave the audio graph. */
function timeEdit(keystroke) {
  return new Promise((done) => {
    const { postMessage } = MessagePort.prototype;
    const began = performance.now();
    MessagePort.prototype.postMessage = function (command) {
      postMessage.call(this, command);
      if (command?.kind !== "load" || command.take !== "restored") return;
      MessagePort.prototype.postMessage = postMessage;
      done(performance.now() - began + 1000 * window.audioContext.baseLatency);
    };
    dispatchEvent(new KeyboardEvent("keydown", keystroke));
  });
}

/** In the page: from following a link until the waveform, the spectrogram and the alarms are all drawn. */
async function timeOpening(id) {
  const began = performance.now();
  location.hash = `#/editor?id=${id}`;
  while (!document.querySelector("[aria-label=Waveform][aria-busy=false]"))
    await new Promise(requestAnimationFrame);
  return performance.now() - began;
}

async function measureFrames(page) {
  const rows = [];
  // A whole side cannot scroll.
  await page.keyboard.press("+");
  for (let frames = Infinity; frames > 16;) {
    await sleep(200);
    await drawn(page);
    const { start, end } = await viewOf(page);
    frames = Math.round(end - start);
    const times = await page.evaluate(timeFrames, 16);
    rows.push({
      "frames shown": frames,
      "median ms": fixed(quantile(times, 0.5), 1),
      "worst ms": fixed(quantile(times, 1), 1),
    });
    for (let step = 0; step < 2; step++) await page.keyboard.press("+");
  }
  printTable(rows);
  checkTime("a frame at the slowest zoom (median)", Math.max(...rows.map((row) => +row["median ms"])), 16);
}

/** Disables, enables and lengthens the alarms of one click, in both channels, and undoes that. */
async function measureEdits(page, rounds) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    for (const keystroke of EDITS) {
      await sleep(400);
      times.push(await page.evaluate(timeEdit, keystroke));
    }
  }
  console.log(`        edits, in ms: ${times.map(Math.round).join(" ")}`);
  return times;
}

async function measureWhileRestoring(page, api) {
  await api.restoreRecordings({ ids: [ID] });
  for (let side = {}; !side.progress; await sleep(250)) {
    side = await api.getRecording({ id: ID });
    if (side.error) throw new Error(side.error);
  }
  const answers = [];
  for (let turn = 0; turn < 40; turn++) {
    const chunk = { id: ID, restorationId: 1, take: "restored", start: 40_000 * turn, frames: 32_768 };
    answers.push(await timed(() => api.getSamples(chunk)));
    await sleep(30);
  }
  const frames = await page.evaluate(timeFrames, 60);
  const edits = await measureEdits(page, 2);
  checkClaim("the queue ran throughout", (await api.getRecording({ id: ID })).status === "restoring");
  checkTime("meanwhile, audio arrives (95th percentile)", quantile(answers, 0.95), 100);
  checkTime("meanwhile, a frame (95th percentile)", quantile(frames, 0.95), 50);
  checkTime("meanwhile, an edit is audible (median)", quantile(edits, 0.5), 200);
  await api.cancelJobs({});
}

/** Runs `work` on the editor, opened in a fresh page of a fresh server. */
async function withEditor(browser, folder, work) {
  const server = await startServer(folder, join(folder, "library"));
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  try {
    page.setDefaultTimeout(600_000);
    await page.addInitScript(tapLoudspeakers);
    await page.goto(server.url);
    await page.getByRole("gridcell").first().waitFor();
    await sleep(500);
    await work({ page, api: server.api, openingMs: await page.evaluate(timeOpening, ID) });
  } finally {
    await page.close();
    await server.stop();
  }
}

async function measure({ page, api }, openings) {
  checkTarget("alarms", (await api.getRecording({ id: ID })).alarms, { atLeast: 100_000, digits: 0 });
  console.log(`        openings, in ms: ${openings.map(Math.round).join(" ")}`);
  checkTime("opens, once analysed (median)", quantile(openings, 0.5), 1000);
  await goTo(page, 600);
  await measureFrames(page);
  await page.keyboard.press("n");
  for (const key of "zl") await page.keyboard.press(key);
  await sleep(1000);
  console.log(`        editing: ${await page.getByText(/^Samples \d+ to/).innerText()}`);
  const edits = await measureEdits(page, 5);
  ["disabling", "enabling", "lengthening", "undoing"].forEach((name, kind) => {
    const times = edits.filter((_, turn) => turn % EDITS.length === kind);
    checkTime(`${name} is audible (median)`, quantile(times, 0.5), 100);
  });
  await measureWhileRestoring(page, api);
  // The peaks are saved a moment after the last edit, and --keep will want them.
  await sleep(2000);
}

async function measureLongSide(browser, folder) {
  mkdirSync(folder, { recursive: true });
  if (!existsSync(join(folder, "library"))) await makeLongLibrary(folder, 30);
  await withEditor(browser, folder, async ({ page, openingMs }) => {
    console.log(`        analysed in ${fixed(openingMs / 1000, 1)} s`);
    // The whole side's spectrogram is the last part of the analysis, and follows the peaks.
    await sleep(2000);
    await drawn(page);
  });
  const openings = [];
  while (openings.length < 4) await withEditor(browser, folder, ({ openingMs }) => openings.push(openingMs));
  await withEditor(browser, folder, ({ openingMs, ...editor }) => measure(editor, [...openings, openingMs]));
}

export async function run(args) {
  const { values } = parseArgs({ args, options: { keep: { type: "string" }, finish: { type: "boolean" } } });
  const scratch = mkdtempSync(join(tmpdir(), "runout-bench-"));
  const browser = await launchChromium();
  try {
    if (!values.finish) await measureLongSide(browser, values.keep ?? join(scratch, "long"));
    await measureFinishChanges(browser, scratch);
  } finally {
    await browser.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The editor on a long side, in Chromium against the real server. Headless Chromium draws without a GPU. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { launchChromium } from "../e2e/support/browser.ts";
import { clickyClip, drawn, goTo, tapLoudspeakers, viewOf } from "../e2e/support/editor.ts";
import { startServer } from "../e2e/support/server.ts";
import { writeMaster } from "../support/write-master.ts";
import { checkTarget, fixed, printTable } from "./support/report.ts";

export const summary = "the editor on a 30-minute 96 kHz stereo side with 100,000 alarms (--minutes N)";

const RATE = 96_000;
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

/** In the page: from the key that disables or enables a loop's repairs until the deck is handed the new sound. */
function timeEdit() {
  return new Promise((done) => {
    const { postMessage } = MessagePort.prototype;
    const began = performance.now();
    MessagePort.prototype.postMessage = function (command) {
      postMessage.call(this, command);
      if (command?.kind !== "load" || command.take !== "restored") return;
      MessagePort.prototype.postMessage = postMessage;
      done(performance.now() - began + 1000 * window.audioContext.baseLatency);
    };
    dispatchEvent(new KeyboardEvent("keydown", { key: "d" }));
  });
}

async function measureWhileRestoring(page, api, id) {
  const answers = [];
  const frames = [];
  await page.keyboard.press("+");
  await api.restoreRecordings({ ids: [id], treatment: { method: "open-loop" } });
  for (let turn = 0; ; turn++) {
    const { restorationId, status, error } = await api.getRecording({ id });
    if (status === "failed") throw new Error(error);
    if (restorationId) break;
    answers.push(
      await timed(() => api.getSamples({ id, take: "original", start: 9000 * turn, frames: 32_768 })),
    );
    if (turn % 10 === 0) frames.push(...(await page.evaluate(timeFrames, 6)));
    await sleep(100);
  }
  checkTarget("while the queue runs, audio arrives (95th percentile)", quantile(answers, 0.95), {
    atMost: 100,
    unit: "ms",
    digits: 0,
  });
  checkTarget("while the queue runs, a frame (95th percentile)", quantile(frames, 0.95), {
    atMost: 50,
    unit: "ms",
    digits: 0,
  });
}

async function measureFrames(page) {
  const rows = [];
  await page.keyboard.press("+");
  for (let frames = Infinity; frames > 16;) {
    await sleep(250);
    await drawn(page);
    const { start, end } = await viewOf(page);
    frames = Math.round(end - start);
    const times = await page.evaluate(timeFrames, 20);
    rows.push({
      "frames shown": frames,
      "median ms": fixed(quantile(times, 0.5), 1),
      "worst ms": fixed(quantile(times, 1), 1),
    });
    for (let step = 0; step < 2; step++) await page.keyboard.press("+");
  }
  printTable(rows);
  checkTarget("a frame at the slowest zoom (median)", Math.max(...rows.map((row) => +row["median ms"])), {
    atMost: 16,
    unit: "ms",
    digits: 1,
  });
}

async function measureEdits(page) {
  await goTo(page, 20.01, 20.06);
  await page.keyboard.press("l");
  const times = [];
  for (let edit = 0; edit < 9; edit++) {
    await sleep(400);
    times.push(await page.evaluate(timeEdit));
  }
  console.log(`        edits, in ms: ${times.map(Math.round).join(" ")}`);
  checkTarget("an edit is audible (median)", quantile(times, 0.5), { atMost: 100, unit: "ms", digits: 0 });
}

export async function run(args) {
  const { values } = parseArgs({ args, options: { minutes: { type: "string", default: "30" } } });
  const folder = mkdtempSync(join(tmpdir(), "runout-bench-"));
  const browser = await launchChromium();
  let server;
  async function open(id) {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    page.setDefaultTimeout(600_000);
    await page.addInitScript(tapLoudspeakers);
    await page.goto(server.url);
    await page.locator("main h1").waitFor();
    await sleep(500);
    const took = await page.evaluate(async (id) => {
      const began = performance.now();
      location.hash = `#/editor?id=${id}`;
      while (!document.querySelector("[aria-label=Waveform][aria-busy=false]"))
        await new Promise(requestAnimationFrame);
      return performance.now() - began;
    }, id);
    return { page, took };
  }
  try {
    const clip = clickyClip({ sampleRate: RATE, seconds: 10, channels: 2, spacing: 3428 });
    const path = await writeMaster(join(folder, "side.wav"), clip, Math.round(6 * Number(values.minutes)));
    server = await startServer(folder, join(folder, "library"));
    const [{ id }] = (await server.api.addRecordings({ paths: [path] })).added;
    const first = await open(id);
    console.log(`        first analysis: ${fixed(first.took / 1000, 1)} s`);
    await measureWhileRestoring(first.page, server.api, id);
    await first.page.close();
    await (await open(id)).page.close();
    while ((await server.api.getQueue()).progress !== null) await sleep(500);

    await server.stop();
    server = await startServer(folder, join(folder, "library"));
    checkTarget("alarms", (await server.api.getRecording({ id })).alarms, { atLeast: 100_000, digits: 0 });
    const { page, took } = await open(id);
    checkTarget("opens in a fresh process, once analysed", took, { atMost: 1000, unit: "ms", digits: 0 });
    await goTo(page, 15);
    await measureFrames(page);
    await measureEdits(page);
  } finally {
    await browser.close();
    await server?.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** How soon a change in the Finish tab is heard, on a playing side with every step on. */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { STEP_NAMES } from "../../../shared/contract/finish.ts";
import { DEMO_FINISH, makeDemo78 } from "../../../shared/engine/demo-78.ts";
import { drawn, goTo, tapLoudspeakers } from "../../e2e/support/editor.ts";
import { startServer } from "../../e2e/support/server.ts";
import { writeMaster } from "../../support/write-master.ts";
import { checkClaim, checkTarget } from "./report.ts";

const ROUNDS = 6;
/** Each control, and the values that it takes in turn. With none, it is a step's switch. */
const CHANGES = {
  Channels: ["lateral", "best"],
  Curve: ["bsi-78", "hmv"],
  Speed: ["+1%", "+2%"],
  "Hum on": [],
  "Hiss (dB)": ["6", "12"],
};

/** An init script. `window.deck` is the port of the audio thread. */
function tapDeck() {
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...given) {
      super(...given);
      window.deck = this.port;
    }
  };
}

/** In the page: from working a control until the audio thread reports another take, and that has left the graph. */
async function timeChange([label, value]) {
  const report = () =>
    new Promise((done) => window.deck.addEventListener("message", ({ data }) => done(data), { once: true }));
  const control = document.querySelector(`:is(input, select)[aria-label="${label}"]`);
  const before = await report();
  const began = performance.now();
  if (value === undefined) control.click();
  else {
    control.value = value;
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
    control.dispatchEvent(new Event("blur"));
  }
  for (let now = before; now.take === before.take || !now.take;) now = await report();
  return performance.now() - began + 1000 * window.audioContext.baseLatency;
}

async function openFinishedSide(page, { api, url }, folder) {
  const paths = [await writeMaster(join(folder, "78.wav"), await makeDemo78({ musicSeconds: 172 }))];
  const [{ id }] = (await api.addRecordings({ paths })).added;
  await api.restoreRecordings({ ids: [id] });
  for (let side = {}; side.status !== "restored"; await sleep(250)) {
    side = await api.getRecording({ id });
    if (side.error) throw new Error(side.error);
  }
  await api.setFinish({ id, settings: { ...DEMO_FINISH, "undo-curve": "westrex" } });
  for (const script of [tapLoudspeakers, tapDeck]) await page.addInitScript(script);
  await page.goto(url);
  await page.evaluate((id) => (location.hash = `#/editor?id=${id}&tab=finish`), id);
  await drawn(page);
  await page.getByText("Surveying the side").waitFor({ state: "detached" });
  await page.getByText(/ LUFS, range/).waitFor();
  const { steps } = await api.getFinishOutline({ id });
  checkClaim("every step of the finish is on", steps.length === STEP_NAMES.length);
}

export async function measureFinishChanges(browser, folder) {
  const server = await startServer(folder, join(folder, "library"));
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  try {
    page.setDefaultTimeout(600_000);
    await openFinishedSide(page, server, folder);
    await goTo(page, 10);
    await page.keyboard.press("Space");
    await sleep(2000);
    for (const [label, values] of Object.entries(CHANGES)) {
      const times = [];
      for (let round = 0; round < ROUNDS; round++) {
        // The shorter pause meets the player fetching ahead, and the longer the side's loudness being measured.
        await sleep(round < ROUNDS / 2 ? 700 : 1700);
        times.push(await page.evaluate(timeChange, [label, values[round % 2]]));
      }
      console.log(`        ${label}, in ms: ${times.map(Math.round).join(" ")}`);
      const median = times.toSorted((a, b) => a - b)[ROUNDS / 2];
      checkTarget(`a change of the finish is audible: ${label} (median)`, median, {
        atMost: 200,
        unit: "ms",
        digits: 1,
      });
    }
  } finally {
    await page.close();
    await server.stop();
  }
}

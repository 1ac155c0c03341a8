import { join } from "node:path";
import { writeMaster } from "../../support/write-master.ts";
import { eventually } from "./app.ts";
import { clickyClip, drawn } from "./editor.ts";

export const RATE = 16_000;

/** Six restored seconds of stereo, with a click in both channels at half past each. */
export async function openRestoredSide(app, screen) {
  const { api, page } = app;
  const clip = clickyClip({ sampleRate: RATE, seconds: 6, channels: 2, spacing: RATE });
  const paths = [await writeMaster(join(app.folder, "side A.wav"), clip)];
  const [{ id }] = (await api.addRecordings({ paths })).added;
  await api.restoreRecordings({ ids: [id], treatment: { method: "kalman" } });
  const restorationId = async () => (await api.getRecording({ id })).restorationId;
  await eventually(restorationId).not.toBeNull();
  await app.go(`#/${screen}?id=${id}`);
  await drawn(page);
  await page.getByText(screen === "review" ? /^(1 of \d+$|No spots)/ : /\d+ active alarms/).waitFor();
  const alarms = async () => (await api.listAlarms({ id: await restorationId(), limit: 1000 })).items;
  const disabled = async () => (await alarms()).filter(({ state }) => state === "disabled");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  return { app, api, page, id, alarms, disabled, press };
}

/** Holds back the requests to `path` while `work` runs, as a busy library would. */
export async function whileHeld(page, path, work) {
  const held = Promise.withResolvers();
  await page.route(`**/api/**/${path}`, (route) => held.promise.then(() => route.continue()));
  await work();
  held.resolve();
}

import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEMO_HUM_HERTZ, makeDemo78 } from "../../shared/engine/demo-78.ts";
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { writeMaster } from "../support/write-master.ts";
import { eventually, typePath, useApp } from "./support/app.ts";
import { clickyClip, drawn, goTo, tapLoudspeakers } from "./support/editor.ts";
import { findCollisions } from "./support/layout.ts";
import { button, dialog, rows, runCommand, shows, submit, titles } from "./support/library.ts";
import { openRestoredSide, RATE, whileHeld } from "./support/restored-side.ts";

const openApp = useApp();
const step = (page, name) => page.getByRole("group", { name, exact: true });
const pressed = (page, name) => page.getByRole("button", { name, exact: true, pressed: true }).waitFor();

async function enter(page, label, text) {
  await page.getByRole("textbox", { name: label, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** The mean level that ffmpeg finds after these filters, in dB. */
function levelOf(path, filters) {
  const args = ["-i", path, "-af", `${filters},astats=measure_perchannel=none`, "-f", "null", "-"];
  return Number(spawnSync("ffmpeg", args, { encoding: "utf8" }).stderr.match(/RMS level dB: (\S+)/)[1]);
}

test("a flat two-wall side with hum, hiss and crackle becomes an approved MP3 and BWF in a valid bag", async () => {
  const app = await openApp();
  const { page, api, folder } = app;
  const clip = await makeDemo78({ musicSeconds: 3 });
  clip.channels = clip.channels.map((wall) => wall.slice(0, 8 * clip.sampleRate));
  const random = seededRandom(14);
  for (const wall of clip.channels)
    for (let t = 0; t < wall.length; t += Math.ceil(3000 * random.uniform()))
      wall[t] += 0.03 * random.normal();
  await page.keyboard.press("Control+o");
  await typePath(page, await writeMaster(join(folder, "side.wav"), clip));
  await rows(page).click();
  await page.keyboard.press("F2");
  await page.locator("aside input:focus").waitFor();
  await page.keyboard.type("Träumerei");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Cortot\n");
  await shows(rows(page), "Cortot");
  await page.keyboard.press("Shift+R");
  await dialog(page)
    .getByLabel("Preset", { exact: true })
    .selectOption({ label: "Shellac, finished (shipped)" });
  await submit(page, "Restore");
  await page.getByRole("link", { name: "Finish", exact: true }).click();

  await shows(step(page, "Hum"), /Removed at 50\.\d+ Hz/);
  await shows(step(page, "Hiss"), "learned from the silent grooves");
  await page.getByRole("combobox", { name: "Curve", exact: true }).selectOption("hmv");
  await button(page, "More of speed").click();
  await enter(page, "Recorded at (rpm)", "80");
  await enter(page, "Hiss (dB)", "12");
  await button(page, "More of trim").click();
  await enter(page, "Keep the side from", "0.5");
  await shows(step(page, "Loudness"), /-\d+\.\d LUFS/);
  await app.screenshot("finish");
  await app.expectAccessible();
  await page.setViewportSize({ width: 1024, height: 700 });
  await eventually(() => page.evaluate(findCollisions)).toEqual([]);

  await button(page, "Review").click();
  await pressed(page, "Finished");
  await shows(page.getByRole("region", { name: "Finish" }), "Curve HMV");
  await eventually(() => page.evaluate(findCollisions)).toEqual([]);
  await page.keyboard.press("a");
  await submit(page, "Approve");
  await shows(page, "Nothing to review");

  await app.go("#/recordings?select=1");
  await button(page, "Export").click();
  await dialog(page).getByLabel("To the folder", { exact: true }).fill(join(folder, "out"));
  await button(page, "BWF and MP3").click();
  await dialog(page).getByLabel("BagIt").check();
  await button(dialog(page), "Export").click();
  await shows(page, "Exported 1 recording");

  const bag = join(folder, "out", readdirSync(join(folder, "out"))[0]);
  const checked = execFileSync("sha512sum", ["-c", "manifest-sha512.txt"], { cwd: bag, encoding: "utf8" });
  execFileSync("sha512sum", ["-c", "tagmanifest-sha512.txt"], { cwd: bag });
  const payload = readdirSync(join(bag, "data"), { recursive: true, withFileTypes: true });
  expect(checked.match(/: OK$/gm)).toHaveLength(payload.filter((entry) => entry.isFile()).length);
  expect(checked).not.toContain("UNAPPROVED");
  const [bwf, mp3] = ["wav", "mp3"].map((kind) => join(bag, checked.match(`(.*\\.${kind}): OK`)[1]));
  const probe = (path) =>
    JSON.parse(
      execFileSync("ffprobe", ["-v", "error", "-show_format", "-show_streams", "-of", "json", path]),
    );
  const tags = { title: "Träumerei", artist: "Cortot" };
  expect(probe(mp3)).toMatchObject({ format: { tags }, streams: [{ codec_name: "mp3", channels: 1 }] });
  expect(probe(bwf)).toMatchObject({
    format: { tags: { ...tags, coding_history: expect.stringContaining("Runout") } },
    streams: [{ sample_rate: "96000", channels: 2 }],
  });

  // The lead-in of the finished copy, without its gain, against that of the flat one at the same speed.
  const [{ gainDb }] = (await api.getFinishLevels({ id: 1 })).tracks;
  const speed = 80 / 78.26;
  const flat = `pan=mono|c0=0.5*c0+0.5*c1,atrim=start=0.5,asetrate=${Math.round(96_000 * speed)},aresample=48000`;
  const fall = (band) =>
    levelOf(bwf, `${flat},${band},atrim=start_sample=48000:end_sample=144000`) -
    (levelOf(mp3, `aresample=48000,${band},atrim=start_sample=48000:end_sample=144000`) - gainDb);
  // The curve lifts the hum by 11 dB, and leaves the treble within 1 dB. The best of the walls gains 4 dB on their sum.
  const hum = `bandpass=f=${DEMO_HUM_HERTZ * speed}:t=h:w=2`;
  expect(fall(`${hum},${hum}`)).toBeGreaterThan(20);
  expect(fall("highpass=3000,lowpass=10000")).toBeGreaterThan(11);
});

test("a change is heard, undone and bypassed; a bad value loses nothing; and an approval covers the finish", async () => {
  const app = await openApp({ beforeLoad: (page) => page.addInitScript(tapLoudspeakers) });
  const { page, api, id, press } = await openRestoredSide(app, "editor");
  const stored = () => eventually(() => api.getFinish({ id }));
  const settings = () => eventually(async () => (await api.getFinish({ id })).settings);
  /** The strongest of the pitches that the two walls' tones can have in the left ear. */
  const heard = () =>
    eventually(() =>
      page.evaluate((rate) => {
        const samples = window.heard?.(0, 4000) ?? [];
        const sum = (wave, hertz) =>
          samples.reduce((total, x, n) => total + x * wave((2 * Math.PI * hertz * n) / rate), 0);
        return [220, 330, 275, 412.5].find(
          (hertz) => Math.hypot(sum(Math.sin, hertz), sum(Math.cos, hertz)) > 200,
        );
      }, RATE),
    );

  await goTo(page, 1, 5);
  await press("l", "7");
  await heard().toBe(220);
  await page.getByRole("combobox", { name: "Channels" }).selectOption("right");
  await heard().toBe(330);
  await enter(page, "Speed", "+25%");
  await heard().toBe(412.5);
  await press("2");
  await heard().toBe(275);
  await press("8");
  await page.getByLabel("Channels on").uncheck();
  await stored().toMatchObject({ settings: { channels: "right" }, bypassed: ["channels"] });
  await heard().toBe(275);
  await press("Control+z", "Control+z");
  await heard().toBe(330);
  await press("Space");

  await enter(page, "Rumble (Hz)", "900");
  await shows(step(page, "Rumble").getByRole("alert"), "from 5 to 300 Hz");
  await whileHeld(page, "finish", async () => {
    await enter(page, "Fade (s)", "1");
    await enter(page, "Loudness (LUFS)", "-23");
    await page.getByRole("slider", { name: "Hiss" }).focus();
    await press(...Array(6).fill("ArrowRight"));
    // Another window gets in first.
    await api.setFinish({ id, settings: { channels: "left" } });
  });
  await settings().toEqual({ channels: "left", hiss: "6", fade: "1", loudness: "-23" });
  await app.expectProblems(/409/);
  expect(await page.getByLabel("Rumble (Hz)").inputValue()).toBe("900");
  await shows(page.getByRole("note"), "quietest moments");
  await press("Shift+H");
  await pressed(page, "Hiss");
  await press("Control+z");
  await settings().toEqual({ channels: "left", fade: "1", loudness: "-23" });
  await pressed(page, "Finished");

  await api.reviewRecordings({ ids: [id], verdict: "approved", reviewer: "Ada" });
  await page.getByLabel("Fade on").uncheck();
  await button(page, "Review").click();
  await shows(page, "Reopened: its finish has changed.");
  await pressed(page, "Finished");
  await press("c");
  await pressed(page, "Original");
  await press("c");
  await pressed(page, "Finished");
  await press("Control+z");
  await shows(page.getByRole("navigation", { name: "Review queue" }), "Approved");
});

test("a finish goes from one side to a preset, a source and a selection, and the table finds it", async () => {
  const app = await openApp();
  const { page, api, folder } = app;
  await api.setQueuePaused({ paused: true });
  const { id: sourceId } = await api.createSource({ name: "78s" });
  for (const [name, channels, seconds] of [
    ["a", 2, 1],
    ["b", 2, 2],
    ["mono", 1, 1],
  ]) {
    const clip = clickyClip({ sampleRate: 8000, seconds, channels, spacing: 8000 });
    await api.addRecordings({ paths: [await writeMaster(join(folder, `${name}.wav`), clip)], sourceId });
  }
  await api.setFinish({ id: 1, settings: { channels: "vertical", rumble: 40, trim: "0.1-0.9" } });
  await app.go("#/editor?id=1");
  await drawn(page);
  await runCommand(page, "save the finish");
  await page.keyboard.type("Hill and dale\n");
  await shows(page, "Saved the finish");

  await app.go("#/recordings");
  await rows(page).first().click();
  for (const key of ["Control+a", "Shift+F"]) await page.keyboard.press(key);
  await page.getByLabel("Start from").selectOption({ label: "Preset: Hill and dale" });
  await page.getByLabel("Rumble on").uncheck();
  await enter(page, "Loudness (LUFS)", "3");
  await shows(dialog(page).getByRole("alert"), "from -60 to -5 LUFS");
  await enter(page, "Loudness (LUFS)", "-20");
  await shows(page, "Changed the finish of 2 recordings");
  await submit(page, "Done");
  expect((await api.getFinish({ id: 1 })).settings).toEqual({
    channels: "vertical",
    trim: "0.1-0.9",
    loudness: "-20",
  });
  expect((await api.getFinish({ id: 2 })).settings).toEqual({ channels: "vertical", loudness: "-20" });
  await page.keyboard.press("Shift+F");
  await page.getByLabel("Take a step out").selectOption({ label: "Loudness" });
  await submit(page, "Apply");
  expect((await api.getFinish({ id: 2 })).settings).toEqual({ channels: "vertical" });
  await page.getByRole("link", { name: "No finish" }).click();
  await eventually(() => titles(page)).toEqual(["mono"]);

  await app.go("#/sources");
  await page.getByRole("gridcell", { name: "78s" }).dblclick();
  await dialog(page).getByText("Default finish").click();
  await page.getByLabel("Hum on").check();
  await submit(page, "Save");
  expect(await api.listSources()).toMatchObject([{ finish: { hum: "auto" } }]);
});

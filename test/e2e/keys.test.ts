import { expect, test } from "vitest";
import { eventually, useApp } from "./support/app.ts";
import { goTo } from "./support/editor.ts";
import { openRestoredSide, RATE, whileHeld } from "./support/restored-side.ts";

const openApp = useApp();

const openSide = async (screen, options) => openRestoredSide(await openApp(options), screen);

test("keys typed before a late dialog opens go into it, and Ctrl+Enter signs a verdict", async () => {
  const { api, page, id, disabled, press } = await openSide("review");
  const slow = Promise.withResolvers();
  await page.route("**/api/recordings/*/tracks", (route) => slow.promise.then(() => route.continue()));
  await press("r");
  await page.keyboard.type("dead, a thudx");
  await press("Backspace");
  slow.resolve();
  await page.getByRole("dialog").waitFor();
  await page.keyboard.type(" at 0:04");
  expect(await page.getByLabel("Note").inputValue()).toBe("dead, a thud at 0:04");
  await press("Control+Enter");
  await page.getByText("Nothing to review").waitFor();
  expect(await api.listTracks({ id })).toMatchObject([
    { status: "rejected", review: { note: "dead, a thud at 0:04" } },
  ]);
  expect(await disabled()).toEqual([]);
});

test("D disables the chosen alarm alone", async () => {
  const { disabled, press } = await openSide("editor");
  await press("n", "d");
  await eventually(disabled).not.toEqual([]);
  expect(await disabled()).toHaveLength(1);
  await press("o", "d");
  await eventually(async () => (await disabled()).map(({ channel }) => channel).sort()).toEqual([0, 1]);
});

test("keys that outrun the editor act on what was chosen at each", async () => {
  const { page, disabled, press } = await openSide("editor");
  await whileHeld(page, "edits", () => press("n", "d", "n", "d", "n", "d", "n"));
  await eventually(disabled).toHaveLength(3);
});

test("keys that outrun a new alarm act on it, and it does not take back a later choice", async () => {
  const { page, alarms, disabled, press } = await openSide("editor");
  await goTo(page, 1.2, 1.202);
  await press("ArrowUp");
  await whileHeld(page, "edits", () => press("a", "}", "n", "d"));
  await eventually(disabled).toMatchObject([{ origin: "method" }]);
  expect((await alarms()).filter(({ origin }) => origin === "person")).toMatchObject([
    { start: 19_200, end: 19_233, state: "active" },
  ]);
  await page.getByText(/^Detector.* · disabled$/).waitFor();
});

test("A twice adds one alarm a channel, at the cursor or on a selection", async () => {
  const { app, page, alarms, press } = await openSide("editor");
  const added = async () => (await alarms()).filter(({ origin }) => origin === "person");
  for (const [count, ...times] of [
    [2, 1.2],
    [4, 2.2, 2.202],
  ]) {
    await goTo(page, ...times);
    await press("a", "a");
    await eventually(added).toHaveLength(count);
    await page.getByText("There is already an alarm here.").waitFor();
    await press("a");
    await page.getByText("2 alarms chosen").waitFor();
    await app.settled();
    expect(await added()).toHaveLength(count);
  }
});

test("Space plays after any button was clicked, but presses one that Tab reached", async () => {
  const { page, press } = await openSide("editor");
  const button = (name) => page.getByRole("button", { name, exact: true });
  async function expectSpaceToPlay() {
    await press("Space");
    await button("Pause").waitFor();
    await press("Space");
    await button("Play").waitFor();
  }
  await page.getByRole("tab", { name: "Tracks" }).click();
  await expectSpaceToPlay();
  await button("Go to track 1").click();
  await expectSpaceToPlay();
  await button("More").click();
  await press("Escape");
  await page.getByRole("menu").waitFor({ state: "detached" });
  await expectSpaceToPlay();
  await press("Tab", "Space");
  await page.getByRole("dialog", { name: "Restore the whole side" }).waitFor();
});

test("a track's start typed past a neighbour's is refused in words, and Escape drops a title", async () => {
  const { app, api, page, id, press } = await openSide("editor");
  const starts = [0, 2 * RATE, 4 * RATE];
  await api.setTracks({ id, tracks: starts.map((start) => ({ start, title: "Kept", artist: "" })) });
  await press("5");
  const start = page.getByLabel("Track 2 start");
  for (const typed of ["5", "0:04.000", "0"]) {
    await start.fill(typed);
    await press("Enter");
    await page.getByText("must start after track 1 (0:00.000) and before track 3 (0:04.000)").waitFor();
    await eventually(() => start.inputValue()).toBe("0:02.000");
    await page.getByRole("button", { name: "Dismiss" }).click();
  }
  await page.getByLabel("Track 2 title").fill("Dropped");
  await press("Escape");
  await app.settled();
  expect(await page.getByLabel("Track 2 title").inputValue()).toBe("Kept");
  expect(await api.listTracks({ id })).toMatchObject(starts.map((start) => ({ start, title: "Kept" })));
});

test("a failure to start the sound is told in plain words, and playing can be tried again", async () => {
  function failOnce() {
    const { resume } = AudioContext.prototype;
    AudioContext.prototype.resume = () => {
      AudioContext.prototype.resume = resume;
      return Promise.reject(new DOMException("Failed to start the audio device", "InvalidStateError"));
    };
  }
  const { page, press } = await openSide("editor", { beforeLoad: (page) => page.addInitScript(failOnce) });
  await press("Space");
  const notice = page.getByText(/^The sound could not be started\. Check that loudspeakers/);
  await notice.waitFor();
  await press("Space");
  await eventually(() => page.getByRole("timer").innerText()).not.toBe("0:00.000");
  expect(await notice.count()).toBe(0);
});

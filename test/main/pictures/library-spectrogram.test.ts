import { expect, test } from "vitest";
import { startBackend } from "../../support/backend.ts";

test("a kept tile of a far spectrogram follows edits and their undoing", async () => {
  const app = await startBackend();
  const id = await app.add("side.wav");
  await app.restore(id);
  const { restorationId } = await app.api.getRecording({ id });
  async function tile(take, choice) {
    const progress = async () => (await app.api.getAnalysis({ id, restorationId })).progress;
    await expect.poll(progress, { timeout: 60_000 }).toBe(1);
    return Buffer.from(
      await app.api.getSpectrogram({ id, restorationId, take, level: 15, index: 0, ...choice }),
    );
  }
  const [original, restored] = [await tile("original"), await tile("restored")];
  expect(restored.equals(original)).toBe(false);
  const current = async () =>
    Buffer.from(await app.api.getSpectrogram({ id, take: "restored", level: 15, index: 0 }));
  expect((await current()).equals(restored)).toBe(true);

  // Each choice is kept under its own name.
  const choices = [{ scale: "linear" }, { lowHz: 500 }, { highHz: 500 }, { windowMs: 1 }, { windowMs: 2000 }];
  const chosen = [];
  for (const choice of choices) chosen.push(await tile("restored", choice));
  expect(new Set([restored, ...chosen].map((bytes) => bytes.toString("hex"))).size).toBe(6);
  await expect(tile("restored", { lowHz: 60, highHz: 50 })).rejects.toThrow(
    "lowHz (60) must be below highHz (50)",
  );

  const ids = (await app.alarms(id)).map((alarm) => alarm.id);
  await app.api.editRecording({ id, edits: [{ action: "disable", ids }] });
  expect((await tile("restored")).equals(original)).toBe(true);
  expect((await current()).equals(original)).toBe(true);
  const [long, ofMaster] = [await tile("restored", choices[4]), await tile("original", choices[4])];
  expect([long.equals(ofMaster), long.equals(chosen[4])]).toEqual([true, false]);
  await app.api.undoEdit({ id });
  expect((await tile("restored")).equals(restored)).toBe(true);
});

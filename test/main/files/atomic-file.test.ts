import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { AtomicFile, writeFileAtomically } from "../../../main/files/atomic-file.ts";
import { readText } from "../../../main/files/read-text.ts";
import { scratchFolder } from "../../support/folders.ts";

test("a file has no name until it is committed, and leaves nothing else behind", async () => {
  const folder = join(scratchFolder(), "new");
  const file = await AtomicFile.create(join(folder, "a.txt"));
  await file.write("hello");
  await file.write("J", 0);
  expect(readdirSync(folder)).not.toContain("a.txt");
  await file.commit();
  expect(readdirSync(folder)).toEqual(["a.txt"]);
  expect(readFileSync(file.path, "utf8")).toBe("Jello");
});

test("a file that appears meanwhile is not replaced", async () => {
  const folder = scratchFolder();
  const file = await AtomicFile.create(join(folder, "a.txt"));
  writeFileSync(file.path, "theirs");
  await expect(file.commit()).rejects.toThrow("already exists");
  expect(readFileSync(file.path, "utf8")).toBe("theirs");
  expect(readdirSync(folder)).toEqual(["a.txt"]);
});

test("a flush that fails while a long file is written fails its commit", async () => {
  const folder = scratchFolder();
  const file = await AtomicFile.create(join(folder, "a.wav"));
  vi.spyOn(file.handle, "datasync").mockRejectedValueOnce(Object.assign(new Error("lost"), { code: "EIO" }));
  for (let piece = 0; piece < 2; piece++) await file.write(new Uint8Array(2 ** 23));
  await expect(file.commit()).rejects.toThrow("a.wav");
  expect(readdirSync(folder)).toEqual([]);
});

test("the longest name that a disk allows can be written", async () => {
  const path = join(scratchFolder(), "é".repeat(127));
  await writeFileAtomically(path, "x");
  expect(await readText(path, 10)).toBe("x");
});

test("text past its limit is refused by name", async () => {
  const path = join(scratchFolder(), "big.txt");
  writeFileSync(path, Buffer.alloc(2 ** 20 + 1));
  await expect(readText(path, 2 ** 20)).rejects.toThrow(
    "big.txt: this file is larger than the limit of 1 MB",
  );
});

import { expect, onTestFinished, test } from "vitest";
import { OpenMasters } from "../../../main/library/masters/open-masters.ts";
import { chunk, fmt, riff, saved } from "../audio/fixtures.ts";

test("a master of which only the first section was added keeps that length, and says so", async () => {
  const section = chunk("data", Buffer.alloc(16_000, 1));
  const path = saved("a.wav", riff(fmt(), section, section));
  const masters = new OpenMasters();
  onTestFinished(() => masters.close());
  await masters.use({ path, stamp: "", frames: 8000 }, async ({ info, read }) => {
    expect(info).toMatchObject({
      frames: 8000,
      warnings: [expect.stringContaining("0:01.0 of this master's 0:02.0")],
    });
    expect((await read(7990, 100))[0]).toHaveLength(10);
    expect((await read(9000, 100))[0]).toHaveLength(0);
  });
});

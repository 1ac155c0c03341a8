/** V8 may join the kernels' operations into wider ones. That must change no bit of any output. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hasWideVectors, WIDE_VECTORS } from "../../../main/workers/tune-v8.ts";
import { DEMO_FINISH, makeDemo78 } from "../../../shared/engine/demo-78.ts";
import { golden, RELEASE } from "../../release/support.ts";
import { hashOfSamples } from "../../release/observe.ts";
import { samplesOf, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand, launcher } from "../../support/command.ts";
import { chord, INT24, withClicks } from "../../support/signals.ts";

/** The last compiler takes every kernel at once, as it does the busy ones on a whole side, and tells what it joins. */
const FLAGS = ["--single-threaded", "--no-liftoff", "--trace-wasm-revectorize"];

async function expectTheSameBothWays(at, output, args) {
  const [wide, narrow] = ["1", "0"].map((RUNOUT_WIDE_VECTORS) => {
    const path = at(RUNOUT_WIDE_VECTORS + output);
    const trace = execFileSync(
      process.execPath,
      [...FLAGS, launcher, ...args, "-o", path, "--threads", "1"],
      {
        env: { ...process.env, RUNOUT_WIDE_VECTORS },
        encoding: "utf8",
        stdio: "pipe",
        maxBuffer: 1 << 28,
      },
    );
    return { joined: trace.includes("Decide to vectorize"), path };
  });
  expect([wide.joined, narrow.joined]).toEqual([true, false]);
  expect(hashOfSamples(await samplesOf(wide.path))).toBe(hashOfSamples(await samplesOf(narrow.path)));
}

test.runIf(hasWideVectors).each([
  ["auto", "out.wav", { kind: "float", bits: 64, validBits: 64 }],
  ["stereo", "out.flac", INT24],
])("%s writes the same %s with wide vectors as without", async (method, output, sampleFormat) => {
  const { at } = folderAndCommand();
  const channels = [1, 2].map((seed) => withClicks(chord(0.4, { seed }), [3000, 3100 + seed, 9000, 15_000]));
  await writeClip(at("in.wav"), channels, { sampleFormat });
  await expectTheSameBothWays(at, output, ["restore", at("in.wav"), "--method", method]);
});

test.runIf(hasWideVectors)("so does a finish", async () => {
  const { at } = folderAndCommand();
  const { channels } = await makeDemo78({ sampleRate: 32_000, musicSeconds: 2 });
  await writeClip(at("in.wav"), channels, {
    sampleRate: 32_000,
    sampleFormat: { kind: "float", bits: 64, validBits: 64 },
  });
  writeFileSync(at("none.txt"), "");
  const finish = Object.entries({ ...DEMO_FINISH, bits: 32 }).flatMap((each) => ["--finish", each.join("=")]);
  await expectTheSameBothWays(at, "out.wav", ["apply", at("in.wav"), "--labels", at("none.txt"), ...finish]);
});

test.runIf(hasWideVectors)("no function of any module crashes the compiler that joins them", () => {
  const modules = ["shared/engine", "main/audio"].map(
    (folder) => new URL(`../../../${folder}/kernels/generated/binary.ts`, import.meta.url),
  );
  const script = `import { readFileSync } from "node:fs";
    import { createRequire } from "node:module";
    const binaries = [readFileSync(createRequire(import.meta.url).resolve("wasm-media-encoders/wasm/mp3"))];
    for (const url of ${JSON.stringify(modules)}) binaries.push(Buffer.from((await import(url)).base64, "base64"));
    console.log(binaries.map((bytes) => new WebAssembly.Module(bytes)).length);`;
  const flags = [
    ...WIDE_VECTORS.split(" "),
    "--single-threaded",
    "--no-liftoff",
    "--no-wasm-lazy-compilation",
  ];
  const output = execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], {
    encoding: "utf8",
  });
  expect(output.trim()).toBe("3");
});

test.runIf(hasWideVectors)("so does the release's repair", async () => {
  const { name, master } = golden("apply").find((each) => each.name.includes("auto"));
  const alarms = join(RELEASE, "alarms", `${name}.alarms.json`);
  await expectTheSameBothWays(folderAndCommand().at, "out.wav", [
    "apply",
    join(RELEASE, "masters", master),
    "--alarms",
    alarms,
  ]);
});

test.runIf(hasWideVectors)("kernels that ran before the first pool was made do not crash its workers", () => {
  const [memory, pool, pipeline] = [
    "shared/engine/in-memory.ts",
    "main/workers/worker-pool.ts",
    "shared/engine/pipeline.ts",
  ].map((path) => JSON.stringify(new URL(`../../../${path}`, import.meta.url)));
  const script = `(async () => {
    const { memorySource, restoreInMemory } = await import(${memory});
    const { withWorkerPool } = await import(${pool});
    const { restoreSegments } = await import(${pipeline});
    const clip = { sampleRate: 48000, channels: [new Float64Array(9600).map((_, t) => Math.sin(t * t) / 9)] };
    const { recipe } = await restoreInMemory(clip);
    const restoring = (workers) => Array.fromAsync(restoreSegments(memorySource(clip), recipe, workers));
    console.log((await withWorkerPool(1, restoring)).length);
  })()`;
  const env = { ...process.env, RUNOUT_WIDE_VECTORS: "1" };
  expect(execFileSync(process.execPath, ["-e", script], { encoding: "utf8", env }).trim()).toBe("1");
});

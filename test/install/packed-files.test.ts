/**
 * electron-builder's own packer, run on a stand-in for Electron's binary. What it packs is then run from a
 * clean folder under Node. This checks the configuration and the files, and does not run Electron.
 */
import { extractAll, listPackage } from "@electron/asar";
import { FuseV1Options, getCurrentFuseWire } from "@electron/fuses";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../e2e/support/server.ts";
import { scratchFolder } from "../support/folders.ts";

const [OFF, ON] = [..."01"].map((digit) => digit.charCodeAt(0));

/** All that the packer needs of the binary is its fuse wire: a marker, a version, a length and the fuses. */
function standInForElectron(folder) {
  mkdirSync(join(folder, "resources"), { recursive: true });
  const wire = Buffer.from("dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09" + "101100011", "latin1");
  writeFileSync(join(folder, "electron"), wire, { mode: 0o755 });
  return folder;
}

test.runIf(process.platform === "linux")(
  "the packed app has its fuses set, and restores the demo from a clean folder",
  async () => {
    const folder = scratchFolder();
    const settings = [
      `electronDist=${standInForElectron(join(folder, "electron"))}`,
      `directories.output=${folder}`,
    ];
    const builder = ["node_modules/electron-builder/cli.js", "--linux", "dir", "--x64", "--publish", "never"];
    await promisify(execFile)(process.execPath, [...builder, ...settings.map((setting) => `-c.${setting}`)]);

    expect(await getCurrentFuseWire(join(folder, "linux-unpacked/runout-app"))).toMatchObject({
      [FuseV1Options.RunAsNode]: OFF,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: OFF,
      [FuseV1Options.EnableNodeCliInspectArguments]: OFF,
      [FuseV1Options.OnlyLoadAppFromAsar]: ON,
    });
    const archive = join(folder, "linux-unpacked/resources/app.asar");
    expect(
      listPackage(archive).filter((path) => /^\/(test|shared|node_modules\/(node|electron))\//.test(path)),
    ).toEqual([]);
    expect(existsSync(`${archive}.unpacked/node_modules/better-sqlite3/prebuilds/linux-x64.node`)).toBe(true);

    const app = join(folder, "app");
    extractAll(archive, app);
    const { main } = JSON.parse(readFileSync(join(app, "package.json"), "utf8"));
    expect([main, "dist/main/preload.cjs"].filter((path) => !existsSync(join(app, path)))).toEqual([]);
    const server = await startServer(folder, join(folder, "library"), join(app, "dist/main/cli.js"));
    onTestFinished(() => server.stop());
    const page = await (await fetch(server.url)).text();
    const script = new URL(/src="([^"]+\.js)"/.exec(page)[1] + new URL(server.url).search, server.url);
    expect((await fetch(script)).status).toBe(200);
    const { id } = await server.api.addDemo();
    await expect
      .poll(() => server.api.getRecording({ id }), { timeout: 120_000 })
      .toMatchObject({ status: "restored" });
    expect((await server.api.getRecording({ id })).alarms).toBeGreaterThan(300);
  },
);

test("the configuration fits electron-builder's schema, for every system", async () => {
  const { getConfig, validateConfiguration } = await import("app-builder-lib/out/util/config/config.js");
  const config = await getConfig(process.cwd(), null, null);
  const quiet = { isEnabled: false, add() {} };
  await validateConfiguration(config, quiet);
  expect([config.linux.target, config.win.target, config.mac.target]).toEqual(["deb", "nsis", "dmg"]);
  await expect(validateConfiguration({ ...config, nsis: { oneClik: false } }, quiet)).rejects.toThrow(
    "configuration.nsis",
  );
});

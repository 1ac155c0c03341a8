/** Template sets, an alarm file for each path through the repairs, and the samples that `apply` makes of each. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hashOfSamples } from "../../test/release/observe.ts";

export const METHODS = "sd-rom warped lsar double-threshold open-loop kalman stereo template auto".split(" ");

const SET = "--templates templates/second.json";

/** Alone, across a page's end, upon a click at a segment's end, and of 90 ms. */
const PERSONS_ALARMS = [
  { channel: 0, start: 30_000, end: 30_025 },
  { channel: 1, start: 65_520, end: 65_560 },
  { channel: 0, start: 220_480, end: 220_540 },
  { channel: 1, start: 170_000, end: 173_969 },
].map((span) => ({ ...span, score: 0, origin: "person", state: "active" }));

/** @type {{ name: string, flags: string, master?: string, edited?: boolean }[]} */
const CASES = [
  ...METHODS.map((name) => ({ name, flags: `--method ${name}` })),
  { name: "auto-thumps-light", flags: `--method auto --set thumps=on --set depth=70 ${SET}` },
  { name: "template-compensation", flags: `--method template --set repair=compensation ${SET}` },
  { name: "kalman-bidirectional", flags: "--method kalman --set bidirectional=on --set repairOrder=64" },
  { name: "stereo-scalar", flags: "--method stereo --set vector=off --set bidirectional=off" },
  { name: "sd-rom-recursive", flags: "--method sd-rom --set recursive=on --set window=7" },
  { name: "auto-edited", flags: "--method auto", edited: true },
  { name: "stereo-edited", flags: "--method stereo", edited: true },
  { name: "auto-high", flags: "--method auto", master: "high.flac" },
  { name: "kalman-high", flags: "--method kalman", master: "high.flac" },
  { name: "auto-float", flags: "--method auto", master: "float.wav" },
  { name: "lsar-float", flags: "--method lsar", master: "float.wav" },
];

/** @param {string} path */
function editAsPerson(path) {
  const file = JSON.parse(readFileSync(path, "utf8"));
  file.alarms[5].state = "disabled";
  file.alarms.push(...PERSONS_ALARMS);
  writeFileSync(path, `${JSON.stringify(file)}\n`);
}

/** @type {(release: import("./release.js").Release, folder: string) => Promise<object[]>} */
export async function makeAlarmFiles(release, folder) {
  /** @param {string} command */
  const run = (command) => release.run(folder, ...command.split(" "));
  /** @param {string} path */
  const hashOf = async (path) => hashOfSamples(await release.samplesOf(join(folder, path)));
  for (const name of ["templates", "alarms", "restored"]) mkdirSync(join(folder, name));
  const learn = "templates learn masters/side.flac --name Fixtures --least-clique-size 3";
  run(`${learn} --range 0-1.1 -o templates/first.json`);
  run(`${learn} --range 0-1.9 -o templates/second.json`);

  const pinned = [];
  for (const { name, flags, master = "side.flac", edited = false } of CASES) {
    const [alarms, restored] = [`alarms/${name}.alarms.json`, `restored/${name}.wav`];
    run(`restore masters/${master} ${flags} --alarms ${alarms} -o ${restored}`);
    if (edited) editAsPerson(join(folder, alarms));
    run(`apply masters/${master} --alarms ${alarms} -o applied.wav --force`);
    const samples = await hashOf("applied.wav");
    if (samples === (await hashOf(`masters/${master}`))) throw new Error(`${name} repairs nothing.`);
    pinned.push({ name, master, samples });
  }
  return pinned;
}

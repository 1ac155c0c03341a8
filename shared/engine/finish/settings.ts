/** Turns what a person typed, or a form sent, into a finish's settings. */
import type { AudioSource } from "../../contract/audio.ts";
import type { Curve } from "../../contract/curves.ts";
import {
  type BypassName,
  type Finish,
  FINISH_NAMES,
  type FinishName,
  type FinishSettings,
  type OutputSettings,
  type TrackTrim,
} from "../../contract/finish.ts";
import { RunoutError } from "../../errors.ts";
import { clock } from "../../words.ts";
import { keptOfSide } from "./pieces.ts";
import { FINISH_PARAMETERS } from "./settings/parameters.ts";
import { curveIn, simplified, speedIn, stretchIn } from "./settings/values.ts";

export { FINISH_PARAMETERS };

type Name = keyof typeof FINISH_PARAMETERS;
export type GivenSettings = Record<string, string | number | undefined>;

const NAMES = Object.keys(FINISH_PARAMETERS) as Name[];
const LONGEST_QUOTE = 60;
export const SHORTEST_NOISE_SECONDS = 0.2;

function nameOf(spelling: string): Name {
  const name = NAMES.find((each) => simplified(each) === simplified(spelling));
  if (name) return name;
  throw new RunoutError(
    "usage",
    `a finish has no setting "${spelling.slice(0, LONGEST_QUOTE)}". It has: ${NAMES.join(", ")}.`,
  );
}

/** Undefined for "off". */
function spelled(name: Name, given: string | number): string | undefined {
  const text = String(given).trim().toLowerCase().replace(/[−–]/g, "-");
  if (text === "off" || text === "none") return undefined;
  const { spell, range } = FINISH_PARAMETERS[name];
  const value = spell(text);
  if (value !== undefined) return value;
  throw new RunoutError("usage", `${name} must be ${range}, not "${String(given).slice(0, LONGEST_QUOTE)}".`);
}

/** `given` is laid over `base`, and the settings come in the order in which they act. */
export function parseFinishAndOutput(
  given: GivenSettings,
  base: GivenSettings = {},
): { settings: FinishSettings; output: OutputSettings } {
  const values = new Map<Name, string | undefined>();
  for (const [spelling, value] of [...Object.entries(base), ...Object.entries(given)])
    if (value !== undefined) values.set(nameOf(spelling), spelled(nameOf(spelling), value));
  const setAmong = <T>(names: readonly Name[], read: (text: string) => T): Record<string, T> =>
    Object.fromEntries(
      names.flatMap((name) => {
        const text = values.get(name);
        return text === undefined ? [] : [[name, read(text)]];
      }),
    );
  return { settings: setAmong(FINISH_NAMES, String), output: setAmong(["rate", "bits"], Number) };
}

/** A value of "off" removes a setting of `base`. */
export function laidOver(base: FinishSettings, given: GivenSettings): FinishSettings {
  const { settings, output } = parseFinishAndOutput(given, base);
  const [name] = Object.keys(output);
  if (name === undefined) return settings;
  throw new RunoutError("usage", `${name} is no part of a stored finish. Choose it when you export.`);
}

export const parseFinishSettings = (given: GivenSettings): FinishSettings => laidOver({}, given);

export const speedOf = ({ speed = "1" }: FinishSettings): number => speedIn(speed) ?? 1;

/** Of a value of `curve` or `undo-curve`. Flat if there is none. */
export const curveOf = (setting: string | undefined): Curve => curveIn(setting ?? "") ?? {};

function without(settings: FinishSettings, isLeftOut: (name: FinishName) => boolean): FinishSettings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !isLeftOut(name as FinishName)));
}

/** Without the marked noise and the trim's times, which mean nothing in another recording. */
export function portable(settings: FinishSettings): FinishSettings {
  return without(
    settings,
    (name) => (name === "noise" || name === "trim") && !!stretchIn(settings[name] ?? ""),
  );
}

const SWITCHED_BY: Partial<Record<FinishName, BypassName>> = {
  noise: "hiss",
  "fade-in": "fade",
  "fade-out": "fade",
  gain: "loudness",
};

/** Without what is bypassed, and what does nothing. */
export function activeFinish({ settings, bypassed, trims }: Finish): Finish {
  const isOn = (name: BypassName): boolean => !bypassed.includes(name);
  const isIdle: Partial<Record<FinishName, boolean>> = {
    speed: speedOf(settings) === 1,
    hiss: !Number(settings.hiss),
    noise: !Number(settings.hiss),
    trim: settings.trim === "0",
    fade: settings.fade === "0",
    gain: settings.loudness === undefined || settings.gain === "side",
  };
  const activeTrim = ({ trackId, start, end, fadeIn, fadeOut }: TrackTrim): TrackTrim => ({
    trackId,
    ...(isOn("trim") && { start, end }),
    ...(isOn("fade") && { fadeIn, fadeOut }),
  });
  return {
    settings: without(settings, (name) => isIdle[name] || !isOn(SWITCHED_BY[name] ?? (name as BypassName))),
    bypassed: [],
    trims: trims.map(activeTrim).filter((trim) => Object.values(trim).filter(Number.isFinite).length > 1),
  };
}

export function hasFinish(finish: Finish): boolean {
  const { settings, trims } = activeFinish(finish);
  return Object.keys(settings).length > 0 || trims.length > 0;
}

/** Refuses settings that this recording cannot take. `name` is its file's. */
export function checkFinishFits(
  name: string,
  settings: FinishSettings,
  info: Pick<AudioSource["info"], "channels" | "frames" | "sampleRate">,
): void {
  const refuse = (cause: string): never => {
    throw new RunoutError("usage", `${name}: ${cause}.`);
  };
  const seconds = info.frames / info.sampleRate;
  const length = `it is ${clock(seconds, 1)} long`;
  if (settings.channels === "vertical" && info.channels < 2)
    refuse("channels=vertical is the difference of two channels, and it has one");
  const noise = stretchIn(settings.noise ?? "");
  if (noise && Math.min(seconds, noise.to ?? seconds) - noise.from < SHORTEST_NOISE_SECONDS - 1e-9)
    refuse(
      `the stretch of noise must cover at least ${SHORTEST_NOISE_SECONDS} s of it${(noise.to ?? seconds) < seconds ? "" : `, and ${length}`}`,
    );
  const kept = keptOfSide(settings, info);
  if (settings.trim !== undefined && kept.end <= kept.start)
    refuse(`trim=${settings.trim} would leave nothing, as ${length}`);
}

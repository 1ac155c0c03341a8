/** The gain of each piece: to reach a loudness, and never to clip. */
import type { FinishPlan } from "../../../contract/finish.ts";
import { figure, signedFigure } from "../steps/step.ts";
import { loudnessOf, type Reading } from "./loudness.ts";

const CEILING_DBTP = -1;
/** Meters of true peak differ a little, and dither comes after ours. */
const MARGIN_DB = 0.05;

export interface Headroom {
  /** The largest magnitude that the output holds. Infinite for floats. */
  largestSample: number;
  /** A lossy coder's output overshoots, so its true peak is held to the ceiling even with no loudness to reach. */
  lossy: boolean;
}

const decibels = (amplitude: number): number => 20 * Math.log10(amplitude);

/** In hundredths of a dB, so that a record states it exactly. */
function gainOf(
  readings: Reading[],
  lufs: number | undefined,
  { largestSample, lossy }: Headroom,
): { gainDb: number; warning?: string } {
  const { integrated } = loudnessOf(readings);
  const samplePeak = Math.max(0, ...readings.map((reading) => reading.samplePeak));
  const truePeakDb = decibels(Math.max(samplePeak, ...readings.map((reading) => reading.truePeak)));
  const most = Math.floor(100 * (CEILING_DBTP - MARGIN_DB - truePeakDb)) / 100;
  if (lufs !== undefined && integrated !== undefined) {
    const wanted = Math.round(100 * (lufs - integrated)) / 100 + 0;
    if (wanted <= most) return { gainDb: wanted };
    const reached = `${figure(integrated + most, 1)} LUFS, not ${lufs}`;
    const cause = `its true peak would pass ${CEILING_DBTP} dBTP`;
    return { gainDb: most, warning: `is lowered by ${figure(wanted - most)} dB to ${reached}, as ${cause}` };
  }
  if (lossy ? truePeakDb > CEILING_DBTP : samplePeak > largestSample) {
    const cause = `it would ${lossy ? "clip as MP3" : "clip"}, with a true peak of ${signedFigure(truePeakDb, 1)} dBTP`;
    return { gainDb: most, warning: `is lowered by ${figure(-most)} dB, as ${cause}` };
  }
  if (samplePeak > 1) {
    const excess = `passes full scale by ${figure(decibels(samplePeak), 1)} dB`;
    return {
      gainDb: 0,
      warning: `${excess}, which its floats hold but a player will clip. Give it a loudness`,
    };
  }
  return {
    gainDb: 0,
    warning:
      lufs === undefined ? undefined : "is too quiet or short to have a loudness, so it is given no gain",
  };
}

export interface Gains {
  gainsDb: number[];
  /** Each with the pieces that it concerns. */
  warnings: { pieces: number[]; message: string }[];
}

/** `readings` are those of all the plan's pieces, so that a side's gain does not depend on which are exported. */
export function gainsOf({ loudness, pieces }: FinishPlan, readings: Reading[], headroom: Headroom): Gains {
  const kept = [...pieces.keys()].filter((index) => pieces[index].end > pieces[index].start);
  const isByTrack = loudness?.gain === "track" && pieces.length > 1;
  const gains: Gains = { gainsDb: pieces.map(() => 0), warnings: [] };
  for (const group of isByTrack ? kept.map((index) => [index]) : [kept]) {
    const own = group.map((index) => readings[index]);
    const { gainDb, warning } = gainOf(own, loudness?.lufs, headroom);
    for (const index of group) gains.gainsDb[index] = gainDb;
    const subject = isByTrack
      ? `Track ${group[0] + 1}`
      : pieces.length > 1
        ? "The finished side, as a whole,"
        : "The finished audio";
    if (warning) gains.warnings.push({ pieces: group, message: `${subject} ${warning}.` });
  }
  return gains;
}

export function withGain({ energies, truePeak, samplePeak }: Reading, gainDb: number): Reading {
  const gain = 10 ** (gainDb / 20);
  return {
    energies: energies.map((energy) => energy * gain * gain),
    truePeak: truePeak * gain,
    samplePeak: samplePeak * gain,
  };
}

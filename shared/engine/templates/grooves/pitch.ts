/** Tells notes from the lines of a motor or of mains, which sound through the whole recording and never change. */
import { quantile } from "../../dsp/statistics.ts";
import { powerOf, type Sound } from "./groove-sound.ts";

/** The share of a moment's power that lies in notes. */
const MUSICAL_TONALITY = 0.2;
/** A steady line has at least this share of its present power, at all but this share of the moments. */
const STEADY_POWER = 1 / 6;
const MOST_ABSENT = 0.1;
/** A motor wanders by half a per cent. */
const WANDER = 0.005;
/** A held tone that stands more than 18 dB over all the noise is music, however steady. */
const LOUDEST_LINES = 64;

function isTonal(peaks: Sound["peaks"], noise: number): boolean {
  const notes = powerOf(peaks);
  return notes > MUSICAL_TONALITY * (notes + noise);
}

export const hasAnyPitch = ({ peaks, noise }: Sound): boolean => isTonal(peaks, noise);

function highestNear(spectrum: Float32Array, bin: number, reach: number): number {
  let highest = 0;
  for (let k = Math.max(0, bin - reach); k <= bin + reach && k < spectrum.length; k++)
    highest = Math.max(highest, spectrum[k]);
  return highest;
}

/** `spectra` are of moments spread over the recording. */
export function hearingNotes(spectra: Float32Array[]): (sound: Sound) => boolean {
  const floors = new Map<number, number>();
  function floorAt(bin: number): number {
    const reach = 1 + Math.round(WANDER * bin);
    const floor =
      floors.get(bin) ??
      quantile(
        spectra.map((spectrum) => highestNear(spectrum, bin, reach)),
        MOST_ABSENT,
      );
    floors.set(bin, floor);
    return floor;
  }
  const isNote = ({ bin, power }: Sound["peaks"][number]): boolean => floorAt(bin) < STEADY_POWER * power;
  return (sound) =>
    hasAnyPitch(sound) &&
    (sound.prominence > LOUDEST_LINES || isTonal(sound.peaks.filter(isNote), sound.noise));
}

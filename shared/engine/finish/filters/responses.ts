/** The analogue networks of the finish, as complex gains. */
import type { Curve } from "../../../contract/curves.ts";

/** At a frequency above zero. */
export type Response = (hertz: number) => [re: number, im: number];

const REFERENCE_HERTZ = 1000;
/** 1/Q of the two pairs of poles of a fifth-order Butterworth filter: 2·cos(36°) and 2·cos(72°). */
const DAMPINGS = [(Math.sqrt(5) + 1) / 2, (Math.sqrt(5) - 1) / 2];

export function productOf(responses: Response[]): Response {
  return (hertz) => {
    let re = 1;
    let im = 0;
    for (const response of responses) {
      const factor = response(hertz);
      const nextRe = re * factor[0] - im * factor[1];
      im = re * factor[1] + im * factor[0];
      re = nextRe;
    }
    return [re, im];
  };
}

function quotient(topRe: number, topIm: number, re: number, im: number): [re: number, im: number] {
  const power = re * re + im * im;
  return [(topRe * re + topIm * im) / power, (topIm * re - topRe * im) / power];
}

export function curveResponse({ shelf, bass = Infinity, treble = Infinity }: Curve): Response {
  // The shelf's term is constant + jf·slope: jf alone under a bass turnover with no shelf, and 1 with neither.
  const constant = shelf === undefined && bass < Infinity ? 0 : 1;
  const slope = shelf === undefined ? 1 - constant : 1 / shelf;
  const scaled = (f: number, scale: number) =>
    quotient(scale, (scale * f) / bass, constant - (f * f * slope) / treble, f * (slope + constant / treble));
  const scale = 1 / Math.hypot(...scaled(REFERENCE_HERTZ, 1));
  return (hertz) => scaled(hertz, scale);
}

export function undoResponse(curve: Curve): Response {
  const applied = curveResponse(curve);
  return (hertz) => {
    const gain = applied(hertz);
    return quotient(1, 0, gain[0], gain[1]);
  };
}

/** A fifth-order Butterworth high-pass. The fourth order would fall only 21 dB in the octave under its corner. */
export function rumbleResponse(cornerHertz: number): Response {
  return (hertz) => {
    // With u = corner / f, the gain is 1 / ((1 - ju)·Π(1 - u² - ju·damping)).
    const u = cornerHertz / hertz;
    const even = 1 - u * u;
    const re = even * even - u * u * DAMPINGS[0] * DAMPINGS[1];
    const im = -u * even * (DAMPINGS[0] + DAMPINGS[1]);
    return quotient(1, 0, re + u * im, im - u * re);
  };
}

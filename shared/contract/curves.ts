/** Replay curves, from IASA TC-04 section 5.3.6 and the manual of the Vadlyd MD12 preamplifier. */

/**
 * First-order corners in hertz: (1 + jf/bass) / ((1 + jf/shelf)(1 + jf/treble)), scaled to 0 dB at 1 kHz.
 * A bass turnover with no shelf has jf for the shelf's term. A shelf needs a bass turnover.
 */
export interface Curve {
  shelf?: number;
  bass?: number;
  treble?: number;
}

export interface NamedCurve extends Curve {
  name: string;
  title: string;
}

const cornerOf = (microseconds: number): number => 1e6 / (2 * Math.PI * microseconds);

export const CURVES: NamedCurve[] = [
  { name: "riaa", title: "RIAA", shelf: cornerOf(3180), bass: cornerOf(318), treble: cornerOf(75) },
  { name: "acoustic", title: "Acoustic" },
  { name: "westrex", title: "Westrex", bass: 200 },
  { name: "hmv", title: "HMV (Blumlein)", shelf: 50, bass: 250 },
  { name: "us-mid-1930s", title: "US, mid 1930s", shelf: 70, bass: 400 },
  { name: "early-decca", title: "Early Decca", bass: 150, treble: 5800 },
  { name: "decca-ffrr-78", title: "Decca ffrr 78, 1949", shelf: 40, bass: 250, treble: 6360 },
  { name: "us-columbia-78", title: "US Columbia 78", bass: 300, treble: 1600 },
  { name: "bsi-78", title: "BSI 78", shelf: 50, bass: 353, treble: 3180 },
  { name: "aes", title: "AES", shelf: 50, bass: 400, treble: 2500 },
  { name: "columbia-lp", title: "Columbia LP", shelf: 100, bass: 500, treble: 1590 },
  { name: "nab", title: "NAB", bass: 500, treble: 1590 },
  { name: "decca-ffrr-lp", title: "Decca ffrr LP, 1953", shelf: 100, bass: 450, treble: 3000 },
  { name: "ccir", title: "CCIR", shelf: 50, bass: 500, treble: 3180 },
];

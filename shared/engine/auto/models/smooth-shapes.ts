/** The shapes of bumps and thumps, which depend little on the disc and so are not learned. */
import type { Basis } from "./shapes.ts";
import { SHAPE_LENGTH, SHAPE_PEAK } from "../../kernels/auto-sizes.ts";

/** Samples over which the window's two ends fade. */
const FADE = { in: 12, out: 24 };

/** Cosines under an envelope that rises and decays, crowded where it is high, and weaker from the `corner`th. */
function smoothShapes({
  rise,
  decay,
  corner,
  count,
}: Record<"rise" | "decay" | "corner" | "count", number>): Basis {
  const envelope = Array.from({ length: SHAPE_LENGTH }, (_, t) => {
    const fade = Math.min(1, (t + 1) / FADE.in, (SHAPE_LENGTH - t) / FADE.out);
    return (
      Math.sin((Math.PI / 2) * fade) ** 2 / Math.cosh((t - SHAPE_PEAK) / (t < SHAPE_PEAK ? rise : decay))
    );
  });
  let total = 0;
  const warp = envelope.map((value) => (total += Math.sqrt(value)) - Math.sqrt(value) / 2);
  return Array.from({ length: count }, (_, k) => {
    const size = 1 / ((1 + (k / corner) ** 2) * Math.sqrt(corner));
    return envelope.map((value, t) => size * value * Math.cos((Math.PI * k * warp[t]) / total));
  });
}

/** A short family and a long one. */
export const SMOOTH_SHAPES: Basis[] = [
  smoothShapes({ rise: 5, decay: 8, corner: 5, count: 16 }),
  smoothShapes({ rise: 12, decay: 40, corner: 8, count: 24 }),
];

/** Tap `lag` (from 0) of FLAC's fixed predictor of an order: the binomial coefficients, with alternating signs. */
export function fixedTap(order: i32, lag: i32): i32 {
  let tap = -1;
  for (let i = 0; i <= lag; i++) tap = (-tap * (order - i)) / (i + 1);
  return tap;
}

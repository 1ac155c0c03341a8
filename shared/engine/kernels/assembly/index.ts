/** What the engine's module exports. */
export { allocate, nextFreeAddress } from "./memory/arena";
export {
  largestMagnitude,
  largestSingle,
  largestSingleMagnitude,
  placeOf,
  ranked,
  roughMedian,
} from "./arithmetic/extremes";
export { singleFilter } from "./arithmetic/filters";
export * from "./arithmetic/products";
export {
  addSingles,
  perceptron,
  rectify,
  singleSum,
  subtractSingles,
  toSingles,
} from "./arithmetic/single-precision";
export * from "./arithmetic/vectors";
export * from "./arithmetic/weighted-sums";
export * from "./signal/allpass";
export * from "./signal/cells";
export * from "./signal/decimation";
export * from "./signal/flats";
export * from "./signal/fourier";
export * from "./signal/similarity";
export * from "./one-channel/autoregression";
export * from "./one-channel/ewls";
export * from "./one-channel/interpolation";
export * from "./one-channel/kalman";
export * from "./two-channel/vector-autoregression";
export * from "./two-channel/vector-ewls";
export * from "./two-channel/vector-interpolation";
export * from "./two-channel/vector-kalman";
export * from "./damage/banded";
export * from "./damage/sketch";
export * from "./auto/fitting";
export * from "./auto/fitting/span-search";
export * from "./auto/search";
export * from "./crackle";
export * from "./crackle/dense";
export * from "./finish/frame-pairs";
export * from "./finish/hiss";
export * from "./finish/convolution";
export * from "./finish/dither";
export * from "./finish/interpolation";
export * from "./finish/meter";
export * from "./finish/hum-cycles";
export * from "./finish/hum-steady";
export * from "./finish/walls";
export * from "./finish/wall-leans";

/** `auto` with shapes and judges that were learned without one of the corpus's discs and the music tested with it. */
import { basename } from "node:path";
import { autoWith } from "../../../shared/engine/methods/auto.ts";
import { methods } from "../../../shared/engine/methods/index.ts";
import { corpusCases } from "../../support/reference.ts";
import heldOutNumbers from "./auto-held-out.json" with { type: "json" };

/** The method's name, as trained without a case's music and disc. The crackle network has heard none of either. */
export function heldOutMethod({ name: music }) {
  const disc = basename(corpusCases("clean").find(({ name }) => name === music).leadIn);
  const method = `auto without ${disc}`;
  if (!methods.some(({ name }) => name === method)) methods.push(autoWith(heldOutNumbers[disc], method));
  return method;
}

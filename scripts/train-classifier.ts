/**
 * Trains every variant of the frame classifier on the corpus's clean music with generated clicks, and writes
 * resources/learned/frame-classifier.json. It is seeded, so a second run changes nothing.
 *
 *     npx node scripts/train-classifier.ts
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { installedPath } from "../main/installation.ts";
import { CLASSIFIERS, type Prewhitening, PREWHITENINGS } from "../shared/engine/classify/choices.ts";
import { trainModel } from "../shared/engine/classify/train.ts";
import { examplesOf } from "../shared/evaluation/labelled-frames.ts";
import { corpusFrames } from "../test/bench/support/classifier-frames.ts";

const DIGITS = 6;

const frames = await corpusFrames();
const modelsFor = (prewhitening: Prewhitening) =>
  Object.fromEntries(CLASSIFIERS.map((name) => [name, trainModel(examplesOf(frames, prewhitening), name)]));
const models = Object.fromEntries(PREWHITENINGS.map((name) => [name, modelsFor(name)]));

const rounded = (_: string, value: unknown) =>
  typeof value === "number" ? Number(value.toPrecision(DIGITS)) : value;
const path = installedPath("resources/learned/frame-classifier.json");
mkdirSync(installedPath("resources/learned"), { recursive: true });
writeFileSync(
  path,
  `${JSON.stringify({ format: "runout-frame-classifier", version: 1, models }, rounded)}\n`,
);
console.log(`Trained on ${frames.length} frames; wrote ${path}`);

/**
 * `node scripts/learn/spots.ts [STEPS]` writes the listener that finds spots. It needs the corpus's lead-ins, and
 * PyTorch 2.9 or later and NumPy in the Python that `PYTHON` names.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./auto/sounds/packages.ts";
import { cachedExamples } from "./crackle/examples.ts";
import { python } from "./python.ts";
import { writeBorrowedExamples, writeFreshExamples } from "./spots/examples.ts";

const PARTS = 24;
const CHANNELS_A_PART = 250;
/** So many of the crackle network's parts are borrowed, and numbered from here. */
const BORROWED = { parts: 14, first: 101 };
const [steps = "11000"] = process.argv.slice(2);

const [folder, network] = ["spots", "spots.pt"].map((name) => join(CACHE, name));
const partOf = (number: number): string => join(folder, `${number}`);
for (let seed = 1; seed <= PARTS; seed++)
  if (!existsSync(partOf(seed))) await writeFreshExamples(partOf(seed), seed, CHANNELS_A_PART);
for (const [index, mixtures] of (await cachedExamples(join(CACHE, "crackle"), BORROWED.parts)).entries())
  if (!existsSync(partOf(BORROWED.first + index)))
    await writeBorrowedExamples(partOf(BORROWED.first + index), index + 1, mixtures);
python("spots/train.py", folder, steps, network);
python("crackle/export.py", network, join(import.meta.dirname, "../../resources/learned/spots.json"));

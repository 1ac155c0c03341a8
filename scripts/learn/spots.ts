/**
 * `node scripts/learn/spots.ts [STEPS]` writes the listener that finds spots. It needs the corpus's lead-ins, and
 * PyTorch 2.9 or later and NumPy in the Python that `PYTHON` names.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./auto/sounds/packages.ts";
import { python } from "./python.ts";
import { writeExamples } from "./spots/examples.ts";

const PARTS = 40;
const CHANNELS_A_PART = 250;
const [steps = "12000"] = process.argv.slice(2);

const [folder, network] = ["spots", "spots.pt"].map((name) => join(CACHE, name));
for (let seed = 1; seed <= PARTS; seed++)
  if (!existsSync(join(folder, `${seed}`))) await writeExamples(folder, seed, CHANNELS_A_PART);
python("spots/train.py", folder, steps, network);
python("crackle/export.py", network, join(import.meta.dirname, "../../resources/learned/spots.json"));

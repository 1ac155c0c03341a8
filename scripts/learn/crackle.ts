/**
 * `node scripts/learn/crackle.ts [MINUTES]` writes the crackle network that the default method ships with. It needs the
 * corpus's first four lead-ins, and PyTorch 2.9 or later and NumPy in the Python that `PYTHON` names.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./auto/sounds/packages.ts";
import { writeExamples } from "./crackle/examples.ts";
import { python } from "./python.ts";

const PARTS = 18;
const MIXTURES_A_PART = 250;
const [minutes = "75"] = process.argv.slice(2);

const [folder, network] = ["crackle", "crackle.pt"].map((name) => join(CACHE, name));
for (let seed = 1; seed <= PARTS; seed++)
  if (!existsSync(join(folder, `${seed}`))) await writeExamples({ folder, seed, count: MIXTURES_A_PART });
python("crackle/train.py", folder, minutes, network);
python("crackle/export.py", network, join(import.meta.dirname, "../../resources/learned/crackle.json"));
python(
  "crackle/answer.py",
  network,
  join(import.meta.dirname, "../../test/shared/engine/damage/crackle-answer.json"),
);

/**
 * `node scripts/learn/crackle.ts [MINUTES]` writes the crackle network that the default method ships with. It needs the
 * corpus's first four lead-ins, and PyTorch 2.9 or later and NumPy in the Python that `PYTHON` names.
 */
import { join } from "node:path";
import { CACHE } from "./auto/sounds/packages.ts";
import { cachedExamples } from "./crackle/examples.ts";
import { python } from "./python.ts";

const [minutes = "75"] = process.argv.slice(2);

const [folder, network] = ["crackle", "crackle.pt"].map((name) => join(CACHE, name));
await cachedExamples(folder);
python("crackle/train.py", folder, minutes, network);
python("crackle/export.py", network, join(import.meta.dirname, "../../resources/learned/crackle.json"));
python(
  "crackle/answer.py",
  network,
  join(import.meta.dirname, "../../test/shared/engine/damage/crackle-answer.json"),
);

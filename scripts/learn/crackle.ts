/**
 * `node scripts/learn/crackle.ts [MINUTES]` writes the crackle network that the default method ships with. It needs the
 * corpus's first four lead-ins, and PyTorch 2.9 or later and NumPy in the Python that `PYTHON` names.
 */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./auto/sounds/packages.ts";
import { writeExamples } from "./crackle/examples.ts";

const PARTS = 18;
const MIXTURES_A_PART = 250;
const [minutes = "75"] = process.argv.slice(2);

function python(script: string, ...args: string[]): void {
  const path = join(import.meta.dirname, "crackle", script);
  execFileSync(process.env.PYTHON ?? "python3", [path, ...args], { stdio: "inherit" });
}

const [folder, network] = ["crackle", "crackle.pt"].map((name) => join(CACHE, name));
for (let seed = 1; seed <= PARTS; seed++)
  if (!existsSync(join(folder, `${seed}`))) await writeExamples({ folder, seed, count: MIXTURES_A_PART });
python("train.py", folder, minutes, network);
python("export.py", network, join(import.meta.dirname, "../../resources/learned/crackle.json"));
python(
  "answer.py",
  network,
  join(import.meta.dirname, "../../test/shared/engine/damage/crackle-answer.json"),
);

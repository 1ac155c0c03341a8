/** `library presets`, and how `--preset` names one. */
import type { PresetId } from "../../../shared/contract/api/catalogue.ts";
import { SHIPPED_PREFIX, shippedPresetNamed } from "../../../shared/contract/shipped-presets.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { idOfName } from "../../library/catalogue/named-records.ts";
import { listPresets, listShippedPresets } from "../../library/catalogue/presets.ts";
import { spelledOut } from "../../library/finish/wording.ts";
import type { Library } from "../../library/library.ts";
import { type LibraryCall, show, withLibrary } from "./call.ts";

/** A person's comes first, so that a script means what it meant before a preset of that name was shipped. */
export function presetIdNamed(library: Library, name: string): PresetId {
  const id = idOfName(library, "preset", name) ?? shippedPresetNamed(name)?.id;
  if (id) return id;
  throw new RunoutError(
    "missing",
    `there is no preset "${name}" in this library. \`runout library presets\` lists them.`,
  );
}

export function presets(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const all = [...listShippedPresets(), ...listPresets(library)];
    const lines = all.map(({ id, name, method, summary = "", finish }) =>
      [typeof id === "string" ? SHIPPED_PREFIX + id : name, method, summary, spelledOut(finish).join(" ")]
        .join("\t")
        .trimEnd(),
    );
    show(call, all, lines);
  });
}

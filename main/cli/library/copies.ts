/** How the command line chooses an export's copies, and `library profiles`. */
import {
  type CopyChoice,
  copiesSchema,
  describeCopy,
  type ExportProfile,
} from "../../../shared/contract/copies.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { mp3RateFor } from "../../audio/mp3/mp3-format.ts";
import {
  deleteExportProfile,
  findExportProfile,
  listExportProfiles,
  saveExportProfile,
} from "../../library/catalogue/export-profiles.ts";
import type { Library } from "../../library/library.ts";
import { checkedName, type LibraryCall, show, withLibrary } from "./call.ts";

export interface CopyFlags {
  /** Each is KIND[:FORMAT[:RATE[:BITS]]]. */
  copy?: string[];
  format?: string[];
  rate?: number;
  bits?: number;
}

type Unchecked = Partial<Record<"copy" | "format", string> & Record<"rate" | "bits", number>>;

function spelledCopy(text: string): Unchecked {
  const [copy, format, rate, bits, ...more] = text.toLowerCase().split(":");
  if (more.length > 0) throw new RunoutError("usage", `--copy ${text}: write it as KIND:FORMAT:RATE:BITS.`);
  return {
    copy,
    ...(format && { format }),
    ...(rate && { rate: Number(rate) }),
    ...(bits && { bits: Number(bits) }),
  };
}

/** One format is every copy's, several are each copy's in turn, and one copy is written in each. */
function withFormats(copies: Unchecked[], formats: string[]): Unchecked[] {
  if (formats.length > 1 && copies.length === 1) return formats.map((format) => ({ format, ...copies[0] }));
  if (formats.length > 1 && formats.length !== copies.length) {
    throw new RunoutError("usage", "give --format once, or once for each --copy.");
  }
  if (formats.length > 1) return copies.map((copy, i) => ({ format: formats[i], ...copy }));
  const format = formats.at(0) ?? "bwf";
  return copies.map((copy) => ({
    format: format === "mp3" && staysExact(copy, copies) ? "bwf" : format,
    ...copy,
  }));
}

/** Beside a finished copy, the restored one is the bit-exact one, unless its own `--copy` says otherwise. */
function staysExact({ copy }: Unchecked, all: Unchecked[]): boolean {
  return copy === "restored" && all.some((other) => other.copy === "finished");
}

export function copiesOf({ copy = [], format = [], rate, bits }: CopyFlags): CopyChoice[] {
  const named = withFormats(copy.length > 0 ? copy.map(spelledCopy) : [{}], format);
  const hasLossless = named.some((each) => each.format !== "mp3" && !staysExact(each, named));
  const { data, error } = copiesSchema.safeParse(
    named.map((each) => {
      if (staysExact(each, named)) return each;
      if (each.format !== "mp3") return { ...(rate && { rate }), ...(bits && { bits }), ...each };
      return { ...(rate && { rate: hasLossless ? mp3RateFor(rate) : rate }), ...each };
    }),
  );
  if (data) return data;
  const [{ path, message }] = error.issues;
  const given = copy.length === named.length ? copy.at(Number(path[0] ?? Infinity)) : undefined;
  throw new RunoutError("usage", `${given ? `--copy ${given}: ` : ""}${message}.`);
}

export function profileNamed(library: Library, name: string): ExportProfile {
  const profile = findExportProfile(library, name.trim());
  if (profile) return profile;
  throw new RunoutError(
    "missing",
    `there is no profile "${name}" in this library. \`runout library profiles\` lists them.`,
  );
}

export function profiles(call: LibraryCall & CopyFlags & { save?: string; delete?: string }): Promise<void> {
  if (call.save === undefined && (call.copy ?? call.format ?? call.rate ?? call.bits)) {
    throw new RunoutError("usage", "add --save NAME to keep these copies as a profile.");
  }
  return withLibrary(call, async (library) => {
    if (call.save !== undefined) {
      const name = checkedName("save", call.save);
      const id = call.force ? findExportProfile(library, name)?.id : undefined;
      saveExportProfile(library, {
        id: typeof id === "number" ? id : undefined,
        name,
        copies: copiesOf(call),
      });
    }
    if (call.delete !== undefined) {
      const { id, name } = profileNamed(library, call.delete);
      if (typeof id === "string")
        throw new RunoutError("usage", `"${name}" is shipped, so it cannot be deleted.`);
      deleteExportProfile(library, id);
    }
    const all = listExportProfiles(library);
    const lines = all.map(
      ({ id, name, copies }) =>
        `${typeof id === "string" ? id : name}\t${copies.map(describeCopy).join("; ")}`,
    );
    show(call, all, lines);
  });
}

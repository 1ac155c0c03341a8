/** Finds the recording that a row names. */
import { collisionKey, withoutExtension } from "../../../shared/formats/file-names.ts";
import { forEachIdentity, type Identity } from "../../library/catalogue/identities.ts";
import type { Library } from "../../library/library.ts";

const partsOf = (path: string): string[] => path.split(/[/\\]/).filter((part) => part !== "" && part !== ".");

/** How many folders, counted from the file outwards, two paths have in common. */
function sharedEnding(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => partsOf(collisionKey(path)).reverse().slice(1));
  const differs = first.findIndex((part, i) => part !== second[i]);
  return differs < 0 ? first.length : differs;
}

/** Keeps those that score highest. */
function best(candidates: Identity[], score: (candidate: Identity) => number | boolean): Identity[] {
  if (candidates.length < 2) return candidates;
  const scores = candidates.map((candidate) => Number(score(candidate)));
  const highest = scores.reduce((a, b) => Math.max(a, b));
  return candidates.filter((_, i) => scores[i] === highest);
}

export class RecordingIndex {
  readonly #byKey = new Map<string, Identity[]>();

  static async of(library: Library): Promise<RecordingIndex> {
    const index = new RecordingIndex();
    await forEachIdentity(library, (recording) => index.#add(recording));
    return index;
  }

  #add(recording: Identity): void {
    const { path, fileName, identifier, sha256 } = recording;
    const keys = {
      checksum: `${sha256} ${fileName}`,
      name: fileName,
      stem: withoutExtension(fileName),
      folder: partsOf(path).slice(-2).join("/"),
      identifier: identifier.trim(),
    };
    for (const [kind, text] of Object.entries(keys)) {
      const key = `${kind} ${collisionKey(text)}`;
      const others = this.#byKey.get(key);
      if (others) others.push(recording);
      else this.#byKey.set(key, [recording]);
    }
  }

  /** The extension may be left off. Files of one name are told apart by checksum, folder or identifier. */
  byFileName(given: string, identifier: string, sha256: string): number[] {
    const parts = partsOf(given);
    const name = parts.at(-1) ?? "";
    const found =
      this.#find("checksum", `${sha256} ${name}`) ??
      this.#find("folder", parts.slice(-2).join("/")) ??
      this.#find("name", name) ??
      this.#find("stem", name) ??
      [];
    const nearest = parts.length > 1 ? best(found, ({ path }) => sharedEnding(path, given)) : found;
    const spelled = best(nearest, ({ fileName }) => fileName === name);
    return best(spelled, (each) => identifier !== "" && each.identifier === identifier).map(({ id }) => id);
  }

  /** Transfers are often named after their identifiers, so an uncatalogued one is found by its file's name. */
  byIdentifier(given: string): number[] {
    const found =
      this.#find("identifier", given) ??
      this.#find("stem", given)?.filter(({ identifier }) => identifier === "") ??
      [];
    return best(found, ({ identifier }) => identifier === given).map(({ id }) => id);
  }

  #find(kind: string, text: string): Identity[] | undefined {
    return this.#byKey.get(`${kind} ${collisionKey(text)}`);
  }
}

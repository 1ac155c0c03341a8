/** Finds the recording that a row names. Whatever else the row says of it must be true too. */
import { collisionKey, withoutExtension } from "../../../shared/formats/file-names.ts";
import { forEachIdentity, type Identity } from "../../library/catalogue/identities.ts";
import type { Library } from "../../library/library.ts";
import { type Clues, stemKey } from "./clues.ts";
import { compareFolders, folderKeys } from "./folders.ts";
import { nameOf } from "./headings.ts";

export type MatchBy = "fileName" | "identifier";
export type Match = { recording: Identity; warning?: string } | { problem: string };

type Candidate = Identity & { folders: string[] };

const identifierKey = (identifier: string): string => collisionKey(identifier.trim());

/** Keeps those that pass, if any does. */
function preferring(candidates: Candidate[], passes: (candidate: Candidate) => boolean): Candidate[] {
  const passing = candidates.filter(passes);
  return passing.length > 0 ? passing : candidates;
}

export class RecordingIndex {
  readonly #byKey = new Map<string, Candidate[]>();
  readonly #folders = new Set<string>();

  static async of(library: Library): Promise<RecordingIndex> {
    const index = new RecordingIndex();
    await forEachIdentity(library, (recording) =>
      index.#add({ ...recording, folders: folderKeys(recording.path) }),
    );
    return index;
  }

  #add(recording: Candidate): void {
    const { id, folders, fileName, identifier, sha256 } = recording;
    const stem = withoutExtension(fileName);
    const keys = {
      checksum: `${sha256} ${fileName}`,
      id: `${id} ${fileName}`,
      name: fileName,
      stem,
      folderAndName: `${folders[0]}/${fileName}`,
      folderAndStem: `${folders[0]}/${stem}`,
      identifier: identifier.trim(),
    };
    for (const folder of folders) this.#folders.add(folder);
    for (const [kind, text] of Object.entries(keys)) {
      const key = `${kind} ${collisionKey(text)}`;
      const others = this.#byKey.get(key);
      if (others) others.push(recording);
      else this.#byKey.set(key, [recording]);
    }
  }

  match(clues: Clues, by: MatchBy): Match {
    const named = by === "fileName" ? this.#byFileName(clues) : this.#byIdentifier(clues.identifier);
    if (named.length === 0) return { problem: `No recording has this ${nameOf(by)}.` };
    const agreeing = named.filter((candidate) => !this.#contradiction(candidate, clues, by));
    if (agreeing.length === 0) {
      const [first] = named;
      const others = named.length > 1 ? ` Nor does it fit any other of that ${nameOf(by)}.` : "";
      return { problem: `It finds ${first.path}, but ${this.#contradiction(first, clues, by)}.${others}` };
    }
    const isHere = ({ folders }: Candidate): boolean =>
      clues.folders.every((given) => compareFolders(given, folders, this.#folders) === "same");
    const spelled = preferring(preferring(agreeing, isHere), ({ fileName }) => fileName === clues.name);
    const [recording, ...rivals] = preferring(
      spelled,
      ({ identifier }) => identifier !== "" && identifier === clues.identifier,
    );
    if (rivals.length > 0) {
      const wayOut = by === "fileName" ? " Give its folder too." : "";
      return { problem: `${rivals.length + 1} recordings have this ${nameOf(by)}.${wayOut}` };
    }
    if (isHere(recording) || clues.sha256) return { recording };
    return { recording, warning: `Its path begins elsewhere, and was taken to mean ${recording.path}.` };
  }

  /** Whether a cell gives a file name that the library has. */
  hasFile(name: string): boolean {
    return Boolean(this.#find("name", name) ?? this.#find("stem", name));
  }

  /** Those that have this identifier now. */
  holdersOf(identifier: string): Identity[] {
    return (identifier && this.#find("identifier", identifier)) || [];
  }

  #contradiction(
    candidate: Candidate,
    { name, folders, sha256, id }: Clues,
    by: MatchBy,
  ): string | undefined {
    if (sha256 && sha256 !== candidate.sha256) return "gives another SHA-256";
    if (id && Number(id) !== candidate.id)
      return `gives the library id ${id.slice(0, 20)}, not ${candidate.id}`;
    const wrong = folders.find(
      (given) => compareFolders(given, candidate.folders, this.#folders) === "different",
    );
    if (wrong) return `gives the folder "${wrong.text.slice(-200)}"`;
    if (
      by === "identifier" &&
      name &&
      ![stemKey(name), collisionKey(name)].includes(stemKey(candidate.fileName))
    )
      return `gives the file name "${name.slice(0, 200)}"`;
    return undefined;
  }

  /** The extension may be left off. The narrower keys come first, since thousands of files may share a name. */
  #byFileName({ name, folders, sha256, id }: Clues): Candidate[] {
    const inFolder = `${folders[0]?.keys[0] ?? ""}/${name}`;
    return (
      this.#find("checksum", `${sha256} ${name}`) ??
      this.#find("id", `${id} ${name}`) ??
      this.#find("folderAndName", inFolder) ??
      this.#find("folderAndStem", inFolder) ??
      this.#find("name", name) ??
      this.#find("stem", name) ??
      []
    );
  }

  /** Transfers are often named after their identifiers, so an uncatalogued one is found by its file's name. */
  #byIdentifier(given: string): Candidate[] {
    return (
      this.#find("identifier", given) ??
      this.#find("stem", given)?.filter(({ identifier }) => identifier === "") ??
      []
    );
  }

  #find(kind: string, text: string): Candidate[] | undefined {
    return this.#byKey.get(`${kind} ${collisionKey(text)}`);
  }
}

/** True unless both are given, and differ in more than case. */
export function identifiersAgree(a: string, b: string): boolean {
  return a.trim() === "" || b.trim() === "" || identifierKey(a) === identifierKey(b);
}

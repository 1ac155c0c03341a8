/** The export profile that was last chosen, or the copies that were last used without one. */
import {
  type CopyChoice,
  copiesSchema,
  type ExportProfile,
  SHIPPED_PROFILES,
} from "../../shared/contract/copies.ts";
import { api } from "../api/client.ts";
import { Query } from "../api/query.svelte.ts";
import { Remembered } from "../host/remembered.svelte.ts";

const UNSAVED = "unsaved";
const SAVED = "saved:";

function unsavedProfile(json: string): ExportProfile[] {
  try {
    return [{ id: UNSAVED, name: "Custom", copies: copiesSchema.parse(JSON.parse(json)) }];
  } catch {
    return [];
  }
}

/** A saved profile's number means another in the next library, and its name does not. */
const keyOf = ({ id, name }: ExportProfile): string => (typeof id === "string" ? id : SAVED + name);

/** Make one while a component initialises. */
export class ChosenProfile {
  readonly #listed = new Query(["exportProfiles"], () => api.listExportProfiles({}));
  /** A remembered format is also the id of its shipped profile. */
  readonly #key = new Remembered<string>("export.format", "bwf");
  readonly #unsaved = new Remembered<string>("export.copies", "");

  readonly all = $derived([
    ...(this.#listed.value ?? SHIPPED_PROFILES),
    ...unsavedProfile(this.#unsaved.value),
  ]);
  readonly profile = $derived(
    this.all.find((each) => keyOf(each) === this.#key.value) ?? SHIPPED_PROFILES[0],
  );

  /** Until then, `profile` may not be the one that was remembered. */
  get isKnown(): boolean {
    return !this.#key.value.startsWith(SAVED) || this.#listed.value !== undefined;
  }

  choose(profile: ExportProfile): void {
    this.#key.value = keyOf(profile);
  }

  /** The list hears of a save a moment later, and an export may begin before that. */
  useSaved(profile: ExportProfile): void {
    const listed = this.#listed.value ?? SHIPPED_PROFILES;
    this.#listed.value = [...listed.filter(({ id }) => id !== profile.id), profile];
    this.choose(profile);
  }

  useUnsaved(copies: CopyChoice[]): void {
    this.#unsaved.value = JSON.stringify(copies);
    this.#key.value = UNSAVED;
  }
}

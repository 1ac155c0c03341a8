/** One field of one recording, on its way from the keyboard to the library. */
import type { Recording } from "../../../shared/contract/api/recordings.ts";
import { messageOf } from "../../../shared/errors.ts";
import { api } from "../../api/client.ts";
import { workspace } from "../../api/workspace.svelte.ts";
import { briefly } from "../../ui/messages.ts";
import { showError } from "../../ui/toasts.svelte.ts";
import { changeOf, describeValue, type FieldName, LABELS, textOf } from "./catalogue-fields.ts";

export class SavedField {
  readonly name: FieldName;
  /** Why the text that is shown is not in the library, or empty. */
  failure = $state("");
  /** Fixed, so that a save that comes late still goes to its own recording. */
  readonly #owner: Pick<Recording, "id" | "fileName">;
  readonly #library = workspace.state?.library.folder;
  readonly #recording: () => Recording;
  readonly #loaded = $derived.by(() => textOf(this.#recording(), this.name));
  /** What was sent stands in until the page loads another value. */
  #kept = $derived(this.#loaded);
  #typed = $state<string>();
  #saving = Promise.resolve();
  #isShown = true;

  constructor(name: FieldName, recording: () => Recording) {
    this.name = name;
    this.#recording = recording;
    this.#owner = recording();
  }

  get text(): string {
    return this.#typed ?? this.#kept;
  }

  type(text: string): void {
    this.#typed = text;
  }

  drop(): void {
    [this.#typed, this.failure] = [undefined, ""];
  }

  save(): void {
    const [text, before] = [this.#typed, this.#kept];
    if (text === undefined) return;
    this.drop();
    if (text === before) return;
    this.#kept = text;
    this.#send(text, () => {
      if (this.#kept === text) [this.#kept, this.#typed] = [this.#loaded, this.#typed ?? text];
    });
  }

  /** Saves what is left, as the form goes away. */
  close(): void {
    this.#isShown = false;
    if (this.#typed === undefined) return;
    if (this.failure) this.#tellLoss(this.#typed);
    else this.#send(this.#typed);
    this.#typed = undefined;
  }

  #tellLoss(text: string): void {
    const what = `${LABELS[this.name]} ${describeValue(this.name, text)}`;
    showError(`${this.#owner.fileName}: ${what} was not saved. ${this.failure}`);
  }

  /** One at a time, so that the last is the one that stays. */
  #send(text: string, takeBack?: () => void): void {
    this.#saving = this.#saving.then(async () => {
      try {
        if (workspace.state?.library.folder !== this.#library) throw new Error("its library was closed.");
        await api.updateRecordings({ ids: [this.#owner.id], changes: changeOf(this.name, text) });
        if (this.#typed === undefined) this.failure = "";
      } catch (error) {
        this.failure = briefly(messageOf(error));
        if (this.#isShown) takeBack?.();
        else this.#tellLoss(text);
      }
    });
  }
}

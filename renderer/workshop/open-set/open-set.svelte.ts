/** One template set in the workshop: its draft, what is chosen in it, and the edits on their way to the library. */
/* eslint-disable svelte/prefer-svelte-reactivity -- the maps are derived whole, and never changed */
import type { DraftState } from "../../../shared/contract/api/workshop.ts";
import type {
  Draft,
  ExampleClick,
  Tail,
  Template,
  TemplateSet,
} from "../../../shared/contract/template-set.ts";
import { draftedSet } from "../../../shared/engine/templates/editing/draft.ts";
import { editTails, type TailEdit } from "../../../shared/engine/templates/editing/edit-tails.ts";
import type { SimilarityGraph } from "../../../shared/engine/templates/editing/graph-layout.ts";
import type { TemplateEdit } from "../../../shared/engine/templates/editing/template-editor.ts";
import { api } from "../../api/client.ts";
import { askingFirst } from "../../api/steps.ts";
import { Selection } from "../../ui/tables/selection.svelte.ts";
import { showError } from "../../ui/toasts.svelte.ts";
import { ClickPlayer } from "./click-player.ts";
import { EditorThread } from "./editor-thread.ts";

/** Stands in the gallery for the clicks of no template. No template's id is empty. */
export const UNGROUPED = "";

/** Stands in the gallery for a tail, whose id a template may have too. */
export const keyOfTail = ({ id }: Tail): string => `\0${id}`;

type PlannedEdit = { label: string } & ({ edit: TemplateEdit } | { ofTails: TailEdit });

export class OpenSet {
  readonly id: number;
  readonly selection = new Selection<string>();
  readonly clickSelection = new Selection<number>();
  readonly player = new ClickPlayer();
  graph = $state.raw<SimilarityGraph>();
  /** How many edits and previews are being worked out. */
  pending = $state(0);
  #loaded: { base: TemplateSet; state: DraftState };
  /** What a slider would give if it were let go now. */
  #preview = $state.raw<Draft>();
  #editsWaiting = $state(0);
  #wanted: Draft["settings"] | undefined;
  readonly #thread = new EditorThread();
  #turn: Promise<unknown> = Promise.resolve();

  readonly set: TemplateSet;
  readonly clicks: Map<number, ExampleClick>;
  readonly templateOf: Map<number, Template>;
  readonly ungrouped: ExampleClick[];
  readonly chosen: Template[];

  private constructor(id: number, base: TemplateSet, state: DraftState) {
    this.id = id;
    this.#loaded = $state.raw({ base, state });
    this.set = $derived(draftedSet(this.#loaded.base, this.#preview ?? this.#loaded.state.draft));
    this.clicks = $derived(new Map(this.set.clicks.map((click) => [click.id, click])));
    this.templateOf = $derived(
      new Map(this.set.templates.flatMap((template) => template.members.map((member) => [member, template]))),
    );
    this.ungrouped = $derived(this.set.clicks.filter((click) => !this.templateOf.has(click.id)));
    this.chosen = $derived(this.set.templates.filter((template) => this.selection.chosen.has(template.id)));
    this.#loadThread();
  }

  static async open(id: number): Promise<OpenSet> {
    const state = await api.getDraft({ id });
    return new OpenSet(id, await api.getTemplateSet({ id, version: state.draft.baseVersion }), state);
  }

  get state(): DraftState {
    return this.#loaded.state;
  }

  /** Counts edits that are still on their way to the library. */
  get hasEdits(): boolean {
    return this.state.step > 0 || this.#editsWaiting > 0;
  }

  /** The template that the inspector shows. */
  get current(): Template | undefined {
    return this.set.templates.find(({ id }) => id === this.selection.cursor);
  }

  get tails(): Tail[] {
    return this.set.tails ?? [];
  }

  /** The inspector shows this in place of a template. */
  get currentTail(): Tail | undefined {
    return this.tails.find((tail) => keyOfTail(tail) === this.selection.cursor);
  }

  get currentClick(): ExampleClick | undefined {
    return this.currentTail ? undefined : this.clicks.get(this.clickSelection.cursor ?? -1);
  }

  membersOf(template: Template | undefined): ExampleClick[] {
    return template ? template.members.flatMap((id) => this.clicks.get(id) ?? []) : this.ungrouped;
  }

  /** Catches up with the editor, another window, or a save. */
  synchronise(): Promise<void> {
    return this.#step(() => api.getDraft({ id: this.id }));
  }

  edit(label: string, edit: TemplateEdit): Promise<void> {
    return this.editInTurn(() => ({ label, edit }));
  }

  /** Works the edit out when its turn comes, so that each of a run of key presses builds on the last. */
  async editInTurn(plan: () => PlannedEdit | undefined): Promise<void> {
    this.#wanted = undefined;
    this.#editsWaiting++;
    await this.#step(async () => {
      const planned = plan();
      if (!planned) return this.state;
      const { draft } = this.state;
      const next =
        "edit" in planned
          ? await this.#thread.apply(draft, planned.edit)
          : editTails(this.#loaded.base, draft, planned.ofTails);
      return this.#store(planned.label, next);
    }).finally(() => this.#editsWaiting--);
  }

  replace(label: string, draft: Draft): Promise<void> {
    return this.#step(() => this.#store(label, draft));
  }

  move(direction: "undo" | "redo"): Promise<void> {
    return this.#step(async () => {
      const turn = (confirmedStep?: number) => api[`${direction}Draft`]({ id: this.id, confirmedStep });
      return (this.state[direction] && (await askingFirst(direction, turn))) || this.state;
    });
  }

  /** Shows a regrouping without making it, or given none, ends that. Settings that are overtaken while they wait are skipped. */
  preview(settings: Draft["settings"] | undefined): void {
    this.#wanted = settings;
    this.inTurn(async () => {
      if (this.#wanted !== settings) return;
      this.#preview =
        settings && (await this.#thread.apply(this.state.draft, { action: "regroup", settings }));
    }).catch(showError);
  }

  /** After every edit that was asked for before it. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#turn.then(async () => {
      this.pending++;
      return work().finally(() => this.pending--);
    });
    this.#turn = done.catch(() => undefined);
    return done;
  }

  /** Edits that are under way still reach the library. */
  close(): void {
    this.player.close();
    void this.#turn.then(() => this.#thread.close());
  }

  #store(label: string, draft: Draft): Promise<DraftState> {
    return api.changeDraft({ id: this.id, after: this.state.step, label, draft });
  }

  #step(work: () => Promise<DraftState>): Promise<void> {
    return this.inTurn(async () => {
      const state = await work().catch((error) => {
        this.#preview = undefined;
        throw error;
      });
      const { step, redo, draft: before } = this.state;
      const { baseVersion: version, addedClicks } = state.draft;
      const isSameBase = version === before.baseVersion;
      if (isSameBase && state.step === step && state.redo === redo) return;
      const base = isSameBase ? this.#loaded.base : await api.getTemplateSet({ id: this.id, version });
      this.#loaded = { base, state };
      this.#preview = undefined;
      if (!isSameBase || JSON.stringify(addedClicks) !== JSON.stringify(before.addedClicks))
        this.#loadThread();
    });
  }

  #loadThread(): void {
    const { base, state } = this.#loaded;
    this.graph = undefined;
    this.#thread
      .load([...base.clicks, ...state.draft.addedClicks], base.sampleRate)
      .then((graph) => (this.graph = graph), showError);
  }
}

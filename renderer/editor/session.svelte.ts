/** One open recording: its current restoration and finish, what is chosen in it, and its view, pictures and player. */
import { untrack } from "svelte";
import type { ChannelSpan, Span } from "../../shared/contract/alarm.ts";
import { takeNames } from "../../shared/contract/api/audio.ts";
import type { Treatment } from "../../shared/contract/api/catalogue.ts";
import type { StoredFinish } from "../../shared/contract/api/finish.ts";
import { unpackAlarms } from "../../shared/contract/api/packed-alarms.ts";
import type { RecordingDetail } from "../../shared/contract/api/recordings.ts";
import type {
  Edit,
  EditResult,
  NextSteps,
  Restoration,
  StoredAlarm,
} from "../../shared/contract/api/restorations.ts";
import { msToSamples } from "../../shared/engine/basics/block.ts";
import { spanLength, widened } from "../../shared/engine/basics/spans.ts";
import { type Crack, cracksOf } from "../../shared/rendition/damage.ts";
import { SpanMap } from "../../shared/rendition/span-map.ts";
import { api } from "../api/client.ts";
import { Failures, REACTION_MS } from "../api/failures.ts";
import { turnStep } from "../api/steps.ts";
import { libraryTake, type Subject } from "../player/library-takes.ts";
import { Player } from "../player/player.svelte.ts";
import { Selection } from "../ui/tables/selection.svelte.ts";
import { toast } from "../ui/toasts.svelte.ts";
import { isNarrowing, type ListFilter, passes } from "../waveform/alarm-filter.ts";
import { AlarmTable } from "../waveform/alarm-table.ts";
import { Pictures } from "../waveform/pictures.svelte.ts";
import { centredOn, middleOf } from "../waveform/view.ts";
import { Viewport } from "../waveform/viewport.svelte.ts";
import {
  FINISH_TAKES,
  finishTake,
  type HeardTake,
  isFinishTake,
  OpenFinish,
} from "./finish/open-finish.svelte.ts";

/** Enough music around an alarm to hear whether the repair sits in it. */
const LOOP_MARGIN_MS = 600;
const CLOSE_UP_MS = 8;
/** The longest view in which a spot or a note is shown. */
const PLACE_VIEW_MS = 2000;

async function fetchCurrent(id: number): Promise<[RecordingDetail, Restoration | undefined]> {
  const recording = await api.getRecording({ id });
  const { restorationId } = recording;
  return [recording, restorationId === null ? undefined : await api.getRestoration({ id: restorationId })];
}

type Choice = ReadonlySet<number>;

/** A spot or a note that the person has gone to. */
interface Place extends Span {
  channel: number | null;
  spotId?: string;
  noteId?: number;
}

interface EditOptions {
  /** What is chosen afterwards: the alarms that changed, or those that this gives. */
  choose?: true | (() => StoredAlarm[]);
  cancel?: AbortSignal;
}

export class Session {
  recording: RecordingDetail;
  restoration = $state.raw<Restoration>();
  /** Of the one history that covers its alarms, its tracks and its finish. */
  nextSteps = $state.raw<Pick<NextSteps, "undo" | "redo">>({ undo: null, redo: null });
  alarms = $state.raw(new AlarmTable());
  loaded = $state(false);
  /** While there are any, what can be undone is not known yet. */
  turnsWaiting = $state(0);
  /** How often its alarms or its finish were found to have been changed from elsewhere. */
  outsideChanges = 0;
  /** The selected stretch of time. */
  range = $state.raw<Span>();
  place = $state.raw<Place>();
  channel = $state(0);
  /** Whether new alarms and selections take in every channel, or only `channel`. */
  linked = $state(true);
  readonly selection = new Selection<number>();
  readonly chosen = $derived(this.alarms.withIds(this.selection.chosen));
  readonly current = $derived(
    this.chosen.find(({ id }) => id === this.selection.cursor) ?? this.chosen.at(0),
  );
  wantedFilter = $state.raw<ListFilter>({});
  /** What the list shows, the keys step through and a selection of time chooses. A kind alone lapses with its last alarm. */
  readonly filter: ListFilter = $derived.by(() => {
    const { kind, ...rest } = this.wantedFilter;
    const holds = !kind || isNarrowing(rest) || this.alarms.counts[kind] > 0;
    return holds ? this.wantedFilter : rest;
  });
  readonly isFiltered = $derived(isNarrowing(this.filter));
  readonly cracks = $derived.by(() => cracksOf(this.alarms.ofKind("crack"), this.recording.sampleRate));
  readonly protections = $derived(new SpanMap(this.restoration?.protections));
  readonly viewport: Viewport;
  readonly pictures: Pictures;
  readonly player: Player<HeardTake>;
  readonly finish: OpenFinish;
  readonly failures = new Failures();
  #subject: Subject;
  #turn: Promise<unknown> = Promise.resolve();
  /** What an edit put in the place of a choice, as a split puts its halves. */
  readonly #successors = new WeakMap<Choice, Choice>();
  #choicesWaiting = $state(0);

  /** The analysis and the alarms are asked for at once, and arrive while the page is being built. */
  static async open(id: number): Promise<Session> {
    const [current, finish] = await Promise.all([fetchCurrent(id), api.getFinish({ id })]);
    const session = new Session(...current, finish);
    if (session.recording.master === "present") session.pictures.refresh([]);
    // `synchronise` tries again, and reports a failure.
    session.#inTurn(() => session.#loadAlarms(session.restoration)).catch(() => undefined);
    return session;
  }

  private constructor(
    recording: RecordingDetail,
    restoration: Restoration | undefined,
    finish: StoredFinish,
  ) {
    this.restoration = restoration;
    if (restoration) this.nextSteps = restoration;
    this.recording = $state.raw(recording);
    this.#subject = { id: recording.id, restorationId: recording.restorationId ?? undefined };
    const subject = (): Subject => this.#subject;
    const takes = [
      ...takeNames.map((name) => [name, libraryTake(subject, name, recording.channels)]),
      ...FINISH_TAKES.map((name) => [name, finishTake(recording, name)]),
    ];
    this.viewport = new Viewport(recording.frames);
    this.pictures = new Pictures(recording, subject);
    this.player = new Player<HeardTake>(recording, Object.fromEntries(takes), "restored");
    this.finish = new OpenFinish(recording, finish, this.player, (work) => this.takeStep(work));
  }

  get channels(): number[] {
    return this.linked ? [...Array(this.recording.channels).keys()] : [this.channel];
  }

  /** How it was last restored, or else how it would be. */
  get treatment(): Treatment {
    if (!this.restoration?.detected) return this.recording.defaultTreatment;
    const { method, settings, templateSet } = this.restoration;
    return { method, settings, templateSetId: templateSet?.id ?? null };
  }

  /** Counts those that an edit under way is about to choose. */
  get hasChosen(): boolean {
    return this.chosen.length > 0 || this.#choicesWaiting > 0;
  }

  /** The selected stretch, or else the one that the chosen alarms cover, or else the place. */
  get focus(): Span | undefined {
    const { range, chosen, place } = this;
    if (range || chosen.length === 0) return range ?? (place && { start: place.start, end: place.end });
    return { start: chosen[0].start, end: chosen.reduce((end, alarm) => Math.max(end, alarm.end), 0) };
  }

  /** Catches up with what the queue, another window or the command line has done. */
  synchronise(): Promise<void> {
    return this.#inTurn(async () => {
      const { stamp } = this.finish.stored;
      const [[recording, restoration]] = await Promise.all([
        fetchCurrent(this.#subject.id),
        this.finish.load(),
      ]);
      const hasReturned = recording.master === "present" && this.recording.master !== "present";
      const isSame =
        restoration?.id === this.restoration?.id && restoration?.revision === this.restoration?.revision;
      if (!isSame || stamp !== this.finish.stored.stamp) this.outsideChanges++;
      this.recording = recording;
      if (!this.loaded || !isSame || hasReturned) await this.#load(restoration);
      this.nextSteps = restoration ?? (await api.getNextSteps({ id: recording.id }));
    });
  }

  /**
   * Edits are worked out when their turn comes, so that each of a run of key presses builds on the last.
   * `editsOf` is given the alarms that were chosen at the press, as they are by then.
   */
  async edit(
    editsOf: (chosen: StoredAlarm[]) => Edit[],
    { choose, cancel }: EditOptions = {},
  ): Promise<void> {
    const atPress = this.selection.chosen;
    if (choose) this.#choicesWaiting++;
    await this.#changeInTurn(async () => {
      const choice = this.#latest(atPress);
      const edits = editsOf(this.alarms.withIds(choice));
      if (edits.length > 0) {
        const result = await api.editRecording({ id: this.#subject.id, edits }, { cancel });
        await this.#apply(result);
        if (choose === true) this.#succeed(choice, result.changed);
      }
      if (typeof choose === "function") this.#succeed(choice, choose());
    }).finally(() => choose && this.#choicesWaiting--);
  }

  /** For an edit that the library works out, such as the mending of a spot. */
  editWith(work: () => Promise<EditResult>): Promise<void> {
    return this.#changeInTurn(async () => this.#apply(await work()));
  }

  retrace(direction: "undo" | "redo"): Promise<void> {
    const turn = async (): Promise<void> => {
      const step = this.nextSteps[direction];
      if (!step) return;
      const { id } = this.#subject;
      const turned = await turnStep(id, direction);
      if (!turned) return;
      const { restoration, ...result } = turned;
      if (restoration && !result.tracks && !result.finish) await this.#apply({ ...result, restoration });
      else {
        if (result.finish) await this.finish.load();
        // Unlike an alarm's, these changes may be out of sight.
        toast(`${direction === "undo" ? "Undid" : "Redid"} “${step}”.`);
        this.nextSteps = await api.getNextSteps({ id });
      }
      if (result.spans.length > 0 && !this.player.playing) this.viewport.reveal(result.spans[0]);
    };
    return this.#inTurn(this.failures.guard(turn, `The ${direction}`, REACTION_MS));
  }

  /** A change of the tracks or the finish takes its turn among the edits, so that undo meets them in order. */
  takeStep<T>(work: () => Promise<T>): Promise<T> {
    return this.#changeInTurn(async () => {
      const result = await work();
      this.nextSteps = await api.getNextSteps({ id: this.#subject.id });
      return result;
    });
  }

  /** For work that changes nothing, and so goes ahead whether the edits before it succeed or not. */
  readInTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.#inTurn(work);
  }

  whyUnrepaired(alarm: StoredAlarm): "Disabled" | "Protected" | undefined {
    if (alarm.state === "disabled") return "Disabled";
    return this.protections.touches(alarm) ? "Protected" : undefined;
  }

  isListed(alarm: StoredAlarm): boolean {
    return passes(alarm, this.filter, this.recording.sampleRate);
  }

  /** What the list no longer shows is no longer chosen, so that no key changes an alarm unseen. */
  listOnly(filter: ListFilter): void {
    this.wantedFilter = filter;
    const listed = this.chosen.filter((alarm) => this.isListed(alarm));
    if (this.range) this.selectRange(this.range);
    else if (listed.length < this.chosen.length) this.choose(listed);
  }

  cracksHolding(alarms: StoredAlarm[]): Crack<StoredAlarm>[] {
    const turns = alarms.filter(({ kind }) => kind === "crack");
    return this.cracks.filter((crack) => turns.some(({ id }) => crack.alarms.some((turn) => turn.id === id)));
  }

  choose(alarms: StoredAlarm[]): void {
    this.range = undefined;
    this.selection.cursor = undefined;
    this.selection.set(alarms.map(({ id }) => id));
  }

  selectRange(range: Span | undefined): void {
    const touched = range ? this.alarms.touching(range, this.linked ? undefined : this.channel) : [];
    this.choose(touched.filter((alarm) => this.isListed(alarm)));
    [this.range, this.place] = [range, undefined];
  }

  /** Brings an alarm before the eyes, and if a loop is playing, before the ears. */
  visit(alarm: StoredAlarm, { closeUp = false } = {}): void {
    [this.channel, this.place] = [alarm.channel, undefined];
    if (closeUp) this.closeUp(alarm);
    else this.viewport.reveal(alarm);
    if (this.player.passage?.loop) this.loop(alarm);
    else if (!this.player.playing) this.player.seek(middleOf(alarm));
  }

  /** Does the same for a place, with the cursor on its `heart`. */
  goTo(place: Place, heart: Span = place): void {
    const longest = Math.max(msToSamples(PLACE_VIEW_MS, this.recording.sampleRate), 2 * spanLength(place));
    this.choose([]);
    this.place = place;
    this.channel = place.channel ?? this.channel;
    if (spanLength(this.viewport.target) > longest) this.viewport.jumpTo(centredOn(middleOf(place), longest));
    else this.viewport.reveal(heart);
    if (this.player.passage?.loop) this.loop(place);
    else if (this.player.playing)
      this.player.seek(Math.max(0, place.start - msToSamples(LOOP_MARGIN_MS, this.recording.sampleRate)));
    else this.player.seek(middleOf(heart));
  }

  closeUp(place: ChannelSpan): void {
    this.channel = place.channel;
    void this.#closeUp(place);
  }

  loop(alarm: Span): void {
    this.player.play(widened(alarm, msToSamples(LOOP_MARGIN_MS, this.recording.sampleRate)), { loop: true });
  }

  close(): void {
    this.player.close();
    this.pictures.close();
  }

  async #closeUp(alarm: Span): Promise<void> {
    const { sampleRate, channels } = this.recording;
    const length = Math.max(msToSamples(CLOSE_UP_MS, sampleRate), 5 * spanLength(alarm));
    this.viewport.jumpTo(centredOn(middleOf(alarm), length));
    const view = this.viewport.target;
    const original = libraryTake(() => this.#subject, "original", channels);
    // A master that cannot be read is reported by the pictures.
    const audio = await original(Math.floor(view.start), Math.ceil(spanLength(view))).catch(() => []);
    const peaks = audio.map((samples) =>
      samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0),
    );
    const peak = Math.max(0, ...peaks);
    if (peak > 0 && view === this.viewport.target) this.viewport.amplify(0.85 / peak / this.viewport.gain);
  }

  #latest(choice: Choice): Choice {
    const next = this.#successors.get(choice);
    return next ? this.#latest(next) : choice;
  }

  /** Leaves the screen alone if the person has chosen something else meanwhile. */
  #succeed(choice: Choice, alarms: StoredAlarm[]): void {
    const isShown = choice === this.selection.chosen;
    if (isShown) this.choose(alarms);
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- a choice is never changed
    this.#successors.set(choice, isShown ? this.selection.chosen : new Set(alarms.map(({ id }) => id)));
  }

  #changeInTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.#inTurn(this.failures.guard(work));
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    untrack(() => this.turnsWaiting++);
    const done = this.#turn.then(work).finally(() => this.turnsWaiting--);
    this.#turn = done.catch(() => undefined);
    return done;
  }

  async #load(restoration: Restoration | undefined): Promise<void> {
    this.#subject = { id: this.#subject.id, restorationId: restoration?.id };
    void this.player.refresh([{ start: 0, end: this.recording.frames }]);
    this.pictures.refresh();
    await this.#loadAlarms(restoration);
  }

  async #loadAlarms(restoration: Restoration | undefined): Promise<void> {
    const packed = restoration && (await api.getPackedAlarms({ id: restoration.id, kinds: true }));
    this.alarms = new AlarmTable(packed && unpackAlarms(packed, { kinds: true }));
    this.restoration = restoration;
    this.loaded = true;
  }

  async #apply({ restoration, changed, removed, spans }: EditResult): Promise<void> {
    this.nextSteps = restoration;
    const isNextStep =
      restoration.id === this.restoration?.id && restoration.revision <= this.restoration.revision + 1;
    if (!isNextStep) {
      this.outsideChanges++;
      return this.#load(restoration);
    }
    // The ear comes first: drawing would hold up the new samples on both sides of the API.
    const hearsFinish = isFinishTake(this.player.take);
    if (hearsFinish) this.finish.renewTakes();
    await this.player.refresh(spans, ["restored", "removed"]);
    if (!hearsFinish) this.finish.renewTakes();
    this.pictures.refresh(spans);
    this.alarms = this.alarms.edited(changed, removed);
    this.restoration = restoration;
  }
}

/** Streams any number of takes of one recording, and switches between them at the same position without a gap. */
import type { Span } from "../../shared/contract/alarm.ts";
import { intersection, spanLength, widened } from "../../shared/engine/basics/spans.ts";
import { messageOf } from "../../shared/errors.ts";
import workletUrl from "./deck-worklet.ts?worker&url";
import type { DeckCommand, DeckReport, Passage } from "./deck.ts";
import { chunksAhead, Feeder } from "./feeder.ts";
import { playbackRateFor, resampledTake, type Take } from "./take.ts";
import type { SpeedCommand } from "./varispeed.ts";

export interface Timeline {
  sampleRate: number;
  frames: number;
}

interface Graph {
  context: AudioContext;
  deck: AudioWorkletNode;
  volume: GainNode;
}

/** The browser's own words, such as "Failed to start the audio device", name no way out. */
const NO_SOUND =
  "The sound could not be started. Check that loudspeakers or headphones are connected, and that no other program is holding them. Then play again.";

export class Player<Name extends string = string> {
  /** In the recording's frames. */
  position = $state(0);
  /** What is being played; undefined when stopped. */
  passage = $state.raw<Passage>();
  error = $state<string>();
  /** For an owner that has no place to show `error`. */
  onerror?: (message: string) => void;
  /** Told of each stretch once it has sounded. */
  onplayed?(span: Span, take: Name): void;
  readonly takes: Name[];

  #take: Name;
  #solo = $state<number>();
  #gainDb = $state(0);
  #speed = $state(1);
  /** Those that are kept ready beside the one that is heard. */
  #standing: Name[];
  /** How often each take has been replaced. */
  readonly #editions: Partial<Record<Name, number>> = {};
  readonly #frames: number;
  readonly #sampleRate: number;
  readonly #rate: number;
  /** The deck's frames to one of the recording's. */
  readonly #scale: number;
  readonly #feeder: Feeder;
  #graph: Promise<Graph> | undefined;
  #run = 0;
  #isClosed = false;

  constructor({ sampleRate, frames }: Timeline, takes: Partial<Record<Name, Take>>, first?: Name) {
    this.takes = Object.keys(takes) as Name[];
    this.#take = $state(first ?? this.takes[0]);
    this.#standing = this.takes;
    this.#frames = frames;
    this.#sampleRate = sampleRate;
    this.#rate = playbackRateFor(sampleRate);
    this.#scale = this.#rate / sampleRate;
    const atRate = this.takes.map((name) => [
      name,
      resampledTake(takes[name] as Take, sampleRate, this.#rate),
    ]);
    this.#feeder = new Feeder(
      Object.fromEntries(atRate),
      (command) => this.#send(command),
      (error) => this.#fail(error),
    );
  }

  get playing(): boolean {
    return this.passage !== undefined;
  }

  get take(): Name {
    return this.#take;
  }

  set take(name: Name) {
    if (!this.takes.includes(name)) return;
    this.#take = name;
    this.#select();
  }

  /** One channel in both ears, or undefined for all. */
  get solo(): number | undefined {
    return this.#solo;
  }

  set solo(channel: number | undefined) {
    this.#solo = channel;
    this.#select();
  }

  get gainDb(): number {
    return this.#gainDb;
  }

  set gainDb(decibels: number) {
    this.#gainDb = decibels;
    this.#withGraph(({ context, volume }) =>
      volume.gain.setTargetAtTime(10 ** (decibels / 20), context.currentTime, 0.01),
    );
  }

  /** Of every take, as on a turntable: the pitch follows, and the position stays in the recording's frames. */
  get speed(): number {
    return this.#speed;
  }

  set speed(speed: number) {
    this.#speed = speed;
    this.#send({ kind: "speed", speed });
  }

  /** Any other take is fetched only while it is heard. */
  keepReady(takes: Name[]): void {
    this.#standing = takes;
  }

  /** For a take that changes throughout: it cross-fades to the new sound once that has arrived. */
  replace(name: Name, take: Take): void {
    const old = this.#onDeckName(name);
    this.#editions[name] = (this.#editions[name] ?? 0) + 1;
    this.#feeder.replace(old, this.#onDeckName(name), resampledTake(take, this.#sampleRate, this.#rate));
    this.#select();
  }

  /** Plays a span from its start; or, given none, from the position to the end. */
  play(span?: Span, { loop = false } = {}): void {
    const whole = { start: 0, end: this.#frames };
    const passage = { ...intersection(span ?? whole, whole), loop };
    if (passage.end <= passage.start || this.#isClosed) return;
    this.#start(span || this.position >= this.#frames ? passage.start : this.position, passage);
  }

  pause(): void {
    this.#run++;
    this.passage = undefined;
    this.#send({ kind: "stop" });
  }

  /** Playing goes on from there. A loop that does not hold the new position ends. */
  seek(frame: number): void {
    const { passage } = this;
    this.position = Math.max(0, Math.min(this.#frames, Math.round(frame)));
    if (!passage) return;
    const isInside = this.position >= passage.start && this.position < passage.end;
    this.#start(this.position, isInside ? passage : { start: 0, end: this.#frames, loop: false });
  }

  /** These spans of these takes have changed. Resolves once the first of the new sound is on its way to the deck. */
  refresh(spans: Span[], takes: Name[] = this.takes): Promise<unknown> {
    const margin = this.#scale === 1 ? 0 : this.#rate;
    return this.#feeder.refresh(
      spans.map((span) => widened(this.#onDeck(span), margin)),
      takes.map((name) => this.#onDeckName(name)),
    );
  }

  close(): void {
    this.#isClosed = true;
    this.passage = undefined;
    this.#feeder.want([], this.#take);
    this.#withGraph(({ context }) => context.close());
    this.#graph = undefined;
  }

  #start(position: number, passage: Passage): void {
    this.#graph ??= this.#connect();
    this.error = undefined;
    this.position = position;
    this.passage = passage;
    const run = ++this.#run;
    this.#select();
    this.#send({ kind: "speed", speed: this.#speed });
    this.#send({ kind: "play", run, position: this.#toDeck(position), passage: this.#onDeck(passage) });
    this.#withGraph(({ context }) => context.resume());
  }

  async #connect(): Promise<Graph> {
    const context = new AudioContext({ sampleRate: this.#rate, latencyHint: "interactive" });
    context.addEventListener("error", () => context.state !== "closed" && this.#loseGraph());
    await context.audioWorklet.addModule(workletUrl).catch((error: unknown) => {
      void context.close();
      throw error;
    });
    const deck = new AudioWorkletNode(context, "deck", {
      numberOfInputs: 0,
      outputChannelCount: [2],
      processorOptions: { frames: this.#toDeck(this.#frames) },
    });
    const volume = new GainNode(context, { gain: 10 ** (this.#gainDb / 20) });
    deck.connect(volume).connect(context.destination);
    deck.port.onmessage = ({ data }: MessageEvent<DeckReport>) => this.#follow(data);
    return { context, deck, volume };
  }

  #follow({ run, position, take, state }: DeckReport): void {
    if (run !== this.#run || !this.passage) return;
    const [from, to] = [this.position, Math.min(this.#frames, Math.round(position / this.#scale))];
    const heard = this.takes.find((name) => this.#onDeckName(name) === take) ?? this.#take;
    const hasLooped = this.passage.loop && from - to > spanLength(this.passage) / 2;
    const [start, end] = hasLooped ? [this.passage.start, this.passage.end] : [to, to];
    this.position = to;
    if (end > from) this.onplayed?.({ start: from, end }, heard);
    if (to > start) this.onplayed?.({ start, end: to }, heard);
    if (state === "stopped") this.passage = undefined;
    this.#feed();
  }

  #select(): void {
    this.#send({ kind: "select", take: this.#onDeckName(this.#take), solo: this.#solo });
    this.#feed();
  }

  #feed(): void {
    if (!this.passage) return;
    const [position, frames] = [this.#toDeck(this.position), this.#toDeck(this.#frames)];
    const framesASecond = this.#rate * Math.max(1, this.#speed);
    this.#feeder.want(
      chunksAhead(position, this.#onDeck(this.passage), framesASecond, frames),
      this.#onDeckName(this.#take),
      this.#standing.map((name) => this.#onDeckName(name)),
    );
  }

  #onDeckName(name: Name): string {
    return this.#editions[name] ? `${name} ${this.#editions[name]}` : name;
  }

  #toDeck(frame: number): number {
    return Math.round(frame * this.#scale);
  }

  #onDeck<T extends Span>(span: T): T {
    return { ...span, start: this.#toDeck(span.start), end: this.#toDeck(span.end) };
  }

  #send(command: DeckCommand | SpeedCommand): void {
    this.#withGraph(({ deck }) => deck.port.postMessage(command));
  }

  #withGraph(work: (graph: Graph) => unknown): void {
    const graph = this.#graph;
    graph?.then(work).catch(() => graph === this.#graph && this.#loseGraph());
  }

  /** The next play builds a new graph, on whatever device there is by then. */
  #loseGraph(): void {
    this.#graph?.then(({ context }) => context.close()).catch(() => undefined);
    this.#graph = undefined;
    this.#feeder.forget();
    this.#fail(NO_SOUND);
  }

  #fail(error: unknown): void {
    this.pause();
    this.error = messageOf(error);
    this.onerror?.(this.error);
  }
}

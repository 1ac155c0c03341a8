/** The audio thread's entry: a deck, its varispeed, and the port that they are worked through. */
import { Deck, type DeckCommand } from "./deck.ts";
import { type SpeedCommand, Varispeed } from "./varispeed.ts";

declare const sampleRate: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

const REPORTS_A_SECOND = 60;

class DeckProcessor extends AudioWorkletProcessor {
  readonly #deck: Deck;
  readonly #varispeed = new Varispeed((left, right) => this.#deck.render(left, right));
  #unreportedFrames = 0;
  #wasStopped = true;

  constructor({ processorOptions }: { processorOptions: { frames: number } }) {
    super();
    this.#deck = new Deck(sampleRate, processorOptions.frames);
    this.port.onmessage = ({ data }: MessageEvent<DeckCommand | SpeedCommand>) => {
      if (data.kind === "speed") this.#varispeed.speed = data.speed;
      else this.#deck.obey(data);
      if (data.kind === "play") this.#wasStopped = false;
    };
  }

  process(_inputs: Float32Array[][], [[left, right]]: Float32Array[][]): boolean {
    this.#varispeed.render(left, right);
    this.#unreportedFrames += left.length;
    if (!this.#wasStopped && this.#unreportedFrames >= sampleRate / REPORTS_A_SECOND) {
      const { report } = this.#deck;
      this.port.postMessage(report);
      this.#wasStopped = report.state === "stopped";
      this.#unreportedFrames = 0;
    }
    return true;
  }
}

registerProcessor("deck", DeckProcessor);

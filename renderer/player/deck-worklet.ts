/** The audio thread's entry: a deck, and the port that it is worked through. */
import { Deck, type DeckCommand } from "./deck.ts";

declare const sampleRate: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

const REPORTS_A_SECOND = 60;

class DeckProcessor extends AudioWorkletProcessor {
  readonly #deck: Deck;
  #unreportedFrames = 0;
  #wasStopped = true;

  constructor({ processorOptions }: { processorOptions: { frames: number } }) {
    super();
    this.#deck = new Deck(sampleRate, processorOptions.frames);
    this.port.onmessage = ({ data }: MessageEvent<DeckCommand>) => {
      this.#deck.obey(data);
      if (data.kind === "play") this.#wasStopped = false;
    };
  }

  process(_inputs: Float32Array[][], [[left, right]]: Float32Array[][]): boolean {
    this.#deck.render(left, right);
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

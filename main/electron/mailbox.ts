/** Holds messages until someone listens, as files can be opened before the page has loaded. */

export class Mailbox<Message> {
  readonly #held: Message[] = [];
  #listener: ((message: Message) => void) | undefined;

  post(message: Message): void {
    if (this.#listener) this.#listener(message);
    else this.#held.push(message);
  }

  listen(listener: (message: Message) => void): void {
    this.#listener = listener;
    for (const message of this.#held.splice(0)) listener(message);
  }

  hold(): void {
    this.#listener = undefined;
  }
}

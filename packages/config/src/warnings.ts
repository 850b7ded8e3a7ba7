const MAX_TOPICS = 10_000;

/** Gives each warning of a configuration once. */
export class Warnings {
  readonly #topics = new Set<string>();
  readonly #send: (message: string) => void;

  constructor(send: (message: string) => void) {
    this.#send = send;
  }

  /** Gives a warning, unless one on the same topic was given before. */
  readonly warnOnce = (message: string, topic: string = message): void => {
    if (this.#topics.has(topic)) return;
    if (this.#topics.size >= MAX_TOPICS) this.#topics.clear();
    this.#topics.add(topic);
    this.#send(message);
  };

  clear(): void {
    this.#topics.clear();
  }
}

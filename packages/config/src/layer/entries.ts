/** One `key = value` of an INI section. */
export interface Entry {
  name: string;
  value: string;
  line: number;
  /** Whether the key ended in `[]`. */
  isListItem: boolean;
}

const FIELDS = 3;

/** The entries under one INI header. They are packed in one array, which halves the heap of a large file. */
export class Entries {
  #packed: (string | number)[] = [];

  add(name: string, value: string, line: number, isListItem: boolean): void {
    this.#packed.push(name, value, isListItem ? -line : line);
  }

  /** Gives back the room that growing left, once all are added. */
  compact(): void {
    this.#packed = this.#packed.slice();
  }

  forEach(visit: (entry: Entry) => void): void {
    const packed = this.#packed;
    for (let at = 0; at < packed.length; at += FIELDS) {
      const line = packed[at + 2] as number;
      visit({
        name: packed[at] as string,
        value: packed[at + 1] as string,
        line: Math.abs(line),
        isListItem: line < 0,
      });
    }
  }
}

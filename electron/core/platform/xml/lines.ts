/** Turns offsets into line numbers. It is quick while the offsets mostly rise. */
export class LineCounter {
  readonly #text: string;
  #line = 1;
  #lineStart = 0;
  #lineEnd: number;

  constructor(text: string) {
    this.#text = text;
    this.#lineEnd = this.#endFrom(0);
  }

  at(offset: number): number {
    while (offset < this.#lineStart) {
      this.#lineEnd = this.#lineStart - 1;
      this.#lineStart =
        this.#lineEnd === 0 ? 0 : this.#text.lastIndexOf('\n', this.#lineEnd - 1) + 1;
      this.#line -= 1;
    }
    while (offset > this.#lineEnd) {
      this.#lineStart = this.#lineEnd + 1;
      this.#lineEnd = this.#endFrom(this.#lineStart);
      this.#line += 1;
    }
    return this.#line;
  }

  #endFrom(offset: number): number {
    const end = this.#text.indexOf('\n', offset);
    return end === -1 ? Infinity : end;
  }
}

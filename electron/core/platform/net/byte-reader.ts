/** Reads a stream of chunks, with looking ahead and putting back. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #putBack: Buffer[] = [];

  constructor(source: AsyncIterable<Buffer>) {
    this.#chunks = source[Symbol.asyncIterator]();
  }

  /** Null at the end. */
  async read(): Promise<Buffer | null> {
    const held = this.#putBack.pop();
    if (held) return held;
    const next = await this.#chunks.next();
    return next.done ? null : next.value;
  }

  unread(bytes: Buffer): void {
    if (bytes.length > 0) this.#putBack.push(bytes);
  }

  /** Gives fewer bytes only at the end. */
  async take(count: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let missing = count; missing > 0;) {
      const chunk = await this.read();
      if (chunk === null) break;
      parts.push(chunk.subarray(0, missing));
      this.unread(chunk.subarray(missing));
      missing -= chunk.length;
    }
    return Buffer.concat(parts);
  }

  /** The next bytes, as one character each. */
  async peek(count: number): Promise<string> {
    const bytes = await this.take(count);
    this.unread(bytes);
    return bytes.toString('latin1');
  }

  async skipPast(byte: number): Promise<void> {
    for await (const chunk of this.rest()) {
      const at = chunk.indexOf(byte);
      if (at === -1) continue;
      this.unread(chunk.subarray(at + 1));
      return;
    }
  }

  async *rest(): AsyncGenerator<Buffer> {
    for (let chunk = await this.read(); chunk !== null; chunk = await this.read()) yield chunk;
  }
}

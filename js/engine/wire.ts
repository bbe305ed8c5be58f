// The format of messages to and from the engine. src/Furl.Node/Bridge/Wire.cs is the other end.

const enum Tag {
  Null,
  False,
  True,
  Integer,
  Number,
  Ascii,
  Utf8,
  Utf16,
  Bytes,
  List,
  Record,
  Function,
}

const HEADER = 5;
const SHORT_TEXT = 24;

class Writer {
  at = 0;

  constructor(public bytes: Buffer) {}

  value(value: unknown): void {
    if (typeof value === 'string') this.text(value);
    else if (typeof value === 'number') this.number(value);
    else if (typeof value === 'boolean') this.open(value ? Tag.True : Tag.False);
    else if (typeof value === 'function') this.open(Tag.Function);
    else if (typeof value !== 'object' || value === null) this.open(Tag.Null);
    else if (Array.isArray(value)) this.list(value);
    else if (ArrayBuffer.isView(value)) this.raw(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    else this.record(Object.entries(value));
  }

  /** Writes a tag and, for the tags that have one, a size. Leaves room for `more` bytes. */
  private open(tag: Tag, size?: number, more = 0): void {
    const needed = this.at + HEADER + more;
    if (needed > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed + 1024, this.bytes.length * 2));
      this.bytes.copy(larger, 0, 0, this.at);
      this.bytes = larger;
    }
    this.bytes[this.at++] = tag;
    if (size !== undefined) this.at = this.bytes.writeInt32LE(size, this.at);
  }

  private number(value: number): void {
    if ((value | 0) === value) return this.open(Tag.Integer, value);
    this.open(Tag.Number, undefined, 8);
    this.at = this.bytes.writeDoubleLE(value, this.at);
  }

  private text(text: string): void {
    if (text.length <= SHORT_TEXT && this.shortAscii(text)) return;
    // UTF-8 cannot hold a lone surrogate.
    const encoding = text.isWellFormed() ? 'utf8' : 'utf16le';
    const most = text.length < 4096 ? text.length * 3 : Buffer.byteLength(text, encoding);
    this.open(encoding === 'utf8' ? Tag.Utf8 : Tag.Utf16, 0, most);
    const size = this.bytes.write(text, this.at, encoding);
    this.bytes.writeInt32LE(size, this.at - 4);
    this.at += size;
  }

  // For a few characters a loop beats the call into Node.
  private shortAscii(text: string): boolean {
    this.open(Tag.Ascii, text.length, text.length);
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit > 0x7f) {
        this.at -= HEADER;
        return false;
      }
      this.bytes[this.at + index] = unit;
    }
    this.at += text.length;
    return true;
  }

  private raw(bytes: Uint8Array): void {
    this.open(Tag.Bytes, bytes.length, bytes.length);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  private list(items: unknown[]): void {
    this.open(Tag.List, items.length);
    for (const item of items) this.value(item);
  }

  private record(fields: [string, unknown][]): void {
    this.open(Tag.Record, fields.length);
    for (const [name, value] of fields) {
      this.text(name);
      this.value(value);
    }
  }
}

class Reader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  value(): unknown {
    const tag = this.bytes[this.at++] as Tag;
    if (tag <= Tag.True) return tag === Tag.Null ? null : tag === Tag.True;
    if (tag === Tag.Number) return this.bytes.readDoubleLE((this.at += 8) - 8);
    const size = this.bytes.readInt32LE(this.at);
    const start = (this.at += 4);
    switch (tag) {
      case Tag.Ascii:
        return this.bytes.toString('latin1', start, (this.at += size));
      case Tag.Utf16:
        return this.bytes.toString('utf16le', start, (this.at += size));
      case Tag.Bytes:
        return new Uint8Array(this.bytes.subarray(start, (this.at += size)));
      case Tag.List:
        return this.list(size);
      case Tag.Record:
        return this.record(size);
      default:
        return size;
    }
  }

  private list(size: number): unknown[] {
    const items: unknown[] = [];
    while (items.length < size) items.push(this.value());
    return items;
  }

  private record(size: number): object {
    if (size === 0) return {};
    const fields: [string, unknown][] = [];
    while (fields.length < size) fields.push([this.value() as string, this.value()]);
    return Object.fromEntries(fields);
  }
}

/** Writes into `mailbox` if the message fits, and returns its length; otherwise returns a new buffer. */
export function encode(message: unknown, mailbox: Buffer): Buffer | number {
  const writer = new Writer(mailbox);
  writer.value(message);
  return writer.bytes === mailbox ? writer.at : writer.bytes.subarray(0, writer.at);
}

export function decode(message: Buffer | number, mailbox: Buffer): unknown {
  return new Reader(typeof message === 'number' ? mailbox : message).value();
}

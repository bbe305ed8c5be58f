// As much of Node's Buffer as js/ uses.

type Encoding = 'utf8' | 'utf16le' | 'latin1' | 'base64';

const UNITS_AT_ONCE = 8192;
const encoder = new TextEncoder();

// TextDecoder would replace lone surrogates, and its latin1 is another code page.
function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_AT_ONCE) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(at, at + UNITS_AT_ONCE)) as string;
  }
  return text;
}

class Bytes extends Uint8Array<ArrayBuffer> {
  copy(target: Uint8Array, at: number, start: number, end: number): void {
    target.set(this.subarray(start, end), at);
  }

  readInt32LE(at: number): number {
    return this.view().getInt32(at, true);
  }

  readDoubleLE(at: number): number {
    return this.view().getFloat64(at, true);
  }

  writeInt32LE(value: number, at: number): number {
    this.view().setInt32(at, value, true);
    return at + 4;
  }

  writeDoubleLE(value: number, at: number): number {
    this.view().setFloat64(at, value, true);
    return at + 8;
  }

  write(text: string, at: number, encoding: 'utf8' | 'utf16le'): number {
    if (encoding === 'utf8') return encoder.encodeInto(text, this.subarray(at)).written;
    const view = this.view();
    for (let index = 0; index < text.length; index++) view.setUint16(at + index * 2, text.charCodeAt(index), true);
    return text.length * 2;
  }

  override toString(encoding?: Exclude<Encoding, 'utf8'>, start = 0, end = this.length): string {
    if (encoding === 'utf16le') return fromUnits(new Uint16Array(this.slice(start, end).buffer));
    const text = fromUnits(this.subarray(start, end));
    return encoding === 'base64' ? btoa(text) : text;
  }

  private view(): DataView {
    return new DataView(this.buffer, this.byteOffset, this.length);
  }
}

export const Buffer = {
  allocUnsafeSlow: (length: number) => new Bytes(new ArrayBuffer(length)),
  byteLength: (text: string, encoding: Encoding) => (encoding === 'utf16le' ? text.length * 2 : encoder.encode(text).length),
  from: (source: string | ArrayBuffer, offset?: number, length?: number) =>
    typeof source === 'string' ? new Bytes(encoder.encode(source).slice().buffer) : new Bytes(source, offset, length),
};

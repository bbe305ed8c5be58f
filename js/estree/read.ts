import { type AstNode, type Slot, branchOf } from './branches.js';
import { ANNOTATION_KINDS, Flag, Kind } from './format.js';

export type { AstNode };

/** Turns a buffer from the engine's EstreeWriter into ESTree. `code` is the whole text that was parsed. */
export function readAst(buffer: Uint8Array, code: string): AstNode {
  const aligned = buffer.byteOffset % 4 === 0 ? buffer : new Uint8Array(buffer);
  return new Reader(new Int32Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / 4), code).tree();
}

const numberParts = new Int32Array(2);
const number = new Float64Array(numberParts.buffer);

/** Children come before their parents, so a tree of any depth is built in one loop. */
class Reader {
  private at = 0;
  private readonly nodes: (AstNode | null)[] = [null];

  constructor(
    private readonly words: Int32Array,
    private readonly code: string,
  ) {}

  tree(): AstNode {
    for (let count = this.word(); count > 0; count--) {
      const header = this.word();
      const start = this.word();
      const end = this.word();
      const kind: Kind = header & 0xff;
      this.nodes.push(
        kind < Kind.ArrayExpression
          ? this.leaf(kind, header >> 16, start, end)
          : branchOf(header, start, end, this.slot(), this.slot(), this.slot(), this.slot()),
      );
    }

    const root = this.nodes.at(-1) as AstNode;
    while (this.at < this.words.length) {
      const node = this.nodes[this.word()];
      const annotation = { end: this.word(), start: this.word(), type: ANNOTATION_KINDS[this.word()] };
      ((node ? (node['_rollupAnnotations'] ??= []) : (root['_rollupRemoved'] ??= [])) as unknown[]).push(annotation);
    }
    return root;
  }

  private word(): number {
    return this.words[this.at++] ?? 0;
  }

  private slot(): Slot {
    const word = this.word();
    if (word >= 0) return this.nodes[word] ?? null;
    const list = [];
    for (let left = word; left < 0; left++) list.push(this.nodes[this.word()] ?? null);
    return list;
  }

  /** The value that follows in the buffer, or else the plain source text. */
  private text(flags: number, plain: string): string | null {
    if ((flags & Flag.Escaped) === 0) return plain;
    const length = this.word();
    if (length < 0) return null;
    const units = new Uint16Array(this.words.buffer, this.words.byteOffset + this.at * 4, length);
    this.at += (length + 1) >> 1;
    let text = '';
    for (let from = 0; from < length; from += 4096) text += String.fromCharCode(...units.subarray(from, from + 4096));
    return text;
  }

  private leaf(kind: Kind, flags: number, start: number, end: number): AstNode {
    const raw = this.code.slice(start, end);
    switch (kind) {
      case Kind.Identifier:
        return { type: 'Identifier', start, end, name: this.text(flags, raw) };
      case Kind.PrivateIdentifier:
        return { type: 'PrivateIdentifier', start, end, name: this.text(flags, raw.slice(1)) };
      case Kind.JsxIdentifier:
        return { type: 'JSXIdentifier', start, end, name: raw };
      case Kind.StringLiteral:
        return { type: 'Literal', start, end, value: this.text(flags, raw.slice(1, -1)), raw };
      case Kind.NumberLiteral:
        numberParts[0] = this.word();
        numberParts[1] = this.word();
        return { type: 'Literal', start, end, raw, value: number[0] };
      case Kind.BigIntLiteral: {
        const value = BigInt(raw.slice(0, -1).replaceAll('_', ''));
        return { type: 'Literal', start, end, bigint: String(value), raw, value };
      }
      case Kind.BooleanLiteral:
        return { type: 'Literal', start, end, value: raw === 'true', raw };
      case Kind.NullLiteral:
        return { type: 'Literal', start, end, raw, value: null };
      case Kind.RegExpLiteral: {
        const slash = raw.lastIndexOf('/');
        const regex = { flags: raw.slice(slash + 1), pattern: raw.slice(1, slash) };
        return { type: 'Literal', start, end, raw, regex, value: regExpOf(regex.pattern, regex.flags) };
      }
      case Kind.TemplateElement: {
        const value = { cooked: this.text(flags, raw), raw };
        return { type: 'TemplateElement', start, end, tail: this.code[end] === '`', value };
      }
      case Kind.JsxText:
        return { type: 'JSXText', start, end, value: this.text(flags, raw), raw };
      case Kind.ThisExpression:
        return { type: 'ThisExpression', start, end };
      case Kind.Super:
        return { type: 'Super', start, end };
      case Kind.EmptyStatement:
        return { type: 'EmptyStatement', start, end };
      case Kind.DebuggerStatement:
        return { type: 'DebuggerStatement', start, end };
      case Kind.JsxEmptyExpression:
        return { type: 'JSXEmptyExpression', start, end };
      case Kind.JsxOpeningFragment:
        return { type: 'JSXOpeningFragment', start, end, attributes: [], selfClosing: false };
      default:
        return { type: 'JSXClosingFragment', start, end };
    }
  }
}

/** ESTree's value is null for a pattern that this JavaScript engine is too old to know. */
function regExpOf(pattern: string, flags: string): RegExp | null {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return null;
  }
}

import { branchOf, type AstNode } from '../estree/branches';
import { DECLARATION_KINDS, Flag, Kind, OPERATORS, PHASES, PROPERTY_KINDS } from '../estree/format';

/** A node from a plugin. Made-up nodes often have no position. */
export interface ForeignNode {
  type: string;
  start?: number;
  end?: number;
  [field: string]: unknown;
}

/** The engine's tree: seven words for each node, its lists, its names, and the text that belongs after the code. */
export type TreeMessage = [nodes: Int32Array, lists: Int32Array, names: string[], appendix: string];

interface Layout {
  kind: Kind;
  /** The field that goes into each of the four slots. */
  fields: (string | undefined)[];
}

const LEAVES = new Map<string, Kind>([
  ['DebuggerStatement', Kind.DebuggerStatement],
  ['EmptyStatement', Kind.EmptyStatement],
  ['Identifier', Kind.Identifier],
  ['JSXClosingFragment', Kind.JsxClosingFragment],
  ['JSXEmptyExpression', Kind.JsxEmptyExpression],
  ['JSXIdentifier', Kind.JsxIdentifier],
  ['JSXOpeningFragment', Kind.JsxOpeningFragment],
  ['JSXText', Kind.JsxText],
  ['PrivateIdentifier', Kind.PrivateIdentifier],
  ['Super', Kind.Super],
  ['TemplateElement', Kind.TemplateElement],
  ['ThisExpression', Kind.ThisExpression],
]);

const SWITCHES: [field: string, flag: Flag][] = [
  ['async', Flag.Async],
  ['await', Flag.Marked],
  ['computed', Flag.Computed],
  ['delegate', Flag.Marked],
  ['directive', Flag.Marked],
  ['generator', Flag.Generator],
  ['method', Flag.Method],
  ['optional', Flag.Optional],
  ['prefix', Flag.Marked],
  ['selfClosing', Flag.Marked],
  ['shorthand', Flag.Shorthand],
  ['static', Flag.Static],
];

let layouts: Map<string, Layout> | undefined;

/** Finds out from the reader of trees which slot each field has, so that there is only one table. */
function findLayouts(): Map<string, Layout> {
  const marker = (): AstNode => ({ type: '', start: 0, end: 0 });
  const markers = [marker(), marker(), marker(), marker()] as const;
  const found = new Map<string, Layout>();
  for (let kind = Kind.ArrayExpression; kind <= Kind.JsxNamespacedName; kind++) {
    for (const flags of [0, Flag.Marked]) {
      const node = branchOf(kind | (flags << 16), 0, 0, ...markers);
      found.set(node.type, { kind, fields: markers.map((slot) => Object.keys(node).find((field) => node[field] === slot)) });
    }
  }
  return found;
}

function variantOf({ type, operator, kind, phase }: ForeignNode): number {
  if (typeof operator !== 'string') {
    const choices = phase ? PHASES : type === 'VariableDeclaration' ? DECLARATION_KINDS : PROPERTY_KINDS;
    return Math.max(0, choices.indexOf(String(phase ?? kind)));
  }
  // `-` and `+` are listed first as unary operators, and then as binary ones.
  const plain = type === 'AssignmentExpression' && operator !== '=' ? operator.slice(0, -1) : operator;
  return Math.max(0, type === 'UnaryExpression' ? OPERATORS.indexOf(plain) : OPERATORS.lastIndexOf(plain));
}

function flagsOf(node: ForeignNode): number {
  return SWITCHES.reduce((flags, [field, flag]) => (node[field] ? flags | flag : flags), node.type === 'AccessorProperty' ? Flag.Marked : 0);
}

function literalOf({ value, regex, bigint }: ForeignNode): [kind: Kind, text: string] {
  if (regex) return [Kind.RegExpLiteral, `/${(regex as { pattern: string }).pattern}/${(regex as RegExp).flags}`];
  if (typeof bigint === 'string') return [Kind.BigIntLiteral, `${bigint}n`];
  if (typeof value === 'string') return [Kind.StringLiteral, JSON.stringify(value)];
  if (typeof value === 'number') return [Kind.NumberLiteral, String(value)];
  return typeof value === 'boolean' ? [Kind.BooleanLiteral, String(value)] : [Kind.NullLiteral, 'null'];
}

/**
 * Writes ESTree as the engine's tree. The engine reads literals from the source and edits by position, so a node
 * that has no place in the code gets one in an appendix, which never reaches the output.
 */
class Encoder {
  private readonly nodes = [0, 0, 0, 0, 0, 0, 0];
  private readonly lists = [0];
  private readonly names: string[] = [];
  private appendix = '';

  constructor(private readonly code: string) {}

  encode(program: ForeignNode): TreeMessage {
    this.node({ ...program, type: 'Program', start: 0, end: this.code.length }, false);
    return [Int32Array.from(this.nodes), Int32Array.from(this.lists), this.names, this.appendix];
  }

  private node(node: ForeignNode, isStatement: boolean): number {
    const layout = (layouts ??= findLayouts()).get(node.type);
    if (layout) return this.branch(node, layout);
    if (node.type === 'Literal') return this.literal(node);
    // A node of an unknown type may do anything, as may `debugger` and reading an unknown global.
    const kind = LEAVES.get(node.type) ?? (isStatement ? Kind.DebuggerStatement : Kind.Identifier);
    const name = LEAVES.has(node.type) ? String(node['name']) : `<${node.type}>`;
    const slots = kind <= Kind.JsxIdentifier ? [this.names.push(name) - 1] : [];
    return this.add(kind, this.placeOf(node) ?? this.append('_'), slots);
  }

  private branch(node: ForeignNode, { kind, fields }: Layout): number {
    const place = this.placeOf(node);
    // The gap keeps the first child clear of any keyword that the node would start with.
    const [start] = place ?? this.append('{        ');
    const holdsStatements = /^Program|Statement$|^SwitchCase|^StaticBlock/.test(node.type);
    const slots = fields.map((field) => this.slot(field && node[field], holdsStatements && /^(body|consequent|alternate)$/.test(field ?? '')));
    const [, end] = place ?? this.append('}');
    return this.add(kind | (variantOf(node) << 8) | (flagsOf(node) << 16), [start, end], slots);
  }

  private literal(node: ForeignNode): number {
    const [kind, text] = literalOf(node);
    const place = this.placeOf(node);
    const written = place && this.code.slice(...place);
    const isAsWritten = written === node['raw'] || (kind === Kind.StringLiteral && written?.slice(1, -1) === node['value']);
    const flags = kind === Kind.StringLiteral ? Flag.Escaped : node['value'] === true ? Flag.Marked : 0;
    return this.add(kind | (flags << 16), place && isAsWritten ? place : this.append(text), []);
  }

  private slot(value: unknown, isStatement: boolean): number {
    if (!Array.isArray(value)) return value && typeof value === 'object' ? this.node(value as ForeignNode, isStatement) : 0;
    if (value.length === 0) return 0;
    const items = value.map((item) => this.slot(item, isStatement));
    const index = this.lists.push(items.length) - 1;
    for (const item of items) this.lists.push(item);
    return -index;
  }

  private placeOf({ start = -1, end = -1 }: ForeignNode): [number, number] | undefined {
    return start >= 0 && start < end && start < this.code.length ? [start, Math.min(end, this.code.length)] : undefined;
  }

  private append(text: string): [number, number] {
    const start = this.code.length + this.appendix.length + 1;
    this.appendix += ` ${text}`;
    return [start, start + text.length];
  }

  private add(header: number, place: [number, number], [a = 0, b = 0, c = 0, d = 0]: number[]): number {
    return this.nodes.push(header, ...place, a, b, c, d) / 7 - 1;
  }
}

export function encodeAst(program: ForeignNode, code: string): TreeMessage {
  return new Encoder(code).encode(program);
}

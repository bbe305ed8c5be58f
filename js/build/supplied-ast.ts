import { call } from '../engine/connection';

interface AnyNode {
  type: string;
  start: number;
  end: number;
  source?: (AnyNode & { value?: unknown }) | null;
}

type Range = [start: number, end: number, isStatement: boolean];

/** The nodes of foreign types, and the specifiers that are not those in the code. */
export type AstMessage = [foreignNodes: Range[], specifiers: Record<string, string>];

const isStandard = new Map<string, boolean>();

function isForeign({ type }: AnyNode): boolean {
  if (!isStandard.has(type)) isStandard.set(type, call(null, 'isNodeType', type));
  return !isStandard.get(type);
}

function isNode(value: unknown): value is AnyNode {
  const node = value as Partial<AnyNode> | null | undefined;
  return typeof node?.type === 'string' && typeof node.start === 'number';
}

/** The engine parses the code itself, so of a plugin's AST it needs only what the code does not say. Mostly that is nothing. */
export function astMessage(ast: unknown, code: string): AstMessage | null {
  if (!isNode(ast)) return null;
  const foreignNodes: Range[] = [];
  const specifiers: [string, string][] = [];
  const nodes = new Set([ast]);
  for (const node of nodes) {
    const { source } = node;
    if (typeof source?.value === 'string' && code.slice(source.start + 1, source.end - 1) !== source.value) {
      specifiers.push([code.slice(source.start + 1, source.end - 1), source.value]);
    }
    for (const [field, value] of Object.entries(node)) {
      if (field.startsWith('_') || /comments$|^tokens$/i.test(field)) continue;
      for (const child of [value].flat().filter(isNode)) {
        const holdsStatements = node.type === 'Program' || /^(Block|SwitchCase|Static)/.test(node.type);
        if (isForeign(child)) foreignNodes.push([child.start, child.end, holdsStatements && Array.isArray(value)]);
        else nodes.add(child);
      }
    }
  }
  return foreignNodes.length + specifiers.length > 0 ? [foreignNodes, Object.fromEntries(specifiers)] : null;
}

import { wasParsedFrom } from '../parse';
import { encodeAst, type ForeignNode, type TreeMessage } from './ast-encoder';

/** The tree, and the specifiers in it that are not those in the code. */
export type AstMessage = [tree: TreeMessage, specifiers: Record<string, string>];

type Statement = ForeignNode & { source?: { start?: number; end?: number; value?: unknown } | null };

/** Null where the AST says nothing that the code does not. */
export function astMessage(ast: unknown, code: string): AstMessage | null {
  const program = ast as (ForeignNode & { body?: Statement[] }) | null | undefined;
  if (!Array.isArray(program?.body) || wasParsedFrom(program, code)) return null;
  const specifiers = program.body.flatMap(({ source }): [string, string][] => {
    if (source?.start === undefined || source.end === undefined || typeof source.value !== 'string') return [];
    const written = code.slice(source.start + 1, source.end - 1);
    return written === source.value ? [] : [[written, source.value]];
  });
  return [encodeAst(program, code), Object.fromEntries(specifiers)];
}

import { call, request } from './engine/connection';
import { readAst } from './estree/read';
import type { ParseAst, ParseAstAsync, ProgramNode } from './types';

export function toProgram(buffer: Uint8Array, code: string): ProgramNode {
  return readAst(buffer, code) as unknown as ProgramNode;
}

function checked(code: unknown): string {
  if (typeof code !== 'string') throw new TypeError(`Only a string can be parsed, not ${code === null ? 'null' : typeof code}.`);
  return code;
}

export const parseAst: ParseAst = (code, { allowReturnOutsideFunction, jsx } = {}) =>
  toProgram(call(null, 'parse', checked(code), allowReturnOutsideFunction, jsx), code);

export const parseAstAsync: ParseAstAsync = async (code, { allowReturnOutsideFunction, jsx, signal } = {}) => {
  signal?.throwIfAborted();
  const buffer = await request<Uint8Array>(null, 'parse', checked(code), allowReturnOutsideFunction, jsx);
  signal?.throwIfAborted();
  return toProgram(buffer, code);
};

import { call, request } from './engine/connection';
import { readAst } from './estree/read';
import type { ParseAst, ParseAstAsync, ProgramNode } from './types';

const sources = new WeakMap<object, string>();

export function toProgram(buffer: Uint8Array, code: string): ProgramNode {
  const program = readAst(buffer, code);
  sources.set(program, code);
  return program as unknown as ProgramNode;
}

export function wasParsedFrom(program: object, code: string): boolean {
  return sources.get(program) === code;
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

import type { ParseAst, ParseAstAsync } from './common';

export declare const parseAst: ParseAst;
export declare const parseAstAsync: ParseAstAsync;

export { parseAst, parseAstAsync } from './parse';

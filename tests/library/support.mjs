import { parse } from 'acorn';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

/** Builds a library. `files` are those in dist, and `names` leaves the source maps out. */
export function library(sources, flags = [], options) {
  const project = createProject(sources, options);
  const { stderr } = build(project, ['lib', ...flags]);
  const files = readFiles(project, 'dist');
  return { project, stderr, files, names: Object.keys(files).filter(name => !name.endsWith('.map')) };
}

/** What an expression prints in an ES module of the project, where `require` works too. */
export function evaluate(project, expression, options) {
  const code = `import { createRequire } from 'node:module'; const require = createRequire(process.cwd() + '/'); console.log(${expression});`;
  return node(project, ['--input-type=module', '-e', code], options).trim();
}

export function parsesAs(ecmaVersion, code, sourceType = 'module') {
  try {
    return Boolean(parse(code, { ecmaVersion, sourceType }));
  } catch {
    return false;
  }
}

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { rollup, virtual } from '../api/support.mjs';
import { furlScript, startCommand } from '../cli/support.mjs';
import { furl, furlCommand, run } from '../support/commands.mjs';
import { createProject, repositoryRoot } from '../support/project.mjs';
import { apiCases } from './api-cases.mjs';
import { commandCases } from './command-cases.mjs';

// The system's code, the watcher's events, and a signal that the command catches.
const NOT_LOGS = ['ENOENT', 'BUNDLE_START', 'BUNDLE_END', 'STDIN_IMPORTED'];

function textsIn(folder, pattern) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap(entry => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return textsIn(file, pattern);
    return entry.isFile() && pattern.test(entry.name) ? [fs.readFileSync(file, 'utf8')] : [];
  });
}

function codesInSource() {
  const find = (folder, files, code) =>
    textsIn(path.join(repositoryRoot, folder), files).flatMap(text => [...text.matchAll(code)].map(match => match[1]));
  return [
    ...new Set([
      ...find('src', /Logs.*\.cs$/, /(?:new\(\s*|[=,] )"([A-Z_]{3,})"/g),
      ...find('src', /\.cs$/, /new Log\(\s*"([A-Z_]{3,})"/g),
      ...find('js', /\.ts$/, /\bcode(?::| =) '([A-Z]+_[A-Z_]+)'/g),
    ]),
  ].filter(code => !NOT_LOGS.includes(code));
}

function testTexts() {
  const tests = path.join(repositoryRoot, 'tests');
  return fs
    .readdirSync(tests)
    .filter(name => !name.includes('.json') && !['node_modules', '.npmrc'].includes(name))
    .flatMap(name => textsIn(path.join(tests, name), /(\.test\.mjs|Tests\.cs)$/));
}

test('each code in the source is in the manual, and has a case here or a test that names it', () => {
  const codes = codesInSource();
  assert.ok(codes.length >= 120, `only ${codes.length} codes were found`);
  const wordsOf = text => new Set(text.match(/\b[A-Z_]{3,}\b/g));
  const documented = wordsOf(fs.readFileSync(path.join(repositoryRoot, 'docs', 'messages.md'), 'utf8'));
  const named = wordsOf(testTexts().join('\n'));
  assert.deepEqual(
    codes.filter(code => !documented.has(code)),
    [],
  );
  assert.deepEqual(
    codes.filter(code => !(code in apiCases || code in commandCases || named.has(code))),
    [],
  );
});

for (const [code, { modules, first, plugins, before, output = {}, ...options }] of Object.entries(apiCases)) {
  test(code, async () => {
    const logs = [];
    try {
      const bundle = await rollup({
        input: 'main',
        onLog: (_, log) => logs.push(log),
        ...options,
        plugins: [first, virtual({ main: 'console.log(1);', ...modules }), plugins],
      });
      await before?.(bundle);
      await bundle.generate(output);
    } catch (error) {
      logs.push(error);
    }
    // A failure inside a hook is the plugin's, and keeps its own code beside that.
    const log = logs.find(candidate => candidate.code === code || candidate.pluginCode === code);
    assert.ok(log, `instead: ${logs.map(({ code, message }) => `${code} ${message}`).join('\n')}`);
    assert.doesNotMatch(log.message, /^$|\[object |\n\s+at /);
  });
}

for (const [code, { files, args, inNode, env, packages, watch, prepare }] of Object.entries(commandCases)) {
  test(code, async t => {
    const project = createProject(files, { packages });
    prepare?.(project);
    const printed = watch
      ? await startCommand(t, project, furlCommand, [...args, ...watch]).until(/\[[A-Z_]+\].*\n/)
      : (inNode ? run(process.execPath, [furlScript, ...args], { cwd: project }) : furl(project, args, { env })).stderr;
    assert.ok(printed.includes(code), printed);
    assert.doesNotMatch(printed, /\n\s+at .*\.cs/);
  });
}

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildAndRun, furl } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const flags = definitions => definitions.flatMap(definition => ['--define', definition]);

test('replaces globals and nothing else', () => {
  const directory = createProject({
    'main.js': `let first = 1
      CONFIG.list.push(first)
      const local = (DEBUG, process = { env: { MODE: 'local' } }) => [DEBUG, process.env.MODE];
      const alias = Math => ROUND(1.5);
      console.log(DEBUG, { DEBUG }, { DEBUG: 1 }.DEBUG, 'DEBUG', typeof DEBUG, local(2), alias());
      console.log(process.env.MODE, process?.env['MODE'], process.env.OTHER, import.meta.env.MODE, COUNT.toFixed(1), SUM * 2, -NEGATIVE, CONFIG.list);`,
  });
  const definitions = ['DEBUG=false', 'process.env.MODE="a=b"', 'process.env={OTHER:1}', 'import.meta.env.MODE=`m`', 'COUNT=1', 'SUM=1+2 // three', 'NEGATIVE=-1', 'CONFIG={list:[]}', 'ROUND=Math.round'];
  assert.equal(buildAndRun(directory, 'main.js', flags(definitions)), "false { DEBUG: false } 1 DEBUG boolean [ 2, 'local' ] 2\na=b a=b 1 m 1.0 6 1 []\n");
});

test('a dead branch is dropped, and what it requires is never loaded', () => {
  const directory = createProject({
    'main.js': `const isLive = process.env.NODE_ENV === 'production'; console.log(isLive ? require('./live') : require('./broken')); 
      var isTraced = TRACE === 'on' || typeof TRACE !== 'undefined' || TRACE != null; if (isTraced || (DEBUG && other)) require('./broken');
      if (!early) console.log(require('./live')); var early = true;`,
    'live.js': `module.exports = 'live';`,
    'broken.js': `this is not JavaScript`,
  });
  assert.equal(buildAndRun(directory, 'main.js', flags(['process.env.NODE_ENV="production"', 'DEBUG=0', 'TRACE=undefined'])), 'live\nlive\n');
  assert.doesNotMatch(readFiles(directory, 'out')['bundle.mjs'], /broken/);
});

test('a minified bundle that keeps development code says how to drop it', () => {
  const directory = createProject({
    'main.js': `import mode from './package.cjs'; console.log(mode);`,
    'package.cjs': `module.exports = process.env.NODE_ENV === 'production' ? 'small' : 'large';`,
  });
  const open = furl(directory, ['main.js', '--minify']);
  assert.match(open.stderr, /UNDECIDED_NODE_ENV.*package\.cjs[^]*--platform browser/);
  assert.match(open.stdout, /large/);
  for (const decision of [['--platform', 'browser'], flags(['process.env.NODE_ENV="production"'])]) {
    const { stdout, stderr } = furl(directory, ['main.js', '--minify', ...decision]);
    assert.doesNotMatch(stdout + stderr, /UNDECIDED|large/);
    assert.equal(buildAndRun(directory, 'main.js', ['--minify', ...decision]), 'small\n');
  }
  assert.doesNotMatch(furl(directory, ['main.js']).stderr, /UNDECIDED/);
});

test('a name or value that is not valid is refused', () => {
  const directory = createProject({ 'main.js': 'console.log(A);' });
  for (const definition of ['A=two words', 'A=', 'A=1); evil(); (2', 'A=1) + (2', 'a-b=1']) {
    const { status, stderr } = furl(directory, ['main.js', '--define', definition]);
    assert.equal(status, 1, definition);
    assert.match(stderr, /INVALID_OPTION/);
  }
});

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { withPage } from '../support/browser.mjs';
import { build } from '../support/commands.mjs';
import { createProject, repositoryRoot } from '../support/project.mjs';

test('the React example builds with flags alone and works in Chromium', async () => {
  const project = createProject({}, { packages: true });
  fs.cpSync(path.join(repositoryRoot, 'examples', 'react-app'), project, { recursive: true, filter: source => !/(node_modules|dist)$/.test(source) });
  const { stderr } = build(project, ['src/main.tsx', '--dir', 'dist', '--platform', 'browser', '--minify', '--sourcemap', '--define', 'process.env.NODE_ENV="production"']);
  assert.doesNotMatch(stderr, /warning/);

  await withPage(project, async page => {
    const styleOf = (selector, property) => page.$eval(selector, (element, name) => getComputedStyle(element)[name], property);
    const fetched = () => page.evaluate(() => performance.getEntriesByType('resource').map(entry => entry.name).join());
    await page.click('text=Clicked 0 times');
    await page.waitForSelector('text=Clicked 1 times');
    assert.equal(await styleOf('button', 'backgroundColor'), 'rgb(17, 85, 136)');
    assert.equal(await styleOf('button', 'borderRadius'), '6px');
    assert.equal(await page.$eval('img', image => image.decode().then(() => image.naturalWidth)), 32);
    assert.doesNotMatch(await fetched(), /Primes/);

    await page.click('text=Primes');
    await page.waitForSelector('text=78498 primes below 1000000');
    assert.match(await fetched(), /Primes-/);
    assert.equal(await styleOf('output', 'backgroundImage'), `url("${await page.$eval('img', image => image.src)}")`);
  });
});

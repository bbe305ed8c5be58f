import assert from 'node:assert/strict';
import { test } from 'node:test';
import { node } from '../support/commands.mjs';
import { createProject, readFiles, repositoryRoot } from '../support/project.mjs';
import { dotnet } from './support.mjs';

test('a project for the first release builds with all its items, metadata and properties', () => {
  const project = createProject(readFiles(repositoryRoot, 'tests/stored/released/msbuild'));
  assert.match(dotnet(project, 'build'), / 0 Warning/);
  const files = readFiles(project, 'wwwroot');
  const scripts = ['js/app.js', 'other/app.js', 'widget.js'];
  assert.deepEqual(
    Object.keys(files),
    scripts.flatMap(name => [name, `${name}.map`]),
  );
  const printed = scripts.map(name => node(project, ['--input-type=module', '-e', files[name]]));
  assert.deepEqual(printed, ['shared\n', 'other\n', 'item\nitem\n']);
  assert.match(readFiles(project)['bundles.txt'], /widget\.js/);
});

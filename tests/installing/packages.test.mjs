// Installs each package of ./build pack outside the checkout, and uses it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { copyExample, dotnet, dotnetEnv, locate, packages, pathWith, withServer } from '../dotnet/support.mjs';
import { node, run } from '../support/commands.mjs';
import { createProject, readFiles, repositoryRoot, writeFiles } from '../support/project.mjs';

const { version } = JSON.parse(fs.readFileSync(path.join(repositoryRoot, 'package.json'), 'utf8'));

const slow = { skip: !process.env.FURL_SLOW_TESTS && 'set FURL_SLOW_TESTS=1' };

const SOURCES = {
  'package.json': { private: true },
  'src/main.ts': `import { Size } from './size'; const size: Size = Size.Large; console.log(Size[size]);`,
  'src/size.ts': `export enum Size { Small, Large }`,
};

function succeed(cwd, command, args, env) {
  const { status, stdout, stderr } = run(command, args, { cwd, env, timeout: 1_800_000 });
  assert.equal(status, 0, stdout + stderr);
}

function assertBundles(project, command, env) {
  succeed(project, path.join(project, command), ['src/main.ts', '--file', 'out.mjs'], env);
  assert.equal(node(project, ['out.mjs']), 'Large\n');
}

function assertNpmInstalls(source, env) {
  const project = createProject({
    ...SOURCES,
    'wasm.mjs': `import { rollup } from 'furl-bundler/browser';
      const plugin = { resolveId: id => id, load: () => 'console.log(1 as number);' };
      const bundle = await rollup({ input: '/a.ts', builtins: true, plugins: [plugin] });
      eval((await bundle.generate({})).output[0].code);`,
  });
  succeed(project, locate('npm'), ['install', '--no-audit', '--no-fund', source], env);
  assertBundles(project, 'node_modules/.bin/furl', { PATH: pathWith('node') });
  assert.equal(node(project, ['wasm.mjs']), '1\n');
}

function packageReference(name) {
  return `<ItemGroup><PackageReference Include="${name}" Version="${version}" /></ItemGroup>`;
}

test('the npm tarball, with no .NET', () => assertNpmInstalls(path.join(packages, `furl-bundler-${version}.tgz`), { PATH: pathWith('node', 'sh') }));

test('npm install from git', slow, () => assertNpmInstalls(`git+${pathToFileURL(repositoryRoot)}`));

test('the .NET tool is native where it can be', () => {
  const project = createProject(SOURCES);
  dotnet(project, 'tool', 'install', 'Furl.Tool', '--version', version, '--source', packages, '--tool-path', 'tools');
  assert.ok(!fs.readdirSync(path.join(project, 'tools'), { recursive: true }).some(file => file.endsWith('.dll')));
  assertBundles(project, 'tools/furl', { PATH: pathWith() });
});

test('the .NET tool is portable elsewhere', () => {
  const project = createProject(SOURCES);
  dotnet(project, 'tool', 'install', 'Furl.Tool.any', '--version', version, '--source', packages, '--tool-path', 'tools');
  assertBundles(project, 'tools/furl', dotnetEnv);
});

test('a console program with the Furl package', () => {
  const project = createProject({
    ...SOURCES,
    'App.csproj': `<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
      <!-- The usual sources too, for Furl's own dependency. -->
      <PropertyGroup><RestoreSources /></PropertyGroup>${packageReference('Furl')}
    </Project>`,
    'Program.cs': `var build = await Furl.Bundler.BuildAsync(new() { Input = ["src/main.ts"] });
      await build.WriteAsync(new() { File = "out.mjs", Minify = true });`,
  });
  dotnet(project, 'run');
  assert.equal(node(project, ['out.mjs']), 'Large\n');
});

test('a Razor class library brings its bundle to the app', slow, async () => {
  const [app, library, published] = [copyExample(), createProject(SOURCES), createProject()];
  writeFiles(library, {
    'Widgets.csproj': `<Project Sdk="Microsoft.NET.Sdk.Razor">
      <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>${packageReference('Furl.MSBuild')}
      <ItemGroup><FurlBundle Include="src/main.ts" /></ItemGroup>
    </Project>`,
  });
  const reference = `<ProjectReference Include="${library}/Widgets.csproj" /></ItemGroup>`;
  writeFiles(app, { 'Clock.csproj': readFiles(app)['Clock.csproj'].replace('</ItemGroup>', reference) });
  dotnet(app, 'publish', '--output', published);
  await withServer(published, ['Clock.dll'], async address => {
    const code = await (await fetch(`${address}/_content/Widgets/js/main.js`)).text();
    assert.equal(node(app, ['--eval', code]), 'Large\n');
  });
});

test('dotnet watch serves an edited script from its new chunk', slow, async () => {
  const project = copyExample();
  await withServer(project, ['watch', '--non-interactive'], async address => {
    const get = async file => (await fetch(`${address}/js/${file}`)).text();
    const lazyChunk = async () => get(/clock-[\w-]+\.js/.exec(await get('app.js'))[0]);
    assert.match(await lazyChunk(), /serverTime/);
    fs.appendFileSync(path.join(project, 'Scripts/clock.ts'), 'console.log("edited");');
    for (let tries = 0; tries < 120 && !(await lazyChunk()).includes('edited'); tries++) await setTimeout(500);
    assert.match(await lazyChunk(), /edited/);
  });
});

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { withPage } from '../support/browser.mjs';
import { node } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { copyExample, dotnet, tryDotnet, withServer } from './support.mjs';

test('an ASP.NET Core app is published from clean with no Node, and serves its entry and its lazy chunk', async t => {
  const project = copyExample();
  const published = createProject();
  const scripts = () => Object.keys(readFiles(project, 'wwwroot/js'));
  assert.match(dotnet(project, 'publish', '--output', published), /Furl: bundled/);
  const [, , chunk] = scripts();
  assert.match(scripts().join(), /^app\.css,app\.js,clock-[\w-]{8}\.js$/);

  await withServer(published, ['Clock.dll'], async address => {
    const entry = await fetch(`${address}/js/app.js`);
    // MapStaticAssets serves only what the build knew, and has compressed it in advance.
    assert.equal(entry.headers.get('content-encoding'), 'gzip');
    assert.equal((await entry.text()).trim().split('\n').length, 1, 'minified');
    assert.equal((await fetch(`${address}/js/${chunk}`)).status, 200);
    await withPage(path.join(published, 'wwwroot'), async page => {
      await page.goto(address);
      await page.click('button');
      await page.getByText(/^It is \d/).waitFor();
    });
  });

  await t.test('a second build skips the bundling', () => {
    writeFiles(project, { 'Unrelated.cs': '' });
    assert.match(dotnet(project, 'build', '--no-restore', '-c', 'Release', '-v:n'), /Furl: the bundles are up to date/);
  });

  await t.test('a Debug build after an edit has source maps, and no stale chunk', () => {
    fs.appendFileSync(path.join(project, 'Scripts/clock.ts'), 'console.log("edited");');
    dotnet(project, 'build', '--no-restore');
    assert.ok(scripts().includes('app.js.map') && !scripts().includes(chunk), scripts().join());
    assert.ok(!readFiles(project, 'bin/Debug/net10.0')['Clock.staticwebassets.endpoints.json'].includes(chunk));
  });

  await t.test('dotnet clean removes the outputs and nothing else', () => {
    writeFiles(project, { 'wwwroot/js/mine.js': '' });
    dotnet(project, 'clean');
    assert.deepEqual(scripts(), ['mine.js']);
  });
});

test('options come from furl.json and metadata, and errors are in MSBuild\'s format', () => {
  const projectFile = metadata => `<Project Sdk="Microsoft.NET.Sdk">
    <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
    <ItemGroup>
      <PackageReference Include="Furl.MSBuild" Version="*" />
      <FurlBundle Include="src\\main.ts" OutputPath="out dir\\main.cjs" ${metadata} />
    </ItemGroup>
  </Project>`;
  const project = createProject({
    'App.csproj': projectFile(String.raw`Format="CJS" Targets="es2019" Define="B='$HOME &amp; \\ %25';C=3"`),
    'furl.json': { define: { A: '1', C: '0' }, output: { format: 'es', banner: 'console.log(typeof module);' } },
    'src/main.ts': `import { where } from './place';\nconsole.log(A, B, C, where);`,
    'src/place/index.ts': `export const where = 'folder';`,
  });
  const bundle = () => tryDotnet(project, 'msbuild', '-t:FurlBundle');
  dotnet(project, 'msbuild', '-restore', '-t:FurlBundle');
  assert.equal(node(project, ['out dir/main.cjs']), 'object\n1 $HOME & \\ % 3 folder\n');

  // No file that the last build read has changed, and yet the import now means another.
  writeFiles(project, { 'src/place.ts': `export const wher = 'file';` });
  const failed = bundle();
  assert.equal(failed.status, 1);
  assert.match(failed.stdout, /src.main\.ts\(1,10\): error MISSING_EXPORT: .*did you mean "wher"/);
  assert.match(node(project, ['out dir/main.cjs']), /folder/);

  writeFiles(project, { 'App.csproj': projectFile('Minfy="true"') });
  assert.match(bundle().stdout, /App\.csproj : error UNKNOWN_OPTION: .*did you mean Minify\?/);
});

test('each configuration publishes its own bundles, whatever was built or deleted before', async t => {
  const project = createProject({
    'Site.csproj': `<Project Sdk="Microsoft.NET.Sdk.Web">
      <PropertyGroup>
        <TargetFramework>net10.0</TargetFramework>
        <RequiresAspNetWebAssets>false</RequiresAspNetWebAssets>
      </PropertyGroup>
      <ItemGroup>
        <PackageReference Include="Furl.MSBuild" Version="*" />
        <FurlBundle Include="Scripts/app.js" OutputPath="wwwroot/js/app.js" Define="MODE='$(Configuration)'" />
        <FurlBundle Include="Clock.razor.ts" OutputPath="Clock.razor.js" />
      </ItemGroup>
    </Project>`,
    'Program.cs': 'Microsoft.AspNetCore.Builder.WebApplication.Create(args).Run();',
    'Clock.razor': '<p>Clock</p>',
    'Clock.razor.ts': 'export const tick = (n: number) => n + 1;',
    'package.json': { type: 'module' },
    'Scripts/app.js': `import { cart } from './cart.js'; console.log(MODE); cart.push(1); import('./lazy.js');`,
    'Scripts/lazy.js': `import { cart } from './cart.js'; console.log(cart); // a private note`,
    'Scripts/cart.js': 'export const cart = [];',
  });
  const publish = (folder, ...flags) => {
    dotnet(project, 'publish', '-c', 'Release', '--output', `bin/${folder}`, ...flags);
    const files = readFiles(project, 'bin', folder, 'wwwroot');
    assert.doesNotMatch(Object.entries(files).join(), /private note|\.map\b/);
    assert.match(files['Clock.razor.js'], /tick/);
    assert.equal(node(project, ['-e', `import('./bin/${folder}/wwwroot/js/app.js?v=1')`]), 'Release\n[ 1 ]\n');
  };
  await t.test('from a fresh checkout', () => publish('first'));
  await t.test('without a build, after a Debug build', () => {
    dotnet(project, 'build', '--no-restore');
    publish('second', '--no-build');
  });
  await t.test('after a Debug build whose obj folder is gone', () => {
    dotnet(project, 'msbuild', '-t:FurlBundle');
    assert.ok(fs.existsSync(path.join(project, 'wwwroot/js/app.js.map')));
    fs.rmSync(path.join(project, 'obj'), { recursive: true });
    publish('third');
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../support/commands.mjs';
import { createProject, repositoryRoot } from '../support/project.mjs';

export const packages = path.join(repositoryRoot, 'artifacts', 'packages');

export function locate(program) {
  return fs.realpathSync(process.env.PATH.split(path.delimiter).map(folder => path.join(folder, program)).find(file => fs.existsSync(file)));
}

/** A PATH with these programs and no others. */
export function pathWith(...programs) {
  const folder = createProject();
  for (const program of programs) fs.symlinkSync(locate(program), path.join(folder, program));
  return folder;
}

/** No Node, and a package cache of its own, which has no earlier package of the same version. */
export const dotnetEnv = {
  PATH: pathWith('dotnet', 'sh', 'chmod'),
  DOTNET_ROOT: path.dirname(locate('dotnet')),
  NUGET_PACKAGES: createProject(),
  RestoreSources: packages,
  RestoreAdditionalProjectSources: packages,
  NuGetAudit: 'false',
  MSBUILDDISABLENODEREUSE: '1',
  DOTNET_NOLOGO: '1',
};

export function tryDotnet(cwd, ...args) {
  return run(locate('dotnet'), args, { cwd, env: dotnetEnv, timeout: 500_000 });
}

export function dotnet(cwd, ...args) {
  const { status, stdout, stderr } = tryDotnet(cwd, ...args);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

export function copyExample() {
  const project = createProject();
  fs.cpSync(path.join(repositoryRoot, 'examples', 'aspnet'), project, { recursive: true, filter: file => !['bin', 'obj', 'js'].includes(path.basename(file)) });
  return project;
}

/** Starts a web app on a free loopback port, and gives `use` its address. */
export async function withServer(cwd, args, use) {
  const env = { ...process.env, ...dotnetEnv, ASPNETCORE_URLS: 'http://127.0.0.1:0' };
  const server = spawn(locate('dotnet'), args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  let printed = '';
  try {
    return await use(await new Promise((resolve, reject) => {
      void exited.then(() => reject(new Error(printed)));
      server.stdout.on('data', text => {
        const address = /listening on: (\S+)\s/.exec((printed += text));
        if (address) resolve(address[1]);
      });
    }));
  } finally {
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    await exited;
  }
}

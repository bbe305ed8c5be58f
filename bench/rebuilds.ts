import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { furl } from './bundlers.js';
import { median } from './measure.js';
import { prepare, type Workload } from './workloads.js';

interface Esbuild {
  context(options: object): Promise<{ rebuild(): Promise<unknown>; dispose(): Promise<void> }>;
}

const patience = 120_000;

/** Saves numbered one-line edits to a file of three.js, and restores the file afterwards. */
async function withEdits<T>(directory: string, use: (save: (edit: number) => void, assertBuilt: (out: string, edit: number) => void) => Promise<T>): Promise<T> {
  const file = path.join(directory, 'copy0/math/Vector3.js');
  const original = fs.readFileSync(file, 'utf8');
  const line = (edit: number): string => `globalThis.lastEdit = ${edit};`;
  try {
    return await use(
      edit => fs.writeFileSync(file, `${original}${line(edit)}\n`),
      (out, edit) => {
        for (const name of ['main.js', 'main.js.map']) {
          if (!fs.readFileSync(path.join(out, name)).includes(line(edit))) throw new Error(`${name} lacks edit ${edit} after the rebuild`);
        }
      },
    );
  } finally {
    fs.writeFileSync(file, original);
  }
}

/** Milliseconds from saving to the finished bundle and map under `furl --watch`, and the memory in use along the way. */
export function furlRebuilds(workload: Workload, count: number): Promise<{ milliseconds: number; memoryMiB: number[] }> {
  const directory = prepare(workload);
  const out = path.join(directory, 'out-watch');
  const stamps = (): (number | undefined)[] => ['main.js', 'main.js.map'].map(name => fs.statSync(path.join(out, name), { throwIfNoEntry: false })?.mtimeMs);
  return withEdits(directory, async (save, assertBuilt) => {
    fs.rmSync(out, { recursive: true, force: true });
    const [program = '', ...args] = furl.command(workload, out);
    const watcher = spawn(program, [...args, '--watch'], { cwd: directory, stdio: ['pipe', 'ignore', 'inherit'] });
    // Furl replaces its files atomically, so a new time stamp means a finished file.
    const untilReplaced = async (before: (number | undefined)[]): Promise<number> => {
      const start = performance.now();
      while (stamps().some((stamp, index) => stamp === before[index])) {
        if (watcher.exitCode !== null || performance.now() - start > patience) throw new Error('furl --watch did not rebuild');
        await sleep(1);
      }
      return performance.now() - start;
    };
    try {
      await untilReplaced([]);
      await sleep(500);
      const times: number[] = [];
      const memoryMiB: number[] = [];
      for (let edit = 1; edit <= count; edit++) {
        const before = stamps();
        save(edit);
        times.push(await untilReplaced(before));
        assertBuilt(out, edit);
        memoryMiB.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(watcher.pid)], { encoding: 'utf8' })) / 1024);
        await sleep(20);
      }
      return { milliseconds: median(times), memoryMiB };
    } finally {
      watcher.kill();
    }
  });
}

/** Milliseconds for a rebuild through esbuild's API, which is quicker than its polling watcher. */
export function esbuildRebuilds(workload: Workload, count: number): Promise<number> {
  const directory = prepare(workload);
  const outdir = path.join(directory, 'out-watch');
  const esbuild = createRequire(import.meta.url)('esbuild') as Esbuild;
  return withEdits(directory, async (save, assertBuilt) => {
    const context = await esbuild.context({ absWorkingDir: directory, entryPoints: ['main.js'], bundle: true, format: 'esm', sourcemap: true, outdir });
    try {
      await context.rebuild();
      const times: number[] = [];
      for (let edit = 1; edit <= count; edit++) {
        save(edit);
        const start = performance.now();
        await context.rebuild();
        times.push(performance.now() - start);
        assertBuilt(outdir, edit);
      }
      return median(times);
    } finally {
      await context.dispose();
    }
  });
}

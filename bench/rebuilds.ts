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

/** Milliseconds between edits, for both tools. A long series, which is there to show a leak, cannot afford them. */
const pauseFor = (count: number): number => (count > 50 ? 20 : 300);

/** A workload that is not minified, and the file in it that is edited. */
export interface EditedWorkload extends Workload {
  edited: string;
}

type Editing<T> = (save: (edit: number) => void, assertBuilt: (out: string, edit: number) => void) => Promise<T>;

/** Saves numbered one-line edits to a file, and restores it afterwards. */
async function withEdits<T>(workload: EditedWorkload, use: Editing<T>): Promise<T> {
  const file = path.join(prepare(workload), workload.edited);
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
export function furlRebuilds(
  workload: EditedWorkload,
  count: number,
): Promise<{ milliseconds: number; memoryMiB: number[] }> {
  const directory = prepare(workload);
  const out = path.join(directory, 'out-watch');
  const stamps = (): (number | undefined)[] => ['main.js', 'main.js.map'].map(name => fs.statSync(path.join(out, name), { throwIfNoEntry: false })?.mtimeMs);
  return withEdits(workload, async (save, assertBuilt) => {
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
        await sleep(pauseFor(count));
      }
      return { milliseconds: median(times), memoryMiB };
    } finally {
      watcher.kill();
    }
  });
}

/** Milliseconds for a rebuild through esbuild's API, which is quicker than its polling watcher. */
export function esbuildRebuilds(workload: EditedWorkload, count: number): Promise<number> {
  const directory = prepare(workload);
  const outdir = path.join(directory, 'out-watch');
  const esbuild = createRequire(import.meta.url)('esbuild') as Esbuild;
  return withEdits(workload, async (save, assertBuilt) => {
    const context = await esbuild.context({
      absWorkingDir: directory,
      entryPoints: ['main.js'],
      bundle: true,
      format: 'esm',
      sourcemap: true,
      outdir,
      define: workload.production ? { 'process.env.NODE_ENV': '"production"' } : {},
    });
    try {
      await context.rebuild();
      const times: number[] = [];
      for (let edit = 1; edit <= count; edit++) {
        save(edit);
        const start = performance.now();
        await context.rebuild();
        times.push(performance.now() - start);
        assertBuilt(outdir, edit);
        await sleep(pauseFor(count));
      }
      return median(times);
    } finally {
      await context.dispose();
    }
  });
}

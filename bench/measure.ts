import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Bundler } from './bundlers.js';
import { prepare, type Workload } from './workloads.js';

export interface Figures {
  seconds: number;
  peakMiB: number;
  bytes: number;
  gzipBytes: number;
}

/** Figures, or why there are none. */
export interface Result {
  bundler: string;
  figures?: Figures;
  failure?: string;
}

const timeLimit = 300_000;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

function run([program = '', ...args]: string[], cwd: string): { stdout: string; stderr: string } {
  const result = spawnSync(program, args, { cwd, encoding: 'utf8', timeout: timeLimit, maxBuffer: 1 << 28, env: { ...process.env, NO_COLOR: '1' } });
  if (result.status !== 0) throw new Error(result.error?.message ?? result.stderr.trim().split('\n')[0] ?? `exit status ${result.status}`);
  return result;
}

function peakMiB(command: string[], cwd: string): number {
  if (process.platform === 'darwin') return Number(/(\d+) +maximum resident/.exec(run(['time', '-l', ...command], cwd).stderr)?.[1]) / 2 ** 20;
  return Number(run(['time', '-f', '%M', ...command], cwd).stderr.trim().split('\n').at(-1)) / 1024;
}

function assertBundleRuns({ check: [expression, expected] }: Workload, out: string): void {
  const script = `const m = await import(process.argv[1]); process.stdout.write(String(${expression})); process.exit();`;
  const printed = run([process.execPath, '--input-type=module', '-e', script, pathToFileURL(path.join(out, 'main.js')).href], out).stdout;
  if (printed !== expected) throw new Error(`its bundle printed "${printed}" instead of "${expected}"`);
  if (!fs.existsSync(path.join(out, 'main.js.map'))) throw new Error('it wrote no source map');
}

function sizes(out: string): Pick<Figures, 'bytes' | 'gzipBytes'> {
  const files = fs.readdirSync(out).filter(name => name.endsWith('.js')).map(name => fs.readFileSync(path.join(out, name)));
  return {
    bytes: files.reduce((sum, file) => sum + file.length, 0),
    gzipBytes: files.reduce((sum, file) => sum + gzipSync(file, { level: 9 }).length, 0),
  };
}

/** Builds once with each bundler for its memory and output, then times whole processes, taking turns. */
export function measure(workload: Workload, bundlers: Bundler[], runs: number): Result[] {
  const directory = prepare(workload);
  const entrants = bundlers.map((bundler, index) => {
    const out = path.join(directory, `out${index}`);
    const result: Result = { bundler: bundler.name };
    return { out, result, command: bundler.command(workload, out), times: [] as number[] };
  });
  for (let round = 0; round <= runs; round++) {
    for (const { out, result, command, times } of entrants) {
      if (result.failure !== undefined) continue;
      fs.rmSync(out, { recursive: true, force: true });
      try {
        if (result.figures) {
          const start = performance.now();
          run(command, directory);
          times.push((performance.now() - start) / 1000);
          result.figures.seconds = median(times);
        } else {
          const peak = peakMiB(command, directory);
          assertBundleRuns(workload, out);
          result.figures = { seconds: NaN, peakMiB: peak, ...sizes(out) };
        }
      } catch (error) {
        delete result.figures;
        result.failure = (error as Error).message;
      }
    }
  }
  return entrants.map(entrant => entrant.result);
}

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { configs, furl, furlWithConfig, furlWithPlugins, peers, rollupWithPlugins, type Bundler } from './bundlers.js';
import { chartOf } from './chart.js';
import { libraryBuilds } from './library.js';
import { measure, median, type Result } from './measure.js';
import { scratch } from './places.js';
import { esbuildRebuilds, furlRebuilds } from './rebuilds.js';
import { printTable } from './report.js';
import { components, prepare, scalingPairs, standardWorkloads, type Workload } from './workloads.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' }, alone: { type: 'boolean' }, help: { type: 'boolean' } },
});
const runs = Number(options.runs);
const recorded: Record<string, unknown> = {};

function standard(name: string): Workload {
  const workload = standardWorkloads.find(candidate => candidate.name === name);
  if (!workload) throw new Error(`no workload is named ${name}`);
  return workload;
}

function record(title: string, results: Result[]): void {
  printTable(title, results);
  recorded[title] = results;
  if (results.some(result => result.failure !== undefined && !peers.some(peer => peer.name === result.bundler))) process.exitCode = 1;
}

function compare(title: string, workload: Workload, bundlers: Bundler[], count = runs): void {
  const directory = prepare(workload);
  for (const [name, text] of Object.entries(configs)) fs.writeFileSync(path.join(directory, name), text);
  record(title, measure(workload, bundlers, count));
}

function dropIn(): void {
  compare('three10, config', standard('three10'), [furl, furlWithConfig]);
  compare('app, plugins', standard('app'), options.alone ? [furlWithPlugins] : [furlWithPlugins, rollupWithPlugins], Math.min(runs, 3));
}

function scaling(): void {
  for (const pair of scalingPairs) {
    record(pair[0].name.replace(/\d+$/, ' x 10'), pair.flatMap(workload => measure(workload, [{ ...furl, name: workload.name }], runs)));
  }
}

async function rebuilds(): Promise<void> {
  console.log('\nrebuild after a one-line edit');
  const edited = 'copy0/math/Vector3.js';
  const series = [
    [{ ...standard('three1'), edited }, runs * 100],
    [{ ...standard('three10'), edited }, runs],
    [{ ...components(2000), name: 'components', minify: false, edited: 'group7/Part777.tsx' }, runs],
  ] as const;
  for (const [workload, count] of series) {
    const { name } = workload;
    const { milliseconds, memoryMiB } = await furlRebuilds(workload, count);
    const esbuild = options.alone ? undefined : await esbuildRebuilds(workload, runs);
    const tenth = Math.ceil(count / 10);
    const [early, late] = [memoryMiB.slice(tenth, tenth * 2), memoryMiB.slice(-tenth)].map(part => median(part).toFixed(0));
    const peer = esbuild === undefined ? '' : `, esbuild ${esbuild.toFixed(0)} ms (${(esbuild / milliseconds).toFixed(2)}x)`;
    console.log(`  ${name.padEnd(14)}Furl ${milliseconds.toFixed(0)} ms${peer}; memory ${early} MiB early and ${late} MiB late in ${count} rebuilds`);
    recorded[`${name}, rebuild`] = { milliseconds, esbuild, memoryMiB };
  }
}

function library(): void {
  console.log('\nlibrary in four formats');
  const results = libraryBuilds(runs, options.alone === true);
  for (const { tool, milliseconds, modernGzipBytes } of results) {
    const ratios = `${(milliseconds / (results[0]?.milliseconds ?? NaN)).toFixed(1)}x the time, ${(modernGzipBytes / (results[0]?.modernGzipBytes ?? NaN)).toFixed(3)}x the size`;
    console.log(`  ${tool.padEnd(14)}${milliseconds.toFixed(0)} ms, modern bundle ${modernGzipBytes} B gzipped (${ratios})`);
  }
  recorded['library'] = results;
}

const cases = new Map<string, () => void | Promise<void>>([
  ...standardWorkloads.map(workload => [workload.name, () => compare(workload.name, workload, options.alone ? [furl] : [furl, ...peers])] as const),
  ['drop-in', dropIn],
  ['scaling', scaling],
  ['rebuild', rebuilds],
  ['library', library],
]);

if (options.help || !Number.isInteger(runs) || runs < 1 || positionals.some(name => !cases.has(name))) {
  console.log(`Usage: ./build bench [--runs N] [--alone] [WORKLOAD...]

  --runs N   timed runs of each bundler (5)
  --alone    leave out the other bundlers

Workloads: ${[...cases.keys()].join(', ')}. Inputs, outputs, results.json and chart.svg stay in artifacts/bench.`);
  process.exit(options.help ? 0 : 1);
}

console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores. Medians of ${runs} whole processes; ratios are to each table's first row.`);
for (const name of positionals.length > 0 ? positionals : cases.keys()) await cases.get(name)?.();
fs.writeFileSync(path.join(scratch, 'results.json'), `${JSON.stringify(recorded, null, 2)}\n`);
const charted = standardWorkloads.filter(({ name }) => name in recorded).map(({ name }): [string, Result[]] => [name, recorded[name] as Result[]]);
if (charted.length > 0) fs.writeFileSync(path.join(scratch, 'chart.svg'), chartOf(charted));

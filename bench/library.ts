import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { median } from './measure.js';
import { furlCommand, packages, scratch } from './places.js';

export interface LibraryFigures {
  tool: string;
  milliseconds: number;
  modernGzipBytes: number;
}

const manifest = { name: 'color', source: 'src/index.js', main: 'dist/color.js', module: 'dist/color.esm.mjs', unpkg: 'dist/color.umd.js', exports: './dist/color.modern.mjs' };
const tools = { Furl: [furlCommand, 'lib'], Microbundle: [process.execPath, path.join(packages, 'microbundle/dist/cli.js')] };

function assertBundlesRun(directory: string): void {
  for (const file of [manifest.main, manifest.module, manifest.unpkg, manifest.exports]) {
    const script = `const m = await import(process.argv[1]); process.stdout.write((m.default ?? m).hsl('steelblue').darker().formatHex());`;
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script, pathToFileURL(path.join(directory, file)).href], { encoding: 'utf8' });
    if (printed !== '#315b7e') throw new Error(`${file} printed "${printed}"`);
  }
}

/** Builds d3-color's unminified module in four formats with each tool, taking turns. */
export function libraryBuilds(runs: number, alone: boolean): LibraryFigures[] {
  const directory = path.join(scratch, 'library');
  fs.cpSync(path.join(packages, 'd3-color/dist/d3-color.mjs'), path.join(directory, 'src/index.js'));
  fs.writeFileSync(path.join(directory, 'package.json'), JSON.stringify(manifest));
  const entrants = Object.entries(tools).slice(0, alone ? 1 : undefined).map(([tool, command]) => ({ tool, command, times: [] as number[], modernGzipBytes: 0 }));
  for (let round = 0; round < runs; round++) {
    for (const entrant of entrants) {
      const [program = '', ...args] = entrant.command;
      fs.rmSync(path.join(directory, 'dist'), { recursive: true, force: true });
      const start = performance.now();
      execFileSync(program, args, { cwd: directory, stdio: 'ignore' });
      entrant.times.push(performance.now() - start);
      if (round === 0) assertBundlesRun(directory);
      entrant.modernGzipBytes = gzipSync(fs.readFileSync(path.join(directory, manifest.exports)), { level: 9 }).length;
    }
  }
  return entrants.map(({ tool, times, modernGzipBytes }) => ({ tool, milliseconds: median(times), modernGzipBytes }));
}

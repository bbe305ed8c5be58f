import type { Figures, Result } from './measure.js';

const columns: [title: string, field: keyof Figures, format: (value: number) => string][] = [
  ['time', 'seconds', value => `${value.toFixed(3)} s`],
  ['peak memory', 'peakMiB', value => `${value.toFixed(0)} MiB`],
  ['size', 'bytes', value => `${(value / 1000).toFixed(1)} kB`],
  ['gzipped', 'gzipBytes', value => `${(value / 1000).toFixed(1)} kB`],
];

/** Prints a row for each result, with each figure's ratio to the first row's. */
export function printTable(title: string, results: Result[]): void {
  const base = results[0]?.figures;
  console.log(`\n${title.padEnd(16)}${columns.map(([name]) => name.padStart(13).padEnd(21)).join('')}`.trimEnd());
  for (const { bundler, figures, failure } of results) {
    const cells = figures
      ? columns.map(([, field, format]) => format(figures[field]).padStart(13) + (base && base !== figures ? `${(figures[field] / base[field]).toFixed(2)}x` : '').padStart(8))
      : [`failed: ${failure}`];
    console.log(`  ${bundler.padEnd(14)}${cells.join('')}`.trimEnd());
  }
}

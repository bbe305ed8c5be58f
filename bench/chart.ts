import type { Result } from './measure.js';

const [labelWidth, barWidth, rowHeight, groupGap] = [170, 420, 15, 12];
const colors = ['#d9480f', '#74808c', '#98a2ad', '#bcc4cc'];

/** A bar for each bundler on each workload. Each workload has its own scale, since only its ratios count. */
export function chartOf(tables: [string, Result[]][]): string {
  const marks: string[] = [];
  let top = groupGap;
  for (const [workload, results] of tables) {
    const built = results.flatMap(({ bundler, figures }) => (figures ? [{ bundler, seconds: figures.seconds }] : []));
    const slowest = Math.max(...built.map(result => result.seconds));
    marks.push(`<text x="8" y="${top + 11}" font-weight="bold">${workload}</text>`);
    for (const [index, { bundler, seconds }] of built.entries()) {
      const width = Math.max(1, Math.round((seconds / slowest) * barWidth));
      marks.push(
        `<text x="${labelWidth - 6}" y="${top + 11}" text-anchor="end">${bundler}</text>`,
        `<rect x="${labelWidth}" y="${top + 1}" width="${width}" height="${rowHeight - 3}" fill="${colors[index % colors.length]}"/>`,
        `<text x="${labelWidth + width + 5}" y="${top + 11}">${seconds.toFixed(3)} s</text>`,
      );
      top += rowHeight;
    }
    top += groupGap;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${labelWidth + barWidth + 60}" height="${top}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
${marks.join('\n')}
</svg>
`;
}

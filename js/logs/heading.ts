import { isAbsolute, relative } from 'node:path';
import type { RollupLog } from '../types';

function placeOf({ id, loc }: RollupLog): string {
  const file: unknown = id || loc?.file;
  if (!file || typeof file !== 'string') return '';
  const shown = isAbsolute(file) ? relative(process.cwd(), file).replaceAll('\\', '/') : file;
  return loc ? `${shown} (${loc.line}:${loc.column}): ` : `${shown}: `;
}

/**
 * The log's message behind its plugin and place: `[plugin name] main.js (1:4): text`. Handlers copy logs and pass
 * them on, so only the text can tell whether it has its heading already.
 */
export function headedMessage(log: RollupLog): string {
  if (!log.plugin && !log.loc) return log.message;
  const message = String(log.message);
  const author = log.plugin ? `[plugin ${log.plugin}] ` : '';
  const place = placeOf(log);
  if (message.includes(author + place)) return message;
  return author + (message.startsWith(place) ? '' : place) + message;
}

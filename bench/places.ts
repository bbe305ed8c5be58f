import path from 'node:path';
import { fileURLToPath } from 'node:url';

// This file runs from bench/dist.
export const root = fileURLToPath(new URL('../..', import.meta.url));
export const packages = path.join(root, 'bench', 'node_modules');
export const scratch = path.join(root, 'artifacts', 'bench');
export const furlCommand = path.resolve(root, process.env.FURL_COMMAND ?? 'artifacts/furl/furl');

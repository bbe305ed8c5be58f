import { orderProgram } from './order-programs.mjs';
import { valueProgram } from './value-programs.mjs';

/** Each makes `{ files, entries, variants }` from a seed. */
export const generators = { values: valueProgram, order: orderProgram };

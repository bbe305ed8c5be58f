import { seededRandom } from '../support/random.mjs';

/** The seeds of a quick run, unless FIRST_SEED and SEEDS ask for others. */
export function seeds(count) {
  const first = Number(process.env.FIRST_SEED ?? 1);
  return Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, index) => first + index);
}

/** Random choices. `pick` calls a choice that is a function. */
export function chooser(seed) {
  // Neighbouring seeds would otherwise start alike.
  const below = seededRandom(Math.imul(seed, 0x9e3779b1) ^ (seed << 7));
  const pick = (...choices) => {
    const choice = choices[below(choices.length)];
    return typeof choice === 'function' ? choice() : choice;
  };
  const some = (least, most, make) =>
    Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index));
  return { below, pick, some };
}

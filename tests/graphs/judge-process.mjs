// The other end of judge.mjs.
import { compare } from './difference.mjs';
import { settings } from './execute.mjs';
import { generators } from './generators.mjs';
import { shrink } from './shrink.mjs';

/** Builds wait for the engine's threads, so several at once keep this one busy. */
const AT_ONCE = 8;

const requests = {
  compare,

  async compareSeeds(kind, seeds, stopsLoops) {
    settings.stopsLoops = stopsLoops;
    const results = [];
    const waiting = seeds.values();
    await Promise.all(Array.from({ length: AT_ONCE }, async () => {
      for (const seed of waiting) {
        const { comparisons, unfit, difference } = await compare(generators[kind](seed));
        results.push({ seed, comparisons, unfit, difference });
      }
    }));
    return results;
  },

  async shrink(program, { variant, symptom }) {
    const compareWith = files => compare({ ...program, files, variants: [variant] });
    const failsAlike = async files => (await compareWith(files)).difference?.symptom === symptom;
    const files = await shrink(program.files, failsAlike);
    return { files, ...(await compareWith(files)) };
  },
};

process.on('disconnect', () => process.exit());
process.on('message', ([name, ...parameters]) => {
  requests[name](...parameters).then(result => process.send({ result }), error => process.send({ error: error.stack }));
});

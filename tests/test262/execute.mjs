import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';

const TIMEOUT = 2000;
const harnessScripts = new Map();

/** What a test's front matter says, or undefined if it cannot run as a module. */
export function describe(source) {
  const matter = /\/\*---([^]*?)---\*\//.exec(source)?.[1];
  const list = name => new RegExp(`^${name}: *\\[(.*)\\]`, 'm').exec(matter)?.[1].split(',').map(item => item.trim()) ?? [];
  if (matter === undefined || list('flags').some(flag => flag === 'noStrict' || flag === 'raw')) return undefined;
  const isAsync = list('flags').includes('async');
  const negative = /^negative:\s+phase: (?<phase>\w+)\s+type: (?<type>\w+)/m.exec(matter)?.groups;
  return { isAsync, negative, includes: ['assert.js', 'sta.js', ...(isAsync ? ['doneprintHandle.js'] : []), ...list('includes')] };
}

function harnessScript(folder, name) {
  if (!harnessScripts.has(name)) harnessScripts.set(name, new vm.Script(fs.readFileSync(path.join(folder, 'harness', name), 'utf8')));
  return harnessScripts.get(name);
}

/** Runs a bundle, given as code by file name with the entry first, in a new realm. Throws unless the test passes. */
export async function execute(folder, { isAsync, negative, includes }, files) {
  const printed = [];
  const context = vm.createContext({ print: text => printed.push(text) });
  for (const name of includes) harnessScript(folder, name).runInContext(context);

  const modules = new Map();
  const load = specifier => {
    const name = path.posix.normalize(specifier);
    if (!files.has(name)) throw new Error(`${specifier} is not in the bundle`);
    if (!modules.has(name)) modules.set(name, new vm.SourceTextModule(files.get(name), { context, importModuleDynamically: start }));
    return modules.get(name);
  };
  const links = new Map();
  let linking = Promise.resolve();
  async function start(specifier) {
    const module = load(specifier);
    if (!links.has(module)) links.set(module, (linking = linking.then(() => module.status === 'unlinked' && module.link(load))));
    await links.get(module);
    await module.evaluate({ timeout: TIMEOUT });
    return module;
  }

  let outcome;
  start(files.keys().next().value).then(() => (outcome = {}), error => (outcome = { error, hasThrown: true }));
  // Tests use no timers, so one that is still waiting after some turns of the event loop waits for good.
  const isWaiting = () => !outcome || (isAsync && !outcome.hasThrown && printed.length === 0);
  for (let turn = 0; turn < 20 && isWaiting(); turn++) await new Promise(resolve => setImmediate(resolve));
  if (isWaiting()) throw new Error('It never finished');
  if (negative && outcome.error?.constructor?.name !== negative.type) throw new Error(`It did not throw a ${negative.type}`);
  if (!negative && outcome.hasThrown) throw outcome.error;
  if (!negative && isAsync && printed[0] !== 'Test262:AsyncTestComplete') throw new Error(printed[0]);
}

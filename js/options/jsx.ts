import { invalidOption } from '../logs/catalogue';
import { fail } from '../logs/failure';
import type { InputOptions, JsxOptions, NormalizedJsxOptions } from '../types';
import { withPreset } from './presets';

const factory = 'React.createElement';
const fragment = 'React.Fragment';

/** The fields that each mode has, with their defaults. */
const MODES: Record<string, JsxOptions> = {
  automatic: { factory, importSource: 'react', jsxImportSource: 'react/jsx-runtime' },
  classic: { factory, fragment, importSource: null },
  preserve: { factory: null, fragment: null, importSource: null },
};

const PRESETS: Record<string, JsxOptions> = {
  preserve: { mode: 'preserve' },
  'preserve-react': { mode: 'preserve', factory, fragment, importSource: 'react' },
  react: { mode: 'classic', importSource: 'react' },
  'react-jsx': { mode: 'automatic', importSource: 'react' },
};

export function completeJsx(option: InputOptions['jsx']): NormalizedJsxOptions | false {
  if (!option) return false;
  const given = withPreset('jsx', option, PRESETS);
  const mode = given.mode || 'classic';
  if (!Object.hasOwn(MODES, mode)) {
    fail(invalidOption('jsx.mode', `the modes are ${Object.keys(MODES).join(', ')}`, mode));
  }
  if (mode === 'preserve' && given.importSource && !given.factory && !Reflect.get(given, 'fragment')) {
    fail(invalidOption('jsx', 'name the "factory" or "fragment" to import from the "importSource"'));
  }
  const fields = Object.entries(MODES[mode] ?? {}).map(([name, usual]) => [name, Reflect.get(given, name) || usual]);
  return { ...Object.fromEntries(fields), mode } as NormalizedJsxOptions;
}

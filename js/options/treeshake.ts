import { invalidOption } from '../logs/catalogue';
import { fail } from '../logs/failure';
import type { HasModuleSideEffects, InputOptions, NormalizedTreeshakingOptions, TreeshakingOptions } from '../types';
import { withPreset } from './presets';

/** Each preset by how it differs from the defaults. */
const PRESETS: Record<string, TreeshakingOptions> = {
  recommended: { unknownGlobalSideEffects: false },
  safest: { correctVarValueBeforeDeclaration: true },
  smallest: {
    moduleSideEffects: false,
    propertyReadSideEffects: false,
    tryCatchDeoptimization: false,
    unknownGlobalSideEffects: false,
  },
};

/** The option as an object, with its preset spelled out. */
export function treeshakeFields(option: InputOptions['treeshake']): TreeshakingOptions {
  return withPreset('treeshake', option, PRESETS);
}

function sideEffectsTest(option: TreeshakingOptions['moduleSideEffects']): HasModuleSideEffects {
  // A plugin's virtual module is not the user's to judge.
  if (typeof option === 'function') return (id, isExternal) => id[0] === '\0' || option(id, isExternal) !== false;
  if (Array.isArray(option)) return Set.prototype.has.bind(new Set(option));
  if (option === 'no-external') return (_id, isExternal) => !isExternal;
  if (option && option !== true) {
    fail(invalidOption('treeshake.moduleSideEffects', 'use true, false, "no-external", a list of ids or a function'));
  }
  return () => option !== false;
}

export function completeTreeshake(option: InputOptions['treeshake']): NormalizedTreeshakingOptions | false {
  if (option === false) return false;
  const fields = treeshakeFields(option);
  const unlessOff = (name: keyof TreeshakingOptions): boolean => fields[name] !== false;
  return {
    annotations: unlessOff('annotations'),
    correctVarValueBeforeDeclaration: fields.correctVarValueBeforeDeclaration === true,
    manualPureFunctions: fields.manualPureFunctions ?? [],
    moduleSideEffects: sideEffectsTest(fields.moduleSideEffects),
    propertyReadSideEffects:
      fields.propertyReadSideEffects === 'always' ? 'always' : unlessOff('propertyReadSideEffects'),
    tryCatchDeoptimization: unlessOff('tryCatchDeoptimization'),
    unknownGlobalSideEffects: unlessOff('unknownGlobalSideEffects'),
  };
}

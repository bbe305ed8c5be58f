import { invalidOption } from '../logs/catalogue';
import { fail } from '../logs/failure';

/** Expands an option that is a preset's name, or an object whose fields are laid over its `preset`. */
export function withPreset<Fields extends object>(option: string, value: unknown, presets: Record<string, Fields>): Fields {
  const fields = (typeof value === 'string' ? { preset: value } : typeof value === 'object' ? value : null) as { preset?: string } | null;
  if (!fields?.preset) return { ...fields } as Fields;
  if (!Object.hasOwn(presets, fields.preset)) {
    const name = typeof value === 'string' ? option : `${option}.preset`;
    fail(invalidOption(name, `the presets are ${Object.keys(presets).join(', ')}`, fields.preset));
  }
  return { ...presets[fields.preset], ...fields } as Fields;
}

import { rollup, type ModuleFormat, type Plugin, type RollupLog, type RollupOutput } from 'furl-bundler/browser';

export interface Source {
  name: string;
  code: string;
}

export interface Result {
  files: RollupOutput['output'][number][];
  warnings: RollupLog[];
  error?: RollupLog;
}

const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '/index.ts', '/index.js'];

function pathOf(specifier: string, importer = '/'): string {
  const url = new URL(encodeURI(specifier), `file://${encodeURI(importer)}`);
  return decodeURI(url.pathname);
}

function serve(sources: Source[]): Plugin {
  const codeByPath = new Map<string, string>();
  for (const { name, code } of sources) {
    if (codeByPath.has(pathOf(name))) throw new Error(`Two modules are named ${name}. Rename one.`);
    codeByPath.set(pathOf(name), code);
  }
  return {
    name: 'playground',
    resolveId(specifier, importer) {
      if (importer !== undefined && !/^[./]/.test(specifier)) return null;
      return ENDINGS.map((ending) => pathOf(specifier, importer) + ending).find((path) => codeByPath.has(path));
    },
    load: (id) => codeByPath.get(id),
  };
}

/** Bundles the sources, of which the first is the entry. */
export async function bundle(sources: Source[], format: ModuleFormat, minify: boolean): Promise<Result> {
  const warnings: RollupLog[] = [];
  try {
    const build = await rollup({ input: sources[0]?.name, builtins: true, plugins: [serve(sources)], onwarn: (warning) => warnings.push(warning) });
    const isOneScript = format === 'iife' || format === 'umd';
    const { output } = await build.generate({ format, minify, name: 'bundle', inlineDynamicImports: isOneScript });
    await build.close();
    return { files: output, warnings };
  } catch (error) {
    return { files: [], warnings, error: error as RollupLog };
  }
}

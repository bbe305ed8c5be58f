import fs from 'node:fs';
import path from 'node:path';
import { packages, scratch } from './places.js';

export interface Workload {
  name: string;
  /** Fills an empty directory with the input, whose entry is main.js. */
  create(directory: string): void;
  /** An expression over the bundle's exports, `m`, and the text that it must give. */
  check: [expression: string, expected: string];
  minify?: boolean;
  /** Built for browsers, with NODE_ENV set to production. */
  production?: boolean;
  splits?: boolean;
  /** The workload whose input this one shares. */
  input?: string;
}

function write(directory: string, name: string, text: string): void {
  const file = path.join(directory, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
}

function copies(source: string, entry: string, count: number): Workload['create'] {
  return directory => {
    for (let copy = 0; copy < count; copy++) fs.cpSync(path.join(packages, source), path.join(directory, `copy${copy}`), { recursive: true });
    write(directory, 'main.js', lines(count, copy => `import * as copy${copy} from './copy${copy}/${entry}';\nexport { copy${copy} };`));
  };
}

function three(count: number): Workload {
  return {
    name: `three${count}`,
    create: copies('three/src', 'Three.js', count),
    check: [`new m.copy${count - 1}.Vector3(2, 3, 6).length()`, '7'],
  };
}

const app: Workload = {
  name: 'app',
  create: directory => write(directory, 'main.js', `import { debounce, groupBy, sortBy } from 'lodash-es';
import { line, max, scaleLinear } from 'd3';
import { addDays, format } from 'date-fns';
import { filter, map, of } from 'rxjs';

const values = [];
of(3, 1, 2, 4).pipe(filter(value => value < 4), map(value => value * 2)).subscribe(value => values.push(value));
const scale = scaleLinear([0, max(values)], [0, 30]);

export const report = [
  line()(sortBy(values).map((value, index) => [index, scale(value)])),
  Object.keys(groupBy(values, value => value % 4)),
  format(addDays(new Date(2020, 0, 31), 1), 'd MMMM yyyy'),
  typeof debounce(() => {}, 1).cancel,
].join(' ');
`),
  check: ['m.report', 'M0,10L1,20L2,30 0,2 1 February 2020 function'],
};

// Emotion, which styles MUI, makes its own cache only in a browser.
const rendering = `import { createElement as h } from 'react';
import { renderToString } from 'react-dom/server.browser';
import { CacheProvider } from '@emotion/react';

const cache = { key: 'css', registered: {}, inserted: {} };
const toHtml = element => renderToString(h(CacheProvider, { value: cache }, element));`;

function iconNames(): string[] {
  const index = fs.readFileSync(path.join(packages, '@mui/icons-material/index.mjs'), 'utf8');
  return Array.from(index.matchAll(/default as (\w+)/g), match => match[1] ?? '');
}

/** Each component has state, an icon of its own, and up to ten others as children. */
export function components(count: number): Workload {
  const width = 10;
  const folderOf = (index: number): string => `group${Math.floor(index / 100)}`;
  const component = (index: number, icon: string): string => {
    const children = Array.from({ length: width }, (_, child) => index * width + child + 1).filter(id => id < count);
    return `import { useState } from 'react';
import Icon from '@mui/icons-material/${icon}';
${children.map(id => `import { Part${id} } from '../${folderOf(id)}/Part${id}';\n`).join('')}
interface Props {
  depth: number;
}

export function Part${index}({ depth }: Props) {
  const [clicks, setClicks] = useState<number>(0);
  return (
    <section className="part-${index}" data-depth={depth}>
      <button type="button" onClick={() => setClicks(clicks + 1)}>
        <Icon fontSize="small" /> Clicked {clicks} times
      </button>
${children.map(id => `      <Part${id} depth={depth + 1} />\n`).join('')}    </section>
  );
}
`;
  };
  return {
    name: 'components-min',
    create(directory) {
      for (const [index, icon] of iconNames().slice(0, count).entries()) {
        write(directory, `${folderOf(index)}/Part${index}.tsx`, component(index, icon));
      }
      write(directory, 'tsconfig.json', '{ "compilerOptions": { "jsx": "react-jsx" } }\n');
      write(directory, 'main.js', `${rendering}
import { Part0 } from './group0/Part0.tsx';

export const render = () => toHtml(h(Part0, { depth: 0 }));
`);
    },
    check: [`m.render().split('<svg').length - 1`, String(count)],
    minify: true,
    production: true,
  };
}

const barrels: Workload = {
  name: 'barrels-min',
  create: directory => write(directory, 'main.js', `${rendering}
import { Alert, Button, Tag } from 'antd';
import { Card, Chip, Typography } from '@mui/material';
import { Delete, Home, Search } from '@mui/icons-material';

export const render = () => toHtml(h(Card, null,
  h(Typography, null, 'Inbox'), h(Chip, { label: 'new', icon: h(Home) }),
  h(Alert, { title: 'Saved' }), h(Tag, null, h(Search)), h(Button, null, h(Delete)),
));
`),
  check: [
    `['MuiCard', 'MuiChip', 'MuiSvgIcon', 'ant-alert', 'ant-tag', 'ant-btn'].every(name => m.render().includes(name))`,
    'true',
  ],
  minify: true,
  production: true,
};

export const standardWorkloads: Workload[] = [
  { name: 'tiny', create: directory => write(directory, 'main.js', 'export const answer = 6 * 7;\n'), check: ['m.answer', '42'] },
  three(1),
  three(10),
  { ...three(10), name: 'three10-min', input: 'three10', minify: true },
  app,
  { ...app, name: 'app-min', input: 'app', minify: true },
  {
    name: 'react-min',
    create: directory => write(directory, 'main.js', `import { createElement } from 'react';
import { createRoot } from 'react-dom/client';

export const element = createElement('h1', null, 'Hello');
export const mount = container => createRoot(container).render(element);
`),
    check: ['m.element.type + m.element.props.children + typeof m.mount', 'h1Hellofunction'],
    minify: true,
    production: true,
  },
  {
    name: 'rxjs10-ts',
    create: copies('rxjs/src', 'index.ts', 10),
    check: ['await m.copy9.lastValueFrom(m.copy9.range(1, 4).pipe(m.copy9.reduce((sum, value) => sum + value)))', '10'],
  },
  components(10_000),
  barrels,
];

function smallModules(count: number): Workload {
  const perFolder = 100;
  const sum = (length: number, file: (index: number) => string): string =>
    `${lines(length, index => `import { value as v${index} } from '${file(index)}';`)}export const value = [\n${lines(length, index => `  v${index},`)}].reduce((sum, item) => sum + item);\n`;
  return {
    name: `modules${count}`,
    create(directory) {
      for (let folder = 0; folder < count / perFolder; folder++) {
        for (let index = 0; index < perFolder; index++) {
          write(directory, `f${folder}/m${index}.js`, `function measure(text) {\n  return text.length;\n}\nexport const value = measure('ab');\n`);
        }
        write(directory, `f${folder}/index.js`, sum(perFolder, index => `./m${index}.js`));
      }
      write(directory, 'main.js', sum(count / perFolder, folder => `./f${folder}/index.js`));
    },
    check: ['m.value', String(count * 2)],
  };
}

function dynamicChunks(count: number): Workload {
  return {
    name: `chunks${count}`,
    create(directory) {
      for (let index = 0; index < count; index++) {
        write(directory, `shared${index >> 2}.js`, `export const label = text => text + ' of group ${index >> 2}';\n`);
        write(directory, `page${index}.js`, `import { label } from './shared${index >> 2}.js';\nexport default label('page ${index}');\n`);
      }
      write(directory, 'main.js', `export const pages = [\n${lines(count, index => `  () => import('./page${index}.js'),`)}];\n`);
    },
    check: ['(await m.pages[9]()).default', 'page 9 of group 2'],
    splits: true,
  };
}

function reexportChain(length: number): Workload {
  return {
    name: `chain${length}`,
    create(directory) {
      for (let index = 0; index < length; index++) write(directory, index === 0 ? 'main.js' : `link${index}.js`, `export { value } from './link${index + 1}.js';\n`);
      write(directory, `link${length}.js`, `export const value = 'end';\n`);
    },
    check: ['m.value', 'end'],
  };
}

/** Each pair's second input is ten times its first. */
export const scalingPairs: [Workload, Workload][] = [
  [three(1), three(10)],
  [smallModules(5000), smallModules(50_000)],
  [dynamicChunks(100), dynamicChunks(1000)],
  [reexportChain(2000), reexportChain(20_000)],
];

const prepared = new Set<string>();

/** Makes the workload's input afresh, once in a run, and returns its directory. */
export function prepare(workload: Workload): string {
  const directory = path.join(scratch, workload.input ?? workload.name);
  if (prepared.has(directory)) return directory;
  prepared.add(directory);
  fs.rmSync(directory, { recursive: true, force: true });
  write(directory, 'package.json', '{ "type": "module" }\n');
  fs.symlinkSync(packages, path.join(directory, 'node_modules'), 'junction');
  workload.create(directory);
  return directory;
}

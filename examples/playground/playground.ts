import type { ModuleFormat, RollupLog } from 'furl-bundler/browser';
import { bundle, type Source } from './bundle';
import './playground.css';

const TYPING_PAUSE_MS = 150;

const EXAMPLE: Source[] = [
  {
    name: 'main.ts',
    code: `import { area } from './shapes';\n\nconst radius: number = 2;\nconsole.log(area(radius));\n\nexport const help = () => import('./help.js');`,
  },
  {
    name: 'shapes.ts',
    code: `export function area(radius: number): number {\n  return Math.PI * radius ** 2;\n}\n\n// Nothing uses this, so it is left out.\nexport const girth = (radius: number) => 2 * Math.PI * radius;`,
  },
  { name: 'help.js', code: `export default 'This chunk is loaded on demand.';` },
];

const find = <Found extends Element = HTMLElement>(selector: string, root: ParentNode = document) => root.querySelector<Found>(selector)!;
const modules = find('#modules');
let lastRun = 0;
let pause: number | undefined;

function addModule({ name, code }: Source): HTMLElement {
  const card = find<HTMLTemplateElement>('#module').content.firstElementChild!.cloneNode(true) as HTMLElement;
  find<HTMLInputElement>('input', card).value = name;
  find<HTMLTextAreaElement>('textarea', card).value = code;
  find('button', card).addEventListener('click', () => {
    card.remove();
    schedule();
  });
  return modules.appendChild(card);
}

function readSources(): Source[] {
  return [...modules.children].map((card) => ({
    name: find<HTMLInputElement>('input', card).value,
    code: find<HTMLTextAreaElement>('textarea', card).value,
  }));
}

function cardOf(title: string, text: string, className = ''): HTMLElement {
  const card = Object.assign(document.createElement('article'), { className });
  card.append(
    Object.assign(document.createElement('div'), { className: 'bar', textContent: title }),
    Object.assign(document.createElement('pre'), { textContent: text }),
  );
  return card;
}

function messageOf(kind: string, { code, message, frame }: RollupLog): HTMLElement {
  return cardOf(code ? `${kind}: ${code}` : kind, frame ? `${message}\n\n${frame}` : message, kind);
}

async function update(): Promise<void> {
  const run = ++lastRun;
  const format = find<HTMLSelectElement>('#format').value as ModuleFormat;
  const { files, warnings, error } = await bundle(readSources(), format, find<HTMLInputElement>('#minify').checked);
  if (run !== lastRun) return;
  const contents = files.map((file) => (file.type === 'chunk' ? file.code : file.source));
  const texts = contents.map((content) => (typeof content === 'string' ? content : new TextDecoder().decode(content)));
  find('#messages').replaceChildren(...(error ? [messageOf('error', error)] : []), ...warnings.map((warning) => messageOf('warning', warning)));
  find('#output').replaceChildren(...files.map((file, index) => cardOf(file.fileName, texts[index]!)));
  find('#status').textContent = error ? 'Failed' : `${format}, ${new Blob(texts).size} bytes`;
}

function schedule(): void {
  clearTimeout(pause);
  pause = setTimeout(update, TYPING_PAUSE_MS);
}

EXAMPLE.forEach(addModule);
document.addEventListener('input', schedule);
find('#add').addEventListener('click', () => {
  const taken = readSources().map(({ name }) => name);
  let number = 1;
  while (taken.includes(`module${number}.js`)) number++;
  find('textarea', addModule({ name: `module${number}.js`, code: '' })).focus();
  schedule();
});
void update();

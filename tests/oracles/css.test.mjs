// Chromium is the oracle: elements get the same computed styles from a graph of sheets as from its bundle.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withPage } from '../support/browser.mjs';
import { build } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';
import { assertSameLines } from './same-lines.mjs';
import { chooser, seeds } from './seeds.mjs';

const MARKUP =
  '<div class="a" id="i" title="x y"><p class="b a">1</p><p class="c 1x" lang="en"><b class="b">2</b></p></div>';
const PROPERTIES = [
  'color',
  'background-color',
  'margin',
  'width',
  'z-index',
  'opacity',
  'font-family',
  'content',
  'flex',
  'transform',
  'transition',
  'grid-template-areas',
  'grid-area',
  'aspect-ratio',
  'line-height',
  'animation-name',
];

function declaration({ pick, below }) {
  const gap = () => pick(' ', ' ', '  ', '\n', '/**/', ' /* ; } */ ');
  const number = () => pick('0', '0.0', '0.50', '+.5', '-0.5', '1.0', '10', '010', '1e1', '1.50E+1', '-0', '100');
  const length = () =>
    pick(
      () => number() + pick('px', 'px', 'em', '%', 'PX'),
      '0',
      'var(--v)',
      'var(--none, 2px)',
      () => `calc(${number()}px ${pick('+', '-')} ${number()}${pick('px', '%', '')})`,
      () => `max( 1px , ${number()}px*2 )`,
    );
  const colour = () =>
    pick(
      '#ff0000',
      '#AABBCC',
      '#aabbccdd',
      '#112234',
      '#ffffffff',
      'white',
      'RED',
      'rgb(255, 0, 0)',
      'rgb(1 2 3 / 50%)',
      'rgba(0,0,0,0.50)',
      'rgba(0, 0, 0, 0)',
      'rgb(100%, 0%, 0%)',
      'rgb(1.5, 2, 300)',
      'rgb(1, 2 3)',
      'hsl(120deg 100% 50.0%)',
      'transparent',
      'var(--v)',
      'color-mix(in srgb, #ff0000 10.0%, white)',
      'rgb(from #0000ff r g b / 0.50)',
    );
  const text = pick(
    () => `color:${gap()}${colour()}`,
    () => `color: ${colour()}`,
    () => `color: ${colour()}`,
    () => `background-color : ${colour()}`,
    () => `margin: ${length()}${gap()}${length()}`,
    () => `width: ${length()}`,
    () => `z-index: ${pick(number, below(99))}`,
    () => `z-index: ${below(99)}`,
    () => `opacity: ${number()}`,
    () => `line-height: ${pick(number, length)}`,
    () => `--v:${pick(gap, '')}${pick(colour, '3.0px', '0px', '', '{ a: b }', '1px 2px')}`,
    () => `flex: ${number()} ${number()} ${pick('0px', '0%', '0', 'auto')}`,
    () => `aspect-ratio: ${number()} / ${number()}`,
    () => `font-family: ${pick('white', 'Black  Sans', `"a  b", serif`, String.raw`\31 a`, String.raw`a\ b`)}`,
    () => `content: ${pick(`"a;}"`, `'/* b */'`, String.raw`"\"" '\a '`, `"#ff0000" attr(title)`, `"a\\\nb"`)}`,
    () => `transform: rotate(${number()}deg)${pick('', ' ')}translate(${length()}, ${length()})`,
    () => `transition: color ${pick('0s', '0.50s', '500ms', '0ms')}${gap()}${pick('0s', '1.0s', 'steps( 2 , end )')}`,
    () => `grid-template-areas: "a  b"${gap()}"c d"`,
    () => `grid-area: ${pick('white', '1 / 2', '1.0 / span 2')}`,
    () => `animation-name: ${pick('white', 'black', '"red"')}`,
  );
  return text + pick('', '', '', '', ' !important', '! important');
}

function generate(seed) {
  const choices = chooser(seed);
  const { below, pick, some } = choices;
  const compound = () =>
    pick(
      '.a',
      '.b',
      '.c',
      'p',
      'b',
      'div',
      '#i',
      '*',
      'p.b',
      '[title="x y"]',
      '[ title ~= x i ]',
      String.raw`.\31 x`,
      ':nth-child( 2n + 1 )',
      ':nth-child(+1 of .b)',
      ':not( .a , .c )',
      ':is(p, b)',
      ':first-child',
      'p/**/.a',
      ':has(> b)',
    );
  const selector = () => some(1, 2, compound).join(pick(' ', ' ', ' > ', '+', ' ~ ', ' , ', ' /**/ '));
  const media = () =>
    pick(
      'screen',
      'print',
      'not print',
      '(min-width: 1.0px)',
      '(width < 1px)',
      'screen and (1px <= width)',
      'print, (color)',
    );
  const supports = () =>
    pick('(display: grid)', '(display: nothing)', 'not (color: 1.0)', '((top: 0) or (a: b))', 'selector(a > b)');
  const layer = () => pick('x', 'y', 'z', 'x.y');
  const group = () =>
    pick(
      () => `@media ${media()}`,
      () => `@supports ${supports()}`,
      () => `@layer ${layer()}`,
      '@layer',
      () => `@layer ${layer()}`,
      '@scope (.a) to (.c)',
      '@container style(--v: 3.0px)',
    );
  const block = depth =>
    some(0, 4, () =>
      depth < 2 && below(6) === 0
        ? `${pick(
            () => `& ${selector()}`,
            () => `${selector()} &`,
            '&:first-child',
            'b :first-child',
            'p:first-child',
            group,
          )} { ${block(depth + 1)} }`
        : `${declaration(choices)};`,
    ).join(pick(' ', '\n', ';'));
  const rule = depth =>
    depth < 2 && below(4) === 0
      ? `${group()} { ${some(0, 2, () => rule(depth + 1)).join('\n')} }`
      : `${pick(compound, selector)} { ${block(0)} }`;
  const count = 2 + below(3);
  const imported = index => {
    const file = `s${below(8) === 0 ? below(count) : Math.min(count - 1, index + 1 + below(2))}.css`;
    const conditions = [
      pick('', '', 'layer', () => `layer(${layer()})`),
      pick('', '', '', () => `supports(${supports()})`),
      pick('', '', media),
    ];
    return `@import ${pick(`"./${file}"`, `url(${file})`, `url( '${file}' )`)} ${conditions.join(' ')};`;
  };
  const sheet = index =>
    [
      pick('', '', () => `@layer ${layer()}, ${layer()};`),
      ...some(index === 0 ? 1 : 0, index === count - 1 ? 0 : 3, () => imported(index)),
      ...some(1, 3, () => rule(0)),
    ]
      .filter(Boolean)
      .join('\n');
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`s${index}.css`, sheet(index)]));
}

// Runs in the page. Each shadow tree has its own sheets and layers.
async function computeStyles({ addresses, markup, properties }) {
  const styles = {};
  await Promise.all(
    addresses.map(async ([seed, href]) => {
      const host = document.body.appendChild(document.createElement('div'));
      const root = host.attachShadow({ mode: 'open' });
      const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href });
      await new Promise(resolve => root.append(Object.assign(link, { onload: resolve, onerror: resolve })));
      root.append(document.createRange().createContextualFragment(markup));
      styles[seed] = [...root.querySelectorAll(':not(link)')].flatMap((element, index) => {
        const style = getComputedStyle(element);
        return properties.map(name => `element ${index} ${name}: ${style.getPropertyValue(name)}`);
      });
      host.remove();
    }),
  );
  return styles;
}

test('generated sheets give the same computed styles when they are bundled, and minified', async t => {
  const sources = Object.fromEntries(seeds(120).map(seed => [seed, generate(seed)]));
  const all = Object.keys(sources);
  const files = all.flatMap(seed => Object.entries(sources[seed]).map(([name, text]) => [`${seed}/${name}`, text]));
  const project = createProject({ 'index.html': '<!doctype html><body>', ...Object.fromEntries(files) });
  const inputs = all.flatMap(seed => ['--input', `${seed}=${seed}/s0.css`]);
  build(project, [...inputs, '--dir', 'plain']);
  build(project, [...inputs, '--dir', 'minified', '--minify']);
  await withPage(project, async page => {
    const stylesOf = async addressOf => {
      const styles = {};
      // Chromium drops requests when thousands are open.
      for (let from = 0; from < all.length; from += 40) {
        const addresses = all.slice(from, from + 40).map(seed => [seed, addressOf(seed)]);
        Object.assign(
          styles,
          await page.evaluate(computeStyles, { addresses, markup: MARKUP, properties: PROPERTIES }),
        );
      }
      return styles;
    };
    const [expected, unstyled] = [await stylesOf(seed => `${seed}/s0.css`), await stylesOf(() => 'data:text/css,')];
    for (const folder of ['plain', 'minified'])
      assertSameLines(await stylesOf(seed => `${folder}/${seed}.css`), expected, sources);
    const styled = all.flatMap(seed => expected[seed].filter((line, index) => line !== unstyled[seed][index])).length;
    t.diagnostic(`${styled} values that a sheet had set were compared`);
    assert.ok(styled > 3 * all.length, `only ${styled} values were set`);
  });
});

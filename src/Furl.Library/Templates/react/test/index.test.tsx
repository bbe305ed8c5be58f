import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { Greeting } from '../src/index';

test('greets by name', () => {
  expect(renderToStaticMarkup(<Greeting name="world" />)).toBe('<p>Hello, world!</p>');
});

// Makes a program smaller for as long as it stays interesting.
import { parse } from 'acorn';

const isNode = value => typeof value?.type === 'string';
const isStatement = node => /(Statement|Declaration)$/.test(node.type);
const isExpression = node => /(Expression|Literal|Identifier)$/.test(node.type);
const childrenOf = node => Object.values(node).flat().filter(isNode);
const descendantsOf = node => childrenOf(node).flatMap(child => [child, ...descendantsOf(child)]);
const sizeOf = files => Object.values(files).reduce((sum, text) => sum + text.length + 1, 0);

function treeOf(text) {
  try {
    return parse(text, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    return null;
  }
}

/** Each edit is `[start, end, replacement]`. */
function* editsOf(node, text) {
  const source = ({ start, end }) => text.slice(start, end);
  for (const list of Object.values(node).filter(Array.isArray)) {
    for (const { start, end } of list.filter(isNode)) {
      yield [start, end + /^\s*,?\s*/.exec(text.slice(end))[0].length, ''];
    }
  }
  if (node.type === 'BlockStatement') yield [node.start, node.end, source(node).slice(1, -1).trim()];
  if (isStatement(node)) {
    for (const inner of descendantsOf(node).filter(isStatement)) yield [node.start, node.end, source(inner)];
    for (const inner of childrenOf(node).filter(isExpression)) yield [node.start, node.end, `${source(inner)};`];
  } else if (isExpression(node)) {
    for (const inner of descendantsOf(node).filter(isExpression)) {
      if (inner.name !== 'note') yield [node.start, node.end, source(inner)];
    }
    if (node.type !== 'Identifier') yield [node.start, node.end, '0'];
  }
}

/** The edits of a file that save most come first. */
function allEditsOf(text) {
  const tree = treeOf(text);
  const saving = ([start, end, replacement]) => end - start - replacement.length;
  const edits = tree ? [tree, ...descendantsOf(tree)].flatMap(node => [...editsOf(node, text)]) : [];
  return edits.filter(edit => saving(edit) > 0).sort((first, second) => saving(second) - saving(first));
}

async function shrinkFile(files, name, isInteresting) {
  const tried = new Set();
  let edits = allEditsOf(files[name]);
  while (edits.length > 0) {
    const [start, end, replacement] = edits.shift();
    // An edit that failed will mostly fail again, so it waits for the next round.
    const key = JSON.stringify([files[name].slice(Math.max(0, start - 8), end), replacement]);
    if (tried.has(key)) continue;
    const text = files[name].slice(0, start) + replacement + files[name].slice(end);
    if (treeOf(text) && (await isInteresting({ ...files, [name]: text }))) {
      files = { ...files, [name]: text };
      edits = allEditsOf(text);
    } else {
      tried.add(key);
    }
  }
  return files;
}

export async function shrink(files, isInteresting) {
  for (let size = Infinity; sizeOf(files) < size; ) {
    size = sizeOf(files);
    // Importers are listed last, and what they stop using can then go too.
    for (const name of Object.keys(files).toReversed()) {
      const { [name]: _, ...others } = files;
      files = (await isInteresting(others)) ? others : await shrinkFile(files, name, isInteresting);
    }
  }
  return files;
}

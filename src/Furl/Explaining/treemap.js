// Names come from users' files, so they only ever reach the page as textContent.
const element = id => document.getElementById(id);
const report = JSON.parse(element('data').textContent);
const TITLE_HEIGHT = 16;
let measure = 'size';

const describe = bytes => (bytes < 1000 ? `${bytes} B` : bytes < 999950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`);
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const weightOf = node => (node.module ? node.module[measure] : sum([...node.children.values()], weightOf));

function treeOf(chunk) {
  const root = { name: `${chunk.fileName} · ${describe(chunk.size)}, ${describe(chunk.gzipSize)} gzipped`, children: new Map() };
  for (const module of chunk.modules) {
    const folders = module.id.split('/');
    const name = folders.pop();
    let parent = root;
    for (const folder of folders) {
      if (!parent.children.has(folder)) parent.children.set(folder, { name: folder, children: new Map() });
      parent = parent.children.get(folder);
    }
    parent.children.set(module, { name, module });
  }
  return root;
}

/** Fills the box row by row along its shorter side, ending a row when its tiles would get less square. */
function layOut(nodes, box, hue) {
  let items = nodes.map(node => ({ node, weight: weightOf(node) })).filter(item => item.weight > 0).toSorted((a, b) => b.weight - a.weight);
  const scale = (box.width * box.height) / sum(items, item => item.weight);
  let { left, top, width, height } = box;
  while (items.length > 0) {
    const side = Math.min(width, height);
    const skew = (count, area) => Math.max((side ** 2 * items[0].weight * scale) / area ** 2, area ** 2 / (side ** 2 * items[count - 1].weight * scale));
    let [count, area] = [1, items[0].weight * scale];
    while (count < items.length && skew(count + 1, area + items[count].weight * scale) <= skew(count, area)) area += items[count++].weight * scale;
    const [depth, isColumn] = [area / side, width >= height];
    let offset = 0;
    for (const { node, weight } of items.slice(0, count)) {
      const length = (weight * scale) / depth;
      draw(node, isColumn ? { left, top: top + offset, width: depth, height: length } : { left: left + offset, top, width: length, height: depth }, hue);
      offset += length;
    }
    [left, top, width, height] = isColumn ? [left + depth, top, width - depth, height] : [left, top + depth, width, height - depth];
    items = items.slice(count);
  }
}

function draw(node, box, inheritedHue) {
  let { name, children } = node;
  // Folders that hold only another folder share one title; a chunk keeps its own.
  while (inheritedHue !== undefined && children?.size === 1 && children.values().next().value.children) {
    const [only] = children.values();
    [name, children] = [`${name}/${only.name}`, only.children];
  }
  const hue = node.module ? inheritedHue : [...name].reduce((hash, character) => (hash * 31 + character.codePointAt(0)) % 360, 7);
  const tile = element('map').appendChild(document.createElement(node.module ? 'button' : 'div'));
  for (const [side, pixels] of Object.entries(box)) tile.style[side] = `${pixels}px`;
  tile.style.background = `hsl(${hue} 60% ${node.module ? 84 : 70}%)`;
  if (node.module) {
    Object.assign(tile, { className: 'module', title: node.module.id, textContent: `${name}\n${describe(node.module[measure])}` });
    tile.addEventListener('click', () => show(node.module));
    return;
  }
  const [margin, title] = box.width > 40 && box.height > 40 ? [2, TITLE_HEIGHT] : [0, 0];
  tile.textContent = title ? name : '';
  layOut([...children.values()], { left: box.left + margin, top: box.top + title, width: box.width - 2 * margin, height: box.height - title - margin }, hue);
}

function show(module) {
  element('name').textContent = module.id;
  element('sizes').textContent = `${describe(module.size)}, ${describe(module.gzipSize)} gzipped. It is in the bundle because:`;
  element('reasons').replaceChildren(...module.reasons.map(reason => Object.assign(document.createElement('li'), { textContent: reason })));
}

function search() {
  const matches = id => id.toLowerCase().includes(element('search').value.toLowerCase());
  for (const tile of document.querySelectorAll('.module')) tile.classList.toggle('dimmed', !matches(tile.title));
  const found = report.chunks.flatMap(chunk => chunk.modules).filter(module => matches(module.id));
  element('summary').textContent = `${found.length} ${found.length === 1 ? 'module' : 'modules'}, ${describe(sum(found, module => module[measure]))}`;
}

function render() {
  const map = element('map');
  map.replaceChildren();
  layOut(report.chunks.map(treeOf), { left: 0, top: 0, width: map.clientWidth, height: map.clientHeight });
  search();
}

element('duplicates').textContent = report.duplicates.map(({ name, folders }) => `${name} is bundled ${folders.length} times`).join('; ');
element('search').addEventListener('input', search);
for (const choice of document.querySelectorAll('[name=measure]')) {
  choice.addEventListener('change', () => {
    measure = choice.value;
    render();
  });
}
addEventListener('resize', render);
render();

import { rules } from './grammar.mjs';
import { linkModules } from './module-links.mjs';
import { ValueWriter } from './value-programs.mjs';

const CHOICES = ['inner', 'first', 'iterated', 'visit', 'poll', 'drain'];
const CHOICE = new RegExp(`\\$(${CHOICES.join('|')})(?:<(@\\w+)>)?`);

/** A template's holes get their first filling, except that the first template with a choice gets each of them. */
function templatesOf(rule) {
  const waiting = new Set(CHOICES);
  return [...new Set(rules[rule])].flatMap(template => {
    const [hole, name, variable] = CHOICE.exec(template) ?? [];
    if (!waiting.delete(name)) return [template];
    const fillings = [...new Set(rules[name])];
    return fillings.map(filling => template.replace(hole, () => filling.replaceAll('$var', variable)));
  });
}

/** The plainest program around each template of a rule. Its last note is 'changed'. */
export function wayPrograms(rule) {
  return templatesOf(rule).map(template => {
    const writer = new ValueWriter(() => 0, 1);
    const holes = { it: 'subject', n: '1' };
    const change = rule === 'write'
      ? `${writer.open(template, holes)[0](holes)};`
      : writer.step(rule, template, 'subject', 0, it => `${it}.a = 1;`);
    writer.modules[0].push('const subject = { a: 0 };', change, `note(subject.a === 0 ? 'as before' : 'changed');`);
    const variants = rule === 'awaited' ? ['bundled', 'minified'] : ['bundled', 'minified', 'lowered far'];
    return { files: linkModules(writer).files, entries: ['main.mjs'], variants };
  });
}

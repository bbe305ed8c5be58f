// Reads grammar/*.txt. `[rule]` starts a rule, and each line after it is a template; an indented line continues one.
//
//   3: text         The template is chosen three times as often.
//   setup ~ text    The setup is declared earlier, perhaps in another module. The text never assigns to its names.
//   one ==> two     Parts that are written in different places and share their names.
//   @name           A fresh name. One that starts with a capital is never assigned to by a hole.
//   $rule           A hole. `$rule<@a,@b>` lets its filling use those variables.
//   \n              A line break.
//
// No template may throw, or break an assumption of docs/tree-shaking.md.
import fs from 'node:fs';

const folder = new URL('./grammar/', import.meta.url);

/** Each rule's templates, repeated by weight. */
export const rules = {};

for (const file of fs.readdirSync(folder).toSorted()) {
  const lines = fs.readFileSync(new URL(file, folder), 'utf8').replaceAll(/\r?\n +/g, ' ').split(/\r?\n/);
  let templates;
  for (const line of lines.filter(text => text && !text.startsWith('//'))) {
    const [, rule] = /^\[([a-z]+)\]$/.exec(line) ?? [];
    if (rule) {
      templates = rules[rule] ??= [];
    } else {
      const [, weight = 1, template] = /^(?:(\d+): )?(.*)$/.exec(line);
      templates.push(...Array(Number(weight)).fill(template.replaceAll('\\n', '\n')));
    }
  }
}

import { compareWithRollup } from './compare.mjs';

compareWithRollup('lodash-es', 'chunk, debounce, sortBy', `[chunk(sortBy([3, 1, 2]), 2).join('|'), typeof debounce(() => {}).cancel]`, '1,2|3,function');
compareWithRollup('date-fns', 'addDays, format', `format(addDays(new Date(2020, 0, 31), 1), 'd MMMM yyyy')`, '1 February 2020');
compareWithRollup('rxjs', 'lastValueFrom, map, of, toArray', 'await lastValueFrom(of(1, 2).pipe(map(value => value * 2), toArray()))', '2,4');
compareWithRollup('vue', 'computed, h, ref', `[computed(() => ref(20).value + 1).value, h('p').type]`, '21,p');

// This build of Vue announces itself when it loads.
const notice = 'You are running a development build of Vue.\nMake sure to use the production build (*.prod.js) when deploying for production.\n';
compareWithRollup('vue/dist/vue.esm-browser.js', 'computed, h, ref', `[computed(() => ref(20).value + 1).value, h('p').type]`, `${notice}21,p`);

import { basename } from 'node:path';
import { Counter } from '@parts/counter';

declare const VERSION: string;
console.log(VERSION, basename('a/b'), new Counter()?.next());

import { greet } from './greetings.js';

console.log(greet('world'));

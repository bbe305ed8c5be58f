import { countPrimes } from './sieve';

addEventListener('message', (event: MessageEvent<number>) => postMessage(countPrimes(event.data)));

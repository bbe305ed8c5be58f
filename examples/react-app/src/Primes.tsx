import { useEffect, useState } from 'react';
import styles from './Primes.module.css';

const limit = 1_000_000;

export default function Primes() {
  const [count, setCount] = useState<number>();
  useEffect(() => {
    const worker = new Worker(new URL('./primes.worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('message', (event: MessageEvent<number>) => setCount(event.data));
    worker.postMessage(limit);
    return () => worker.terminate();
  }, []);
  return <output className={styles.result}>{count === undefined ? 'Counting…' : `${count} primes below ${limit}`}</output>;
}

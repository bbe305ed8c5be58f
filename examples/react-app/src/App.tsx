import { lazy, Suspense, useState, useSyncExternalStore } from 'react';
import styles from './App.module.css';
import logo from './sail.svg';

const Primes = lazy(() => import('./Primes'));

function onNavigation(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

function Counter() {
  const [count, setCount] = useState(0);
  return (
    <button className={styles.button} onClick={() => setCount(count + 1)}>
      Clicked {count} times
    </button>
  );
}

export function App() {
  const route = useSyncExternalStore(onNavigation, () => location.hash);
  return (
    <>
      <nav className={styles.bar}>
        <img src={logo} alt="Furl" />
        <a href="#/">Counter</a>
        <a href="#/primes">Primes</a>
      </nav>
      <Suspense fallback="Loading…">{route === '#/primes' ? <Primes /> : <Counter />}</Suspense>
    </>
  );
}

import { createRoot } from 'react-dom/client';
import './global.css';
import { App } from './App';

createRoot(document.getElementById('root')!).render(<App />);

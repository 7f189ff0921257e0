import { createRoot } from 'react-dom/client';
import type { ToDashboard } from '../src/protocol/to-dashboard';
import { App } from './app';
import { host } from './host';
import { hear } from './project-state';
import './styles/index.css';
import { useView } from './view-state';

window.addEventListener('message', (event: MessageEvent<ToDashboard>) => {
  if (event.origin === window.origin) hear(event.data);
});

const { root, selected, unticked } = useView.getState();
host.postMessage({ type: 'loaded', root, selected, unticked: [...unticked] });
createRoot(document.getElementById('app') ?? document.body).render(<App />);

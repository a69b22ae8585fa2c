import { report } from './checks.js';
import { WEB } from './web.js';

void report(WEB).then((text) => {
  document.body.appendChild(document.createElement('output')).textContent = text;
});

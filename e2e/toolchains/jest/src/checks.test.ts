import { writeFileSync } from 'node:fs';
import { CORE, report } from './checks.js';

test('the checks run under jsdom', async () => {
  writeFileSync('report.json', await report(CORE));
  expect(navigator.userAgent).toContain('jsdom');
});

import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { report } from './checks.js';
import { WEB } from './web.js';

test('the checks run', async () => {
  const text = await report(WEB);
  writeFileSync('report.json', text);
  expect(Object.keys(JSON.parse(text))).toEqual(Object.keys(WEB));
});

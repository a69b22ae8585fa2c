// The playground in Chromium, under its Content-Security-Policy. It leaves a screenshot in out/.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';

const root = join(import.meta.dirname, '..');

test('the playground reads, writes and marks errors as you type', async (t) => {
  const env = { ...process.env, PORT: '0' };
  const server = spawn(process.execPath, ['--import', 'tsx', 'samples/playground/main.ts'], {
    cwd: root,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  t.after(() => server.kill());
  const [url] = /http\S+/.exec(await once(server.stdout, 'data'));
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => complaints.push(message.text()));

  const response = await page.goto(url);
  assert.equal(response.headers()['content-security-policy'], "default-src 'self'");
  assert.match(
    await page.textContent('#instance'),
    /^Library \{[^]*Book \{\s+isbn: "0012345678",\s+title: "Salt & Stone",\s+pages: 312/,
  );

  const xml = await page.inputValue('#input');
  await page.fill('#input', xml.replace('Salt', '&lt;img src=x>'));
  assert.match(await page.textContent('#output'), /<title>&lt;img src=x&gt; &amp; Stone<\/title>/);
  assert.equal(await page.locator('img').count(), 0);

  await page.fill(
    '#input',
    xml.replace('312', 'many').replace('2024', '2023').replace('<tags>', '<shelf/><tags>'),
  );
  assert.deepEqual(await page.locator('mark').allTextContents(), [
    '<pages>',
    '<added>',
    '<shelf/>',
  ]);
  assert.match(await page.textContent('#problems'), /^4:5 Book\.pages: "many"/);
  await page.screenshot({ path: join(root, 'out/playground.png') });
  assert.deepEqual(complaints, []);
});

// The playground in Chromium, under its Content-Security-Policy. It leaves screenshots in out/.
/* global document */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { generateClasses, inferClasses } from 'xmlbind/schema';
import { launchChromium } from './support/chromium.mjs';

const root = join(import.meta.dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'playground-'));
let server, url, browser, page, response, complaints;

before(async () => {
  const env = { ...process.env, PORT: '0' };
  server = spawn(process.execPath, ['--import', 'tsx', 'samples/playground/main.ts'], {
    cwd: root,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  [url] = /http\S+/.exec(await once(server.stdout, 'data'));
  browser = await launchChromium();
});

after(async () => {
  server?.kill();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

// In every test the page must print nothing, throw nothing, and ask for nothing but its own files.
beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => complaints.push(message.text()));
  const own = ['', 'style.css', 'page.js', 'favicon.ico'].map((name) => url + name);
  page.on('request', (request) => own.includes(request.url()) || complaints.push(request.url()));
  response = await page.goto(url);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(complaints, []);
});

const text = (selector) => page.textContent(selector);
const texts = (selector) => page.locator(selector).allTextContents();
const button = (name) => page.getByRole('button', { name, exact: true });
const caret = (selector) => page.$eval(selector, (area) => area.selectionStart);
const schema = (content) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n${content}\n</xs:schema>`;

/** `fill` inserts line by line, which takes Chromium too long for thousands of lines. */
async function paste(content) {
  await page.context().grantPermissions(['clipboard-write']);
  await page.evaluate((each) => navigator.clipboard.writeText(each), content);
  await page.press('#input', 'ControlOrMeta+a');
  await page.press('#input', 'ControlOrMeta+v');
}

const SHELF = schema(`<xs:element name="shelf"><xs:complexType><xs:sequence>
  <xs:element name="width" type="xs:int"/>
  <xs:element name="label" type="xs:string" minOccurs="0"/>
</xs:sequence></xs:complexType></xs:element>`);

test('the playground reads, writes and marks errors as you type', async () => {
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
});

test('any XML gets the classes of infer, an instance and the written XML', async () => {
  const xml = '<trip id="007"><stop km="12">Leeds</stop><stop km="40">York</stop></trip>';
  await page.fill('#input', xml);
  assert.equal(await text('#classes'), await inferClasses([xml]));
  assert.match(await text('#instance'), /^Trip \{[^]*id: "007"/);
  assert.match(await text('#instance'), /Stop \{[^}]*km: 12,[^]*Stop \{[^}]*"York"/);
  assert.match(await text('#output'), /<trip id="007">\n {2}<stop km="12">Leeds<\/stop>\n/);
  assert.equal(await page.isVisible('#document'), false);

  await page.getByLabel('Decorators').uncheck();
  assert.equal(await text('#classes'), await inferClasses([xml], { decorators: false }));
});

test('a schema gets the classes of generate, and checks a document', async () => {
  await page.fill('#input', SHELF);
  writeFileSync(join(folder, 'shelf.xsd'), SHELF);
  const generated = (await generateClasses(join(folder, 'shelf.xsd'))).get('types.ts');
  assert.equal(await text('#classes'), generated.replace(/.*\n+/, '// types.ts\n'));
  assert.equal(await text('#instance'), '');

  await page.fill('#document', '<shelf><width>080</width></shelf>');
  assert.equal(await text('#verdict'), 'valid');
  assert.equal(await text('#instance'), 'Shelf {\n  width: 80,\n}');
  assert.match(await text('#output'), /<width>80<\/width>/);

  // Only the schema knows the order of the elements.
  await page.fill('#document', '<shelf>\n  <label/>\n  <width>80</width>\n</shelf>');
  assert.equal(await text('#verdict'), 'invalid');
  assert.equal((await texts('.document mark.error'))[0], '<label/>');
  assert.match(await text('#document-problems'), /^2:3 .*width/);
  assert.equal(await text('#problems'), '');
});

test('a schema of 1.1 checks a document with its assertion', async () => {
  const assertion = '<xs:assert test="width gt 9"/></xs:complexType>';
  await page.fill('#input', SHELF.replace('</xs:complexType>', assertion));
  await page.fill('#document', '<shelf><width>10</width></shelf>');
  assert.equal(await text('#verdict'), 'valid');
  await page.fill('#document', '<shelf><width>9</width></shelf>');
  assert.match(await text('#document-problems'), /fails the assertion "width gt 9"/);
});

test('a fault in a schema is marked in the schema', async () => {
  await page.fill('#input', SHELF.replace('xs:int', 'Inches'));
  assert.deepEqual(await texts('.input mark'), ['<xs:element name="width" type="Inches"/>']);
  assert.match(await text('#problems'), /^3:3 .*Inches/);
});

test('a schema is not followed to a file or a URL', async () => {
  const file = join(folder, 'other.xsd');
  writeFileSync(file, schema('<xs:element name="other" type="xs:int"/>'));
  const links = [file, pathToFileURL(file), `${url}other.xsd`].map(
    (location) => `<xs:include schemaLocation="${location}"/>`,
  );
  await page.fill('#input', SHELF.replace('\n', `\n${links.join('\n')}\n`));
  assert.deepEqual(await texts('mark.warning'), links);
  assert.match(await text('#problems'), /^2:1 This include is left out/);
  assert.match(await text('#classes'), /class Shelf/);
  assert.doesNotMatch(await text('#classes'), /other/i);
});

test('an error stands at its place, with its message beside it', async () => {
  await page.fill('#input', '<a>\n  <b>one</b>\n</a>');
  const xml = '<a>\n  <b>😀😀 &nbsp;</b>\n</a>';
  await page.fill('#input', xml);
  assert.equal(await page.getAttribute('#input', 'aria-invalid'), 'true');
  assert.equal(await page.getAttribute('.row:has(mark)', 'data-line'), '2');
  assert.match(await text('mark.error'), /^&nbsp;/);
  assert.match(await text('.row .note'), /nbsp/);
  const [mark, note] = await Promise.all(
    ['mark', '.note'].map((selector) => page.locator(selector).boundingBox()),
  );
  assert.ok(note.x >= mark.x + mark.width - 1 && Math.abs(note.y - mark.y) < 10);

  await button('Go to the error at 2:9').press('Enter');
  assert.equal(await caret('#input:focus'), xml.indexOf('&'));

  assert.equal(await page.locator('.old:visible').count(), 3);
  assert.equal(await page.locator('.copy:enabled').count(), 0);
  await page.fill('#input', '\uFEFF<a>&nbsp;</a>');
  assert.match(await text('mark.error'), /^&nbsp;/);
  await page.fill('#input', xml.replace('&nbsp;', ''));
  assert.equal(await page.locator('mark, .old:visible, .problems li').count(), 0);
});

test('a message with no room beside its line opens under its mark', async () => {
  await page.setViewportSize({ width: 390, height: 900 });
  const filler = '<b>one</b> '.repeat(30);
  await page.fill('#input', `<a>${filler}<b>two</c>${filler}</a>`);
  await page.click('#problems button');
  assert.equal(await text('.bubble:visible'), await text('#problems span'));
  const [mark, bubble] = await Promise.all(
    ['mark', '.bubble'].map((selector) => page.locator(selector).boundingBox()),
  );
  assert.ok(Math.abs(bubble.y - mark.y - mark.height) < 10);
});

test('a warning is shown, and the results are too', async () => {
  const xml = await page.inputValue('#input');
  await page.fill('#input', xml.replace('<tags>', '<shelf/><tags>').replace('312', '313'));
  assert.deepEqual(await texts('mark.warning'), ['<shelf/>']);
  assert.match(await text('#problems .warning'), /^7:5 .*shelf/);
  assert.match(await text('#instance'), /pages: 313/);
});

test('an empty input shows nothing, and other text an error', async () => {
  await page.fill('#input', '');
  assert.deepEqual(await texts('pre, #problems'), ['', '', '', '']);
  await page.fill('#input', '{ "a": 1 }');
  assert.equal(await page.locator('#problems .error').count(), 1);
});

test('a long document is read, and its error is marked', async () => {
  const rows = Array.from({ length: 3000 }, (_, i) => `<row n="${i}">some text</row>`);
  await paste(`<rows>\n${rows.join('\n')}\n</rows>`);
  await page.locator('#instance', { hasText: 'n: 2999' }).waitFor();
  await paste(`<rows>\n${rows.with(2048, '<row>&x;</row>').join('\n')}\n</rows>`);
  assert.equal(await page.getAttribute('.row:has(mark)', 'data-line'), '2050');
  assert.equal((await texts('.input .text')).join(''), `${await page.inputValue('#input')}\n`);
});

test('inputs and results are highlighted', async () => {
  const colour = (selector) =>
    page.$eval(selector, (node) => node.ownerDocument.defaultView.getComputedStyle(node).color);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const plain = await colour('body');
    const tokens = [
      '.input .t-tag',
      '#classes .t-keyword',
      '#instance .t-string',
      '#output .t-tag',
    ];
    for (const token of tokens) assert.notEqual(await colour(token), plain, token);
    assert.equal(Number(/\d+/.exec(plain)) > 128, colorScheme === 'dark');
  }
});

test('each result can be copied', async () => {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const results = { classes: '#classes', instance: '#instance', 'written XML': '#output' };
  for (const [name, selector] of Object.entries(results)) {
    await button(`Copy the ${name}`).press('Enter');
    await button(`Copy the ${name}`).getByText('Copied').waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), await text(selector));
  }
});

test('each example shows what it says', async () => {
  const roots = {
    'News feed': 'Rss',
    'Mixed content': 'Recipe',
    'Order schema': 'Order',
    Library: 'Library',
  };
  for (const [name, type] of Object.entries(roots)) {
    await button(name).click();
    assert.deepEqual(await texts('[aria-pressed=true]'), [name]);
    assert.match(await text('#classes'), new RegExp(`class ${type} `));
    assert.match(await text('#instance'), new RegExp(`^${type} `));
    assert.match(await text('#output'), new RegExp(`</${type}>\\s*$`, 'i'));
    assert.deepEqual(await texts('.problems li:visible'), []);
  }
  await button('Invalid order').click();
  assert.deepEqual(await texts('mark'), ['<order status="lost">', '<placed>', '<quantity>']);
  assert.equal(await text('#instance'), '');
  assert.equal(await page.locator('#examples button').count(), 5);
});

test('pasted text stays text', async () => {
  const html = '<img src=x onerror=console.log(1)><script>console.log(2)</script>';
  const code = `*/ '); console.log(3); //`;
  const escaped = html.replaceAll('<', '&lt;');
  const stayed = async (...selectors) => {
    for (const selector of selectors) assert.match(await text(selector), /<img src=x/, selector);
    assert.equal(await page.locator('body :is(img, script)').count(), 0);
  };
  await page.fill('#input', `<a b="${escaped}"><script><![CDATA[${html}]]></script></a>`);
  await stayed('.input .rows', '#instance');
  await page.fill('#input', html);
  await stayed('.input .rows');
  await page.fill(
    '#input',
    schema(`<xs:element name="a"><xs:simpleType><xs:restriction base="xs:string">
      <xs:enumeration value="${escaped}"/><xs:enumeration value="${code}"/>
    </xs:restriction></xs:simpleType></xs:element>`),
  );
  await page.fill('#document', `<a>${code}</a>`);
  assert.ok((await text('#instance')).includes(code));
  await page.fill('#document', `<a>${escaped}!</a>`);
  await stayed('#classes', '#document-problems', '.note');
});

test('the keyboard reaches every control in order, and each has a name', async () => {
  await button('Order schema').press('Enter');
  const stops = [
    button('Invalid order'),
    page.getByRole('textbox', { name: 'XML or XSD' }),
    page.getByRole('checkbox', { name: 'Decorators' }),
    button('Copy the classes'),
    page.getByRole('region', { name: 'Classes' }),
    page.getByRole('textbox', { name: 'Document' }),
    button('Copy the instance'),
    page.getByRole('region', { name: 'Instance' }),
    button('Copy the written XML'),
    page.getByRole('region', { name: 'Written XML' }),
  ];
  for (const stop of stops) {
    await page.keyboard.press('Tab');
    assert.ok(await stop.evaluate((node) => node === document.activeElement), String(stop));
  }
});

for (const width of [1400, 900, 390]) {
  test(`at ${width} px nothing overflows, and the colours lie under their text`, async () => {
    await page.setViewportSize({ width, height: 900 });
    const check = async () => {
      const overflowing = await page.$$eval('html, header, section, .editor, .problems', (nodes) =>
        nodes
          .filter((node) => node.scrollWidth > node.clientWidth)
          .map((node) => node.outerHTML.slice(0, 60)),
      );
      assert.deepEqual(overflowing, []);
      // The layers break their lines alike if the text alone is as high as its copy.
      const [own, copy] = await page.$eval('#input', (area) => {
        area.style.height = '0';
        const height = area.scrollHeight;
        area.style.height = '';
        return [height, area.previousElementSibling.offsetHeight];
      });
      assert.equal(own, copy);
    };
    for (const example of await page.locator('#examples button').all()) {
      await example.click();
      await check();
    }
    await page.screenshot({ path: join(root, `out/playground-${width}.png`), fullPage: true });
    await button('Order schema').click();
    await page.fill('#document', '<order>');
    await check();
    const long = 'x'.repeat(400);
    await page.fill('#input', `<a>\n\n\t<${long} b="${'some words '.repeat(40)}">\n</a>\n`);
    assert.equal(await page.locator('#problems .error').count(), 1);
    await check();
  });
}

import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { loadSchema } from 'xmlbind/schema';
import { Downloads } from '../../src/cli/download/downloads';
import { LIMITS } from '../../src/cli/download/limits';
import { generateWith } from '../../src/schema/generate';
import { folderWith } from '../support/files';
import { rejected } from '../support/helpers';
import { CLI } from '../support/run';
import { listen } from '../support/servers';
import { inNamespace, xsd } from '../support/xsd';

const link = (name, location) =>
  `<xs:import namespace="urn:${name}" schemaLocation="${location}"/>`;
/** A schema with the element `name`, which holds those of the schemas that it imports. */
function schemaOf(name, imports = {}, more = '') {
  const entries = Object.entries(imports);
  const refs = entries.map(([other]) => `<xs:element xmlns:n="urn:${other}" ref="n:${other}"/>`);
  return xsd(
    `${entries.map(([other, location]) => link(other, location)).join('')}${more}
    <xs:element name="${name}"><xs:complexType><xs:sequence>${refs.join('')}</xs:sequence></xs:complexType></xs:element>`,
    inNamespace(`urn:${name}`),
  );
}
const redirect = (location) => (_, response) => response.writeHead(302, { location }).end();

/** Serves texts and listeners by path, and notes each request. */
async function serve(routes) {
  const requests = [];
  const url = await listen((request, response) => {
    requests.push(request);
    const route = routes[request.url];
    if (typeof route === 'function') route(request, response);
    else response.writeHead(route ? 200 : 404).end(route ?? schemaOf('lost'));
  });
  return { url, requests, routes };
}

const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

/** The command line, in a process of its own while this one serves. */
const xmlbind = (at, line): Promise<{ status: unknown; stderr: string }> =>
  new Promise((resolve) =>
    execFile(process.execPath, [CLI, ...line.split(' ')], { cwd: at() }, (error, _, stderr) =>
      resolve({ status: error?.code ?? 0, stderr }),
    ),
  );

/** What `generate --download` does, with limits that a test can reach. */
function download(at, schema, limits = {}, onWarning = undefined) {
  const downloads = new Downloads(at('dl'), () => undefined, { ...LIMITS, ...limits });
  return downloads.during([], (catalog, download) =>
    generateWith({ download }, schema, { catalog, onWarning }),
  );
}

test('a service is saved with all that it links to, and later runs are offline', async () => {
  const wsdl = (name, content) =>
    `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:${name}" xmlns:a="urn:a" xmlns:p="urn:p" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/">${content}</definitions>`;
  const { url, requests } = await serve({
    '/shop?wsdl': redirect('/v2/shop?wsdl'),
    '/v2/shop?wsdl': wsdl(
      's',
      `<import namespace="urn:p" location="?wsdl=1"/>
      <binding name="B" type="p:Ping"><s:binding/><operation name="ping"><input><s:body/></input></operation></binding>`,
    ),
    '/v2/shop?wsdl=1': wsdl(
      'p',
      `<types>${xsd(link('a', 'shop?xsd=1&amp;v=2'))}</types><message name="In"><part name="p" element="a:a"/></message>
      <portType name="Ping"><operation name="ping"><input message="p:In"/></operation></portType>`,
    ),
    '/v2/shop?xsd=1&v=2': schemaOf(
      'a',
      { b: '../common/b.xsd#top' },
      '<xs:include schemaLocation="/part.xsd"/>',
    ),
    '/common/b.xsd': schemaOf(
      'b',
      {},
      link('a', '/old') +
        '<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="xml.xsd"/>',
    ),
    '/old': redirect('/v2/shop?xsd=1&v=2'),
    '/part.xsd': (_, response) =>
      response
        .writeHead(200, { 'content-encoding': 'gzip' })
        .end(gzipSync(xsd('<xs:element name="part"/>'))),
  });
  const at = folderWith();
  const generate = (flags) => xmlbind(at, `generate ${url}/shop?wsdl ${flags}`);

  expect(await generate('--out none')).toEqual({
    status: 2,
    stderr: expect.stringContaining('Add --download DIR'),
  });
  expect(requests).toEqual([]);

  const first = await generate('--download dl --out first');
  expect(first).toEqual({
    status: 0,
    stderr: expect.stringContaining(`Saved ${url}/shop?wsdl as ${join('dl', 'shop.wsdl')}`),
  });
  const saved = contentsOf(at('dl'));
  expect(Object.keys(saved)).toEqual([
    'b.xsd',
    'catalog.xml',
    'part.xsd',
    'shop-1.wsdl',
    'shop-1.xsd',
    'shop.wsdl',
  ]);
  expect(requests.splice(0)).toHaveLength(7);
  const code = contentsOf(at('first'));
  expect(Object.values(code).join()).toMatch(/createPingClient[^]*class B /);

  expect((await generate('--download dl --out again')).stderr).toMatch(/^Nothing to download/);
  expect(contentsOf(at('dl'))).toEqual(saved);
  renameSync(at('dl'), at('moved'));
  await generate('--catalog moved/catalog.xml --out offline');
  await xmlbind(at, 'generate moved/shop.wsdl --catalog moved/catalog.xml --out local');
  for (const out of ['again', 'offline', 'local']) expect(contentsOf(at(out))).toEqual(code);
  const context = await loadSchema(`${url}/shop?wsdl`, { catalog: at('moved/catalog.xml') });
  expect(context.unmarshal('<a xmlns="urn:a"><b xmlns="urn:b"/></a>')).toEqual({ b: {} });
  expect(requests).toEqual([]);
});

test('only what the folder lacks is fetched, and only with the flag', async () => {
  const { url, requests } = await serve({ '/1/t.xsd': schemaOf('a'), '/2/t.xsd': schemaOf('b') });
  const at = folderWith({
    'main.xsd': schemaOf('m', { a: `${url}/1/t.xsd`, b: `${url}/2/t.xsd` }),
  });
  expect((await rejected(loadSchema(at('main.xsd')))).message).toMatch(/--download DIR/);
  const code = await download(at, at('main.xsd'));
  const saved = contentsOf(at('dl'));
  rmSync(at('dl/t-2.xsd'));
  expect(await download(at, at('main.xsd'))).toEqual(code);
  expect(contentsOf(at('dl'))).toEqual(saved);
  expect(requests.map((request) => request.url)).toEqual(['/1/t.xsd', '/2/t.xsd', '/2/t.xsd']);
});

test('every name is a plain one inside the folder', async () => {
  const paths = [
    '/..%2f..%2fup.xsd',
    '/..%5c..%5cback.xsd',
    '/CON.xsd',
    '/nul.tar.xsd',
    '/',
    '/?xsd=../../q',
    '/catalog.xml',
    `/${'long'.repeat(200)}`,
    '/a/Same.xsd',
    '/b/same.xsd',
    '/link.xsd',
    '/mine.xsd',
    '/%00%ff:x',
  ];
  const { url } = await serve(
    Object.fromEntries(paths.map((path, i) => [path, schemaOf(`n${i}`)])),
  );
  const imports = Object.fromEntries(paths.map((path, i) => [`n${i}`, url + path]));
  const at = folderWith({ 'main.xsd': schemaOf('m', imports), 'dl/mine.xsd': 'mine' });
  symlinkSync(at('outside.xsd'), at('dl/link.xsd'));
  await download(at, at('main.xsd'));
  expect(readdirSync(at())).toEqual(['dl', 'main.xsd']);
  expect(readFileSync(at('dl/mine.xsd'), 'utf8')).toBe('mine');
  const names = readdirSync(at('dl')).map((name) => name.toLowerCase());
  expect(new Set(names).size).toBe(paths.length + 3);
  for (const name of names) expect(name).toMatch(/^(?!con\.|nul\.)\w[\w.-]{0,90}$/);
});

describe('a catalog that is in the folder', () => {
  test('keeps what the user wrote, and is used', async () => {
    const { url, requests } = await serve({ '/a.xsd': schemaOf('a', { b: 'b.xsd' }) });
    const own = `<!-- Ours. --><c:catalog xmlns:c="urn:oasis:names:tc:entity:xmlns:xml:catalog" xml:base="own/">
  <!-- Patched. -->
  <c:system systemId="${url}/b.xsd" uri="b.xsd"/>`;
    const at = folderWith({
      'dl/catalog.xml': `${own}</c:catalog>`,
      'dl/own/b.xsd': schemaOf('b'),
    });
    const code = await download(at, `${url}/a.xsd`);
    expect(readFileSync(at('dl/catalog.xml'), 'utf8')).toContain(own);
    expect(await download(at, `${url}/a.xsd`)).toEqual(code);
    expect(requests).toHaveLength(1);
  });

  test.each(['<catalog', '<products/>', 'link'])('is left alone if it is %s', async (content) => {
    const { url, requests } = await serve({ '/a.xsd': schemaOf('a') });
    const at = folderWith({ 'dl/catalog.xml': content, 'outside.xml': '<catalog/>' });
    if (content === 'link') {
      rmSync(at('dl/catalog.xml'));
      symlinkSync(at('outside.xml'), at('dl/catalog.xml'));
    }
    const before = contentsOf(at('dl'));
    expect((await rejected(download(at, `${url}/a.xsd`))).message).toContain('catalog.xml');
    expect([contentsOf(at('dl')), requests]).toEqual([before, []]);
  });
});

test('a downloaded schema cannot link to a local file, then or later', async () => {
  const catalog = '<catalog><rewriteURI uriStartString="urn:lib/" rewritePrefix="lib/"/></catalog>';
  const at = folderWith({ 'private.xsd': schemaOf('p'), 'dl/catalog.xml': catalog });
  const locations = [
    pathToFileURL(at('private.xsd')).href,
    at('private.xsd'),
    '../private.xsd',
    'urn:lib/../../private.xsd',
  ];
  const { url } = await serve(
    Object.fromEntries(locations.map((p, i) => [`/${i}`, schemaOf('a', { p })])),
  );
  for (const i of locations.keys()) {
    expect((await rejected(download(at, `${url}/${i}`))).message).toMatch(/urn:p is missing/);
    const offline = loadSchema(`${url}/${i}`, { catalog: at('dl/catalog.xml') });
    expect((await rejected(offline)).message).toMatch(/urn:p is missing/);
  }
});

describe('nothing is saved of', () => {
  const whole = schemaOf('a');
  const forEver = (piece, ms) => (_, response) => {
    const timer = setInterval(() => response.write(piece), ms);
    response.on('close', () => clearInterval(timer));
  };
  const bomb = (_, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(whole + ' '.repeat(2e6)));
  const cut = (_, response) =>
    response.writeHead(200, { 'content-length': 9999 }).write(whole, () => response.destroy());

  test.each([
    ['an error status', undefined, {}, /status 404/],
    ['a page', '<!DOCTYPE html><html><body>Sign in<br></body></html>', {}, /root is html/],
    ['half a file', whole.slice(0, -20), {}, /not well-formed/],
    ['a broken connection', cut, {}, /connection failed/],
    ['a circle of redirects', redirect('/a.xsd'), {}, /redirects more than 10 times/],
    [
      'a redirect to another scheme',
      redirect(`data:,${encodeURIComponent(whole)}`),
      {},
      /no http or https/,
    ],
    ['what inflates too far', bomb, { fileBytes: 1e6 }, /larger than 1 MB/],
    ['what has no end', forEver(' '.repeat(1e5), 1), { totalBytes: 1e6 }, /1 MB in all/],
    ['a silent server', () => undefined, { silentMs: 100 }, /nothing has come for 0.1 s/],
    ['a slow server', forEver(' ', 10), { fileMs: 200 }, /takes more than 0.2 s/],
    ['a slow run', forEver(' ', 10), { totalMs: 200 }, /0.2 s in all/],
  ])('%s', async (_, route, limits, message) => {
    const { url } = await serve({ '/a.xsd': route });
    const at = folderWith();
    expect((await rejected(download(at, `${url}/a.xsd`, limits))).message).toMatch(message);
    expect(existsSync(at('dl'))).toBe(false);
  });
});

test('a chain of imports with no end stops at the limit on files', async () => {
  const url = await listen(({ url }, response) => {
    const n = Number(url.slice(1));
    response.end(schemaOf(`n${n}`, { [`n${n + 1}`]: n + 1 }));
  });
  const at = folderWith();
  expect((await rejected(download(at, `${url}/0`, { files: 45 }))).message).toMatch(
    /more than 45 files/,
  );
  expect(readdirSync(at('dl'))).toHaveLength(46);
  expect(readFileSync(at('dl/catalog.xml'), 'utf8').match(/<uri /g)).toHaveLength(45);
});

test('a dead URL is asked once, and is a missing import like any other', async () => {
  const { url, requests } = await serve({});
  const idle = link('idle', `${url}/idle.xsd`);
  const at = folderWith({
    'main.xsd': schemaOf('m', { a: `${url}/a.xsd` }, idle),
    'copy.xsd': schemaOf('a', {}, idle),
  });
  const seen = [];
  await download(at, at('main.xsd'), {}, ({ message }) => seen.push(message));
  expect(seen[0]).toMatch(/urn:idle is missing.*status 404/);
  expect(requests).toHaveLength(2);
});

test('an encoding that only the header gives is kept', async () => {
  const body = Buffer.from(xsd('<xs:element name="größe" type="xs:int"/>'), 'latin1');
  const { url } = await serve({
    '/a': (_, response) =>
      response.writeHead(200, { 'content-type': 'text/xml; charset=ISO-8859-1' }).end(body),
  });
  const at = folderWith();
  await download(at, `${url}/a`);
  expect((await loadSchema(at('dl/a.xsd'))).unmarshal('<größe>1</größe>')).toEqual({ value: 1 });
});

test('a password goes to its own server, and is not written or printed', async () => {
  const other = await serve({ '/c.xsd': schemaOf('c') });
  const { url, requests, routes } = await serve({ '/c.xsd': redirect(`${other.url}/c.xsd`) });
  const secret = url.replace('//', '//ann:s3cret%21@');
  Object.assign(routes, {
    '/a.xsd': schemaOf('a', { b: `${secret}/b.xsd`, c: 'c.xsd' }),
    '/b.xsd': schemaOf('b'),
  });
  const at = folderWith({
    'main.xsd': xsd(`<xs:include schemaLocation="${secret}/x"/><xs:element name="r" type="T"/>`),
  });
  const results = [
    await xmlbind(at, `generate ${secret}/a.xsd --download dl --out out`),
    await xmlbind(at, `generate ${secret}/a.xsd --catalog dl/catalog.xml --out out`),
    await xmlbind(at, `generate ${secret}/a.xsd --out out`),
    await xmlbind(at, `generate ${secret}/gone --download dl --out out`),
    await xmlbind(at, `generate ${secret}x:y/ --download dl --out out`),
    await xmlbind(at, 'generate main.xsd --out out'),
  ];
  expect(results.map(({ status }) => status)).toEqual([0, 0, 2, 2, 2, 2]);
  expect(JSON.stringify([results, contentsOf(at('dl')), contentsOf(at('out'))])).not.toMatch(
    /cret|ann:/,
  );
  const logins = (all) => all.map(({ headers }) => headers.authorization);
  expect(logins(requests)).toEqual(Array(4).fill(`Basic ${btoa('ann:s3cret!')}`));
  expect(logins(other.requests)).toEqual([undefined]);
});

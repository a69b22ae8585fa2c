import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { soapClient } from 'xmlbind/soap';
import { rejected } from '../support/helpers';
import { listen } from '../support/servers';
import { answering, HERE, oneWay } from './service';

const LONG = { timeout: 300_001 };
const LIFTED = { headersTimeout: 0, bodyTimeout: 0 };
const KEYS = [1, 2].map((n) => Symbol.for(`undici.globalDispatcher.${n}`));
// Jest's global object is not the one on which `fetch` keeps its dispatcher.
const outer = fetch.constructor('return globalThis')();

function recording(key = KEYS[0]) {
  const seen = [];
  const dispatch = (options, handler) => (
    seen.push(options),
    outer[key].dispatch(options, handler)
  );
  return { seen, dispatch };
}

let url;
const onWarning = jest.fn();
const globally = () => KEYS.flatMap((key) => globalThis[key]?.seen ?? []);
const clientWith = (options) => soapClient(oneWay, url, { onWarning, ...options });

beforeAll(async () => {
  url = await listen((_, response) => response.writeHead(202).end());
  await fetch(url);
});
beforeEach(() => {
  onWarning.mockClear();
  for (const key of KEYS.filter((key) => outer[key])) globalThis[key] = recording(key);
});
afterEach(() => KEYS.forEach((key) => delete globalThis[key]));

test.each([
  ['the global fetch', undefined],
  ['a wrapper', (url, init) => fetch(url, init)],
  ['a wrapper that makes a request', (url, init) => fetch(new Request(url, init))],
])("a long time-out lifts the limits of Node's dispatcher under %s", async (_, fetch) => {
  await clientWith({ fetch }).tell({}, LONG);
  expect(globally()).toMatchObject([LIFTED]);
  expect(onWarning).not.toHaveBeenCalled();
});

test.each([undefined, (url, init) => fetch(url, { ...init })])(
  'and those of a dispatcher that is given (%#)',
  async (fetch) => {
    const dispatcher = recording();
    const client = clientWith({ fetch, dispatcher });
    await client.tell({});
    await client.tell({}, LONG);
    expect(dispatcher.seen).toMatchObject([{ method: 'POST' }, LIFTED]);
    expect(dispatcher.seen[0]).not.toMatchObject(LIFTED);
  },
);

/** The limits that undici has for each request as it sends it. */
async function limitsDuring(work) {
  const limits = [];
  const note = ({ request: { headersTimeout, bodyTimeout } }) =>
    limits.push({ headersTimeout, bodyTimeout });
  subscribe('undici:client:sendHeaders', note);
  await work().finally(() => unsubscribe('undici:client:sendHeaders', note));
  return limits;
}

test('a wrapper that copies init has them lifted too, for that call only', async () => {
  const client = clientWith({ fetch: (url, init) => fetch(url, { ...init }) });
  expect(await limitsDuring(() => client.tell({}, LONG))).toEqual([LIFTED]);
  expect(await limitsDuring(() => client.tell({}))).toEqual([{}]);
  expect(onWarning).not.toHaveBeenCalled();
});

test('a wrapper keeps a dispatcher of its own, whose limits are lifted', async () => {
  const dispatcher = recording();
  const client = clientWith({ fetch: (url, init) => fetch(url, { dispatcher, ...init }), ...LONG });
  expect(await limitsDuring(() => client.tell({}))).toEqual([LIFTED]);
  expect([dispatcher.seen.length, globally()]).toEqual([1, []]);
  expect(onWarning).not.toHaveBeenCalled();
});

test('a wrapper that changes the URL as well hears once that the limits stand', async () => {
  const client = clientWith({ fetch: (url, init) => fetch(`${url}/v2`, { ...init }), ...LONG });
  expect(await limitsDuring(() => client.tell({}))).toEqual([{}]);
  await client.tell({});
  expect(onWarning.mock.calls).toMatchObject([[{ reason: expect.stringContaining('300 s') }]]);
});

test('a fetch that uses no network is not warned of', async () => {
  await clientWith({ fetch: answering('') }).tell({}, LONG);
  expect(onWarning).not.toHaveBeenCalled();
});

test('a dispatcher that gives up is a time-out that says so', async () => {
  const cause = new TypeError('fetch failed', { cause: { code: 'UND_ERR_HEADERS_TIMEOUT' } });
  const client = soapClient(oneWay, HERE, { fetch: () => Promise.reject(cause) });
  const error = await rejected(client.tell({}, LONG));
  expect([error.name, error.cause]).toEqual(['TimeoutError', cause]);
  expect(error.message).toContain('option dispatcher');
});

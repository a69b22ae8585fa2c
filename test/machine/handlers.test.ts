import { handlers } from 'xmlbind';
import { chunked, endless, thrown } from '../support/helpers';
import { Book } from '../support/library';

const xml = `<library xmlns:x="urn:x">
  <book language="en" id="1"><title>A</title><author>P</author><author role="ed">Q</author></book>
  <book language="de"><author>R</author><title>B</title></book>
  <book language="en"><title>C<!-- c -->D</title><x:note><x:title>deep</x:title></x:note></book>
</library>`;

const emitted = (build, input = xml) => handlers('library', build).run(input);

test('propagated values are read by path, repeats are kept, and nothing leaks between siblings', async () => {
  const machine = handlers('library', (library) => {
    library.child('book', (book) => {
      book.attributes('language').propagate();
      book.child('author').text().attributes().propagate();
      book.child('title').text().propagate();
      book.onClose((node) =>
        node.emit([
          node.get('title'),
          node.getAll('author'),
          node.get('author/@role'),
          node.get('@id'),
        ]),
      );
    });
    library.onClose((node) =>
      node.emit([node.getAll('book/author'), node.getAll('book/@language')]),
    );
  });
  const expected = [
    ['A', ['P', 'Q'], 'ed', undefined],
    ['B', ['R'], undefined, undefined],
    ['CD', [], undefined, undefined],
    [
      ['P', 'Q', 'R'],
      ['en', 'de', 'en'],
    ],
  ];
  expect(machine.run(xml)).toEqual(expected);
  expect(await Promise.all([1, 7].map((size) => machine.runStream(chunked(xml, size))))).toEqual([
    expected,
    expected,
  ]);
});

test('a false assumption skips the whole subtree, for every node', () => {
  const titles = emitted((library) => {
    library
      .child('book')
      .attributes()
      .assume((book) => book.get('@language') === 'en');
    library.descendant('title').text((text, node) => node.emit(text));
  });
  expect(titles).toEqual(['A', 'CD', 'deep']);
});

test.each([
  ['{urn:x}title', ['title']],
  ['{urn:x}*', ['note', 'title']],
  [/^no/g, ['note']],
  [({ namespace, local }) => namespace !== '' && local !== 'note', ['title']],
])('descendants match %s', (matcher, expected) => {
  expect(
    emitted((root) => root.descendant(matcher).onOpen((node) => node.emit(node.local))),
  ).toEqual(expected);
});

test('every node that matches runs, and knows its parent and its place', () => {
  const seen = emitted((root) => {
    root.child('*').onOpen((node) => node.emit(node.parent.local));
    root.child('a').onClose((node) => node.emit(node.position));
  }, '<library>\n <a/></library>');
  expect(seen).toEqual(['library', { line: 2, column: 2, path: '/library/a' }]);
});

test('a node binds its subtree to a class, while the nodes below it go on', () => {
  const seen = emitted((library) =>
    library.child('book', (book) => {
      book.bind(Book, (instance, node) => node.emit([instance.title, node.get('author')]));
      book.child('author').text().propagate();
    }),
  );
  expect(seen).toEqual([
    ['A', 'P'],
    ['B', 'R'],
    ['CD', undefined],
  ]);
  expect(
    thrown(() => emitted((l) => l.child('b').bind(Book, () => 0), '<library><b/></library>')).path,
  ).toBe('/library/b');
});

test('emitted values are pulled, and stop ends the run and releases the source', async () => {
  const machine = handlers('r', (r) =>
    r.child('n').text((text, node) => {
      node.emit(text);
      if (text === node.userContext) node.stop();
    }),
  );
  expect(machine.run('<r><n>1</n><n>2</n><broken', { userContext: '1' })).toEqual(['1']);
  const [source, state] = endless('<r>', (i) => `<n>${i}</n>`);
  const pulled = [];
  for await (const text of machine.runEach(source, { userContext: '3' }))
    pulled.push([text, state.pulled]);
  expect([pulled, state.closed]).toEqual([
    [
      ['1', 1],
      ['2', 2],
      ['3', 3],
    ],
    true,
  ]);
});

test("it shares the root check and the limits, and a callback's error is its own", () => {
  const failure = new Error('mine');
  const machine = handlers('r', (r) =>
    r.child('x').onOpen(() => {
      throw failure;
    }),
  );
  expect(thrown(() => machine.run('<s/>')).code).toBe('WRONG_ROOT');
  expect(thrown(() => machine.run('<r><a><a/></a></r>', { limits: { maxDepth: 2 } })).code).toBe(
    'LIMIT_EXCEEDED',
  );
  expect(thrown(() => machine.run('<r><x/></r>'))).toBe(failure);
});

test('neither a builder nor a machine can be taken for a promise, or changed later', () => {
  let builder;
  const machine = handlers('r', (r) => (builder = r));
  expect(['then' in machine, 'then' in builder]).toEqual([false, false]);
  expect(thrown(() => builder.text()).code).toBe('INVALID_ARGUMENT');
});

import fc from 'fast-check';
import { marshal, unmarshal } from 'xmlbind';
import { contentsOf, documents, edit, roughen, Top } from '../support/editing';

const settings = {
  seed: Number(process.env.FUZZ_SEED ?? 20_250_301),
  numRuns: Number(process.env.FUZZ_RUNS ?? 60),
  // Shrinking documents of this size takes minutes.
  endOnFailure: true,
};

/** Choices are drawn as they are needed, as they depend on what the document holds. */
const dice = fc.infiniteStream(fc.noBias(fc.nat())).map((stream) => (sides: number) => {
  return stream.next().value % sides;
});
const texts = fc.tuple(documents, dice).map(([value, roll]) => roughen(value, roll));
const read = (xml, preserve = false) => unmarshal(Top, xml, { preserve });

test('with no edit, any document comes back as the same bytes', () => {
  fc.assert(
    fc.property(texts, (xml) => {
      expect(marshal(read(xml, true))).toBe(xml);
    }),
    settings,
  );
});

test('after any edits, in and between two documents, each reads back as its edited value', () => {
  fc.assert(
    fc.property(texts, texts, documents, dice, (first, second, fresh, roll) => {
      const tops = [read(first, true), read(second, true), fresh];
      edit(tops, roll);
      for (const top of tops) {
        const written = marshal(top);
        expect(contentsOf(read(written))).toEqual(contentsOf(top));
        expect(marshal(top)).toBe(written);
      }
    }),
    settings,
  );
});

test('reordering lists loses no comment and nothing that is unbound', () => {
  const marks = (xml) => xml.match(/<!--n\d+-->|<u:extra n="\d+"|u:extra="\d+"/g)?.sort();
  fc.assert(
    fc.property(texts, dice, (xml, roll) => {
      const top = read(xml, true);
      edit([top], roll, 'reorder');
      expect(marks(marshal(top))).toEqual(marks(xml));
    }),
    settings,
  );
});

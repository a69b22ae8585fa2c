// The classes are made from whichever copy of the library is given, since the command line loads the built one.
module.exports = (lib) => {
  const { XmlAttribute, XmlElement, xs } = lib;
  const annotate = (type, fields) => {
    for (const [key, decorator] of Object.entries(fields)) decorator(type.prototype, key);
  };
  const even = {
    parse(text) {
      if (Number(text) % 2 !== 0) throw new Error('it is odd');
      return Number(text);
    },
    format: String,
  };
  class Part {}
  annotate(Part, {
    id: lib.XmlId(),
    to: lib.XmlIdRef({ type: () => Part }),
    parts: XmlElement('part', { type: () => [Part] }),
  });
  class Pair {}
  annotate(Pair, { left: XmlElement({ type: String, required: true }) });
  class Bounds {}
  annotate(Bounds, {
    items: XmlElement('item', { type: [xs.int], minOccurs: 2, maxOccurs: 3 }),
    pairs: lib.XmlGroup({ type: () => [Pair], maxOccurs: 1 }),
  });
  class Needs {}
  annotate(Needs, {
    code: XmlAttribute({ type: String, required: true }),
    name: XmlElement({ type: String, required: true }),
    maybe: XmlElement({ type: String, required: true, nillable: true }),
  });
  class Level {}
  class Step {}
  annotate(Step, {
    choice: lib.XmlChoice([{ level: () => Level, end: String }], { tagged: true }),
  });
  annotate(Level, { steps: lib.XmlGroup({ type: () => [Step] }) });
  class Doc {}
  annotate(Doc, {
    version: XmlAttribute({ type: String, fixed: '1' }),
    others: lib.XmlAnyAttribute({ namespace: 'urn:open' }),
    size: XmlElement({ type: xs.restrict(xs.int, { maxInclusive: 9 }) }),
    word: XmlElement({ type: xs.restrict(xs.string, { maxLength: 3 }) }),
    color: XmlElement({ type: xs.enumeration(['red']) }),
    even: XmlElement({ type: even }),
    tags: XmlElement('tag', { type: [String], collection: Set }),
    bounds: XmlElement({ type: () => Bounds }),
    needs: XmlElement({ type: () => Needs }),
    parts: XmlElement('part', { type: () => [Part] }),
    level: XmlElement({ type: () => Level }),
    rest: lib.XmlAnyElement({ namespace: 'urn:open', maxOccurs: 1 }),
  });
  lib.XmlRoot('doc')(Doc);
  return { Doc };
};

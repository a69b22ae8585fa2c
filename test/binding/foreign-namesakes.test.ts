import { unmarshal, XmlElement, XmlRoot } from 'xmlbind';
import { warnings } from '../support/helpers';

const ATOM = 'http://www.w3.org/2005/Atom';

test('the advice for a namesake from another vocabulary can be followed', () => {
  @XmlRoot('channel')
  class Plain {
    @XmlElement() link?: string;
  }
  @XmlRoot('channel')
  class Advised {
    @XmlElement({ namespace: ATOM }) link?: string;
  }
  const channel = (more) =>
    `<channel xmlns:atom="${ATOM}"><atom:link>a</atom:link>${more}</channel>`;
  const [options, seen] = warnings();
  unmarshal(Plain, channel(''), options);
  expect(seen).toHaveLength(1);
  expect(seen[0].reason).toMatch(`change the model to namespace: '${ATOM}'`);
  expect(seen[0].reason).not.toMatch('ignoreNamespaces');
  expect(unmarshal(Advised, channel('<link>b</link>')).link).toBe('a');
});

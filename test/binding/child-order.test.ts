import { unmarshal, XmlElement, XmlRoot } from 'xmlbind';
import { thrown } from '../support/helpers';

@XmlRoot('r')
class Root {
  @XmlElement('a') a?: string;
  @XmlElement('a', { namespace: 'urn:x' }) other?: string;
  @XmlElement('b', { type: [String], maxOccurs: 2 }) b?: string[];
  @XmlElement('c', { when: { kind: 'x' } }) x?: string;
  @XmlElement('c') c?: string;
}

test('what one document held has no bearing on how the next is read', () => {
  for (let round = 0; round < 3; round++) {
    expect(unmarshal(Root, '<r><a>1</a><b>2</b><b>3</b><c>4</c></r>')).toEqual({
      a: '1',
      b: ['2', '3'],
      c: '4',
    });
    expect(unmarshal(Root, '<r><a xmlns="urn:x">1</a><b>2</b><c kind="x">3</c></r>')).toEqual({
      other: '1',
      b: ['2'],
      x: '3',
    });
    expect(thrown(() => unmarshal(Root, '<r><b/><b/><b/></r>'))).toMatchObject({
      code: 'TOO_MANY',
      path: '/r/b[3]',
    });
    expect(unmarshal(Root, '<r><A>1</A></r>', { ignoreCase: true }).a).toBe('1');
    expect(unmarshal(Root, '<r><A>1</A></r>', { onWarning() {} }).a).toBeUndefined();
  }
});

import {
  marshal,
  parseTree,
  unmarshal,
  unmarshalEach,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  xs,
} from 'xmlbind';
import { problemOf } from 'xmlbind/http';
import { marshalFile } from 'xmlbind/node';
import { folderWith } from '../support/files';
import { bytes, collect, make, rejected, thrown } from '../support/helpers';

@XmlRoot('file')
class File {
  @XmlAttribute({ type: xs.hexBinary, required: true }) key = new Uint8Array();
  @XmlElement({ type: Uint8Array, required: true }) data = new Uint8Array();
  @XmlElement({ type: String, innerXml: true }) note;
}

test('a required binary value of zero bytes reads back', () => {
  expect(unmarshal(File, marshal(new File()))).toEqual(new File());
  expect(thrown(() => unmarshal(File, '<file key=""/>')).code).toBe('MISSING_REQUIRED');
});

describe('a message speaks of what its reader gave', () => {
  test('unclosed inner XML', () => {
    expect(thrown(() => marshal(make(File, { note: '<a>' }))).message).toMatch(
      /Found its end but expected <\/a>/,
    );
  });

  test('an XPath habit', async () => {
    const read = async () => collect(unmarshalEach(File, '<file/>', { path: '//file' }));
    expect((await rejected(read())).message).toMatch(/"\/\/file".*\*\*\/name/);
  });

  test('a tree for marshal', () => {
    expect(thrown(() => marshal(parseTree('<a/>'))).message).toMatch(/XmlWriter/);
  });

  test('a missing folder', async () => {
    const at = folderWith();
    expect((await rejected(marshalFile(new File(), at('no/file.xml')))).path).toBe(at('no'));
  });

  test.each([
    [bytes('<?xml version="1.0" encoding="foo"?><a/>')],
    [Uint8Array.of(...bytes('<a>'), 0xff, ...bytes('</a>'))],
  ])('a wrong encoding, to the sender of a request', (input) => {
    expect(problemOf(thrown(() => parseTree(input))).detail).toMatch(
      /\. Send UTF-8, or the right charset$/,
    );
  });
});

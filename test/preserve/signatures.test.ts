import { generateKeyPairSync } from 'node:crypto';
import { SignedXml } from 'xml-crypto';
import { marshal, marshalStream, unmarshal, XmlAttribute, XmlElement, XmlRoot } from 'xmlbind';
import { textOf } from '../support/helpers';

class Assertion {
  @XmlAttribute('ID') id?: string;
  @XmlAttribute() note?: string;
  @XmlElement({ type: [String] }) claim: string[] = [];
  @XmlElement({ cdata: true }) script?: string;
}

@XmlRoot('response', { namespace: 'urn:login', prefix: 'l' })
class Answer {
  @XmlAttribute({ namespace: 'urn:relay' }) hop?: string;
  @XmlElement({ type: [String] }) status: string[] = [];
  @XmlElement({ type: Assertion }) assertion!: Assertion;
}

const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const { privateKey, publicKey } = generateKeyPairSync('rsa', {
  modulusLength: 2048,
  publicKeyEncoding: { type: 'spki', format: 'pem' },
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
});

/** Signs as SAML does, with the signature inside the element that it covers. */
function sign(xml) {
  const xpath = "//*[@ID='a1']";
  const signer = new SignedXml({
    privateKey,
    signatureAlgorithm: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
    canonicalizationAlgorithm: EXCLUSIVE,
  });
  signer.addReference({
    xpath,
    transforms: ['http://www.w3.org/2000/09/xmldsig#enveloped-signature', EXCLUSIVE],
    digestAlgorithm: 'http://www.w3.org/2001/04/xmlenc#sha256',
  });
  signer.computeSignature(xml, { location: { reference: xpath, action: 'prepend' } });
  return signer.getSignedXml();
}

function isValid(xml) {
  const verifier = new SignedXml({ publicCert: publicKey });
  verifier.loadSignature(/<Signature [^]*<\/Signature>/.exec(xml)![0]);
  return verifier.checkSignature(xml);
}

const assertion = { id: 'a1', note: 'a\tb\n"c"', claim: ['', 'é & <😀>\n'], script: 'a ]]> b' };
const signed = sign(marshal({ status: ['ok'], assertion }, { type: Answer, indent: 2 }));
const read = () => unmarshal(Answer, signed, { preserve: true });

test('what we write can be signed, and still reads as the same value', () => {
  expect(isValid(signed)).toBe(true);
  expect(read().assertion).toEqual(assertion);
});

test.each([{}, { newline: '\r\n', emptyElements: 'expanded', standalone: true }] as const)(
  'edits outside the signed element keep it valid, with %j',
  async (options) => {
    const answer = Object.assign(read(), { hop: '1', status: ['relayed', 'twice'] });
    for (const xml of [marshal(answer, options), await textOf(marshalStream(answer, options))]) {
      expect(unmarshal(Answer, xml)).toMatchObject({ hop: '1', status: ['relayed', 'twice'] });
      expect(isValid(xml)).toBe(true);
    }
  },
);

test('an edit inside it does not', () => {
  const answer = read();
  answer.assertion.claim.push('admin');
  expect(isValid(marshal(answer))).toBe(false);
});

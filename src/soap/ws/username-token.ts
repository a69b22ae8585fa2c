// Reads a UsernameToken, and compares its password.
import { Base64Decoder } from '../../values/base64.js';
import type { XmlTree } from '../../xml/tree.js';
import { attributeOf, textOf, valueOf } from './blocks.js';
import {
  BASE64,
  hash,
  PASSWORD_DIGEST,
  PASSWORD_TEXT,
  passwordDigest,
  securityFault,
  single,
  WSSE,
  WSU,
} from './security.js';

export interface UsernameToken {
  readonly username: string;
  readonly type: 'text' | 'digest';
  /** The password, or its digest in base64. */
  readonly secret: string;
  readonly nonce: Uint8Array | undefined;
  readonly created: string | undefined;
}

function nonceOf(tree: XmlTree): Uint8Array {
  if ((attributeOf(tree, 'EncodingType') ?? BASE64) !== BASE64)
    throw securityFault('UnsupportedSecurityToken', 'The Nonce must be in base64');
  try {
    const decoder = new Base64Decoder('Nonce');
    decoder.add(textOf(tree));
    return decoder.end();
  } catch {
    throw securityFault('InvalidSecurityToken', 'The Nonce is not valid base64');
  }
}

export function readToken({ children }: XmlTree): UsernameToken {
  const [username, password, nonce] = ['Username', 'Password', 'Nonce'].map((local) =>
    single(children, WSSE, local),
  );
  if (!username || !password)
    throw securityFault('InvalidSecurityToken', 'A UsernameToken needs a Username and a Password');
  const type = attributeOf(password, 'Type') ?? PASSWORD_TEXT;
  if (type !== PASSWORD_TEXT && type !== PASSWORD_DIGEST)
    throw securityFault('UnsupportedSecurityToken', 'The Type of the Password is not known');
  const digest = type === PASSWORD_DIGEST;
  const token: UsernameToken = {
    username: textOf(username),
    type: digest ? 'digest' : 'text',
    secret: digest ? valueOf(password)! : textOf(password),
    nonce: nonce && nonceOf(nonce),
    created: valueOf(single(children, WSU, 'Created')),
  };
  // Without both, whoever has seen a digest could use it for ever.
  if (digest && !(token.nonce?.length && token.created))
    throw securityFault('InvalidSecurityToken', 'A digest needs a Nonce and a Created');
  return token;
}

/** Takes the same steps wherever the two differ, and whether or not there is such a user. */
export async function matches(token: UsernameToken, password: unknown): Promise<boolean> {
  const known = typeof password === 'string';
  const text = known ? password : '';
  const expected =
    token.type === 'digest' ? await passwordDigest(token.nonce!, token.created!, text) : text;
  // Their hashes have one length, so that of the password does not show either.
  const [ours, theirs] = await Promise.all(
    [expected, token.secret].map((each) => hash('SHA-256', new TextEncoder().encode(each))),
  );
  const difference = ours!.reduce((sum, byte, i) => sum | (byte ^ theirs![i]!), 0);
  return difference === 0 && known;
}

import type { Encoding, SoapEncoding } from '../styles/form.js';
import { Decoder } from './decode.js';
import { Encoder } from './encode.js';
import { Types, type SoapEncodedTypes } from './types.js';

/** The SOAP encoding of a service's types, for `soapMessage`. Generated code calls it. */
export function soapEncoding(table: SoapEncodedTypes): SoapEncoding {
  const types = new Types(table);
  const encoding: Encoding = {
    use: 'encoded',
    decoding: (envelope, cursor) => new Decoder(types, envelope, cursor),
    encode: (form, literal, version) => new Encoder(types, version).message(form, literal),
  };
  return encoding;
}

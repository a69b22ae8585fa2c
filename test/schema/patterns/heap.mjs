// Run with a small heap. The long text lies outside it, so a copy, or a state kept for each
// character, would be a crash.
import { createHash } from 'node:crypto';
import { xsdPattern } from 'xmlbind/schema';

const long = Buffer.alloc(50e6, 'some words ').toString('latin1');
const noise = createHash('shake256', { outputLength: 4e5 }).digest();
const letters = Buffer.from(noise.map((byte) => 97 + (byte & 1))).toString('latin1');

console.log(
  xsdPattern('[a-z ]{1,4294967296}').test(long),
  xsdPattern('.{1,1000000}').test(long.slice(0, 1e6)),
  xsdPattern('.{1,1000000}').test(long),
  xsdPattern('[ab]*a[ab]{30}').test(`${letters}a${letters.slice(0, 30)}`),
  xsdPattern('[ab]*a[ab]{50000}').test(`${letters}b${letters.slice(0, 50_000)}`),
);

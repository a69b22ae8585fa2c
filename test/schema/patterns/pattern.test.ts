import { join } from 'node:path';
import { xsdPattern } from 'xmlbind/schema';
import { node } from '../../support/run';
import { dice } from './arbitrary';

const a = (length: number) => 'a'.repeat(length);

function check(source: string, matching: string[], others: string[]) {
  const { test } = xsdPattern(source);
  const expected = [...matching.map(() => true), ...others.map(() => false)];
  // The second time, the answers come from the table.
  for (let i = 0; i < 2; i++) expect([...matching, ...others].map(test)).toEqual(expected);
}

test.each([
  ['', [''], ['a']],
  ['b|', ['b', ''], ['ab', 'ba', 'b\n']],
  ['^a$', ['^a$'], ['a']],
  ['.', ['\u2028', '😀'], ['\n', '\r', '']],
  ['.{2}', ['😀😀', 'a😀'], ['😀']],
  ['\\s', [' ', '\t'], ['\u00a0', '\f']],
  ['\\d', ['7', '٣'], ['²']],
  ['\\w', ['é', '+', '$'], ['_', '-', ' ', '\u0378']],
  ['\\i\\c*', [':a', '_-.·'], ['1', '-a']],
  ['\\p{Cn}', ['\u0378'], ['a']],
  ['\\p{IsLatin-1Supplement}', ['\x80', 'ÿ'], ['\x7f', 'Ā']],
  ['\\p{IsGreek}\\p{IsCombiningMarksforSymbols}', ['Ω\u20d0'], ['Ω\u0301']],
  ['\\p{IsPrivateUse}', ['\ue000', '\u{f0000}', '\u{10fffd}'], ['\uf900']],
  ['\\p{IsNotYetKnown}\\P{IsNotYetKnown}', ['a\n'], ['a']],
  ['[a-z-[b-y-[m]]]', ['a', 'm', 'z'], ['b', '-']],
  ['[^a-[b]]', ['c'], ['a', 'b']],
  ['[a-c-e]', ['b', '-', 'e'], ['d']],
  ['a[\\s\\S]*', ['a', 'a\n😀'], ['b', '']],
  ['[\\s\\S]*a', ['a', 'aba'], ['ab']],
  ['(a{3}){1,2}', [a(3), a(6)], [a(4), a(5)]],
])('%j has the meaning that XML Schema gives it', check);

test.each([
  ['a(b', '2, "(" is never closed'],
  ['😀)', '2, ")" closes nothing'],
  ['a+?', '3, "?" follows nothing that it could repeat'],
  ['a{,2}', '2, a count must look like'],
  ['a{3,2}', '2, the count runs backwards'],
  ['a[b', '2, "[" is never closed'],
  ['[]', '2, the class is empty'],
  ['[az-a]', '3, the range z-a runs backwards'],
  ['[+--]', '2, the range +-- has a hyphen as an end'],
  ['[a-\\d]', '2, the range a-\\d must end in one character'],
  ['[a-[b]c]', '7, a subtraction must come last'],
  ['a\\/', '2, there is no escape \\/; remove the backslash'],
  ['a\\', '2, nothing follows the backslash'],
  ['\\p{Greek}', '1, "Greek" is neither a category'],
])('%j is refused at once, with place and reason', (source, reason) => {
  expect(() => xsdPattern(source)).toThrow(`is not an XML Schema pattern: at character ${reason}`);
});

describe('large counts', () => {
  const cases: [string, string[], string[]][] = [
    ['.{1,1000}', [a(1), a(1000), '😀'.repeat(1000)], ['', a(1001)]],
    ['[\\s\\S]{2,20}b{0,30}', [a(20), a(20) + 'b'.repeat(30)], [a(1), a(21), a(31)]],
    ['\\w{1,100000}', [a(100_000)], ['', '-']],
    ['(a{1,1000}){1,1000}', [a(1), a(1001), a(20_000)], ['']],
    ['(a{1,40}){1,40}', [a(1600)], [a(1601)]],
    ['(a{1,40}b?){1,40}', [a(1600), 'ab'.repeat(40)], [a(1601), 'ab'.repeat(41)]],
    ['(a|aa){0,5000}', ['', a(10_000)], [a(10_001)]],
    ['(a|aa){5000}', [a(5000), a(10_000)], [a(4999), a(10_001)]],
    ['(a|aaa){200}', [a(200), a(402), a(600)], [a(401), a(602)]],
    ['(a?b?){2000}', ['', 'ba'.repeat(1999)], ['ba'.repeat(2000)]],
    ['a{0,4294967296}', ['', a(100_000)], ['b']],
    [`a{${'9'.repeat(400)}}|b`, ['b'], [a(100)]],
    ['(){4294967296}', [''], ['a']],
  ];
  for (const row of cases) test(row[0].slice(0, 30), () => check(...row));
});

test.each([30, 1000])('a pattern with 2^%i states outgrows the table and stays right', (n) => {
  const roll = dice(n);
  const letters = (length: number) => Array.from({ length }, () => (roll(2) ? 'a' : '😀')).join('');
  const [head, tail] = [letters(6000), letters(n)];
  check(`[a😀]*a[a😀]{${n}}`, [`${head}a${tail}`, `a${tail}`], [`${head}😀${tail}`]);
});

test('a code list of thousands of alternatives', () => {
  const codes = Array.from({ length: 20_000 }, (_, i) => (i * 7).toString(36));
  check(codes.join('|'), codes, ['', '1', '8', '7 ']);
});

test('thousands of different characters, from all over Unicode', () => {
  const characters = Array.from({ length: 3000 }, (_, i) => String.fromCodePoint(0x10000 + 99 * i));
  check(characters.join(''), [characters.join('')], [characters.reverse().join('')]);
});

test('deep nesting does not overflow the stack', () => {
  const nest = (open: string, close: string, depth = 20_000) =>
    `${open.repeat(depth)}a${close.repeat(depth)}`;
  check(nest('(', ')'), ['a'], ['aa']);
  check(nest('(', '){1,2}'), [a(100)], ['']);
  check(nest('(b|', 'c?)*'), ['', 'acb'], ['d']);
  check(`[${nest('ab-[', ']')}]`, ['a'], ['b']);
  check(nest('(', 'b?){1,2}', 20), ['aabab'], ['b']);
  check(nest('(', 'b?){1,2}', 500), ['a'], ['b']);
  expect(() => xsdPattern(nest('(', 'b?){1,2}', 501))).toThrow('nested over 500 deep');
});

test('memory does not grow with the text', () => {
  const { stdout, stderr } = node(['--max-old-space-size=24', join(__dirname, 'heap.mjs')]);
  expect(stdout + stderr).toBe('true true false true false\n');
});

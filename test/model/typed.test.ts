import { join } from 'node:path';
import { typeCheck } from '../support/compile';

const [both, standard] = ['both.ts', 'standard.ts'].map((name) => join(__dirname, 'typed', name));

test('the compiler checks type against the field under standard decorators', () => {
  expect(typeCheck([both, standard])).toEqual([]);
});

test('the compiler checks type against the field under experimentalDecorators', () => {
  expect(typeCheck([both], { experimentalDecorators: true })).toEqual([]);
});

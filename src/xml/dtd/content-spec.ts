import type { Scanner } from './scanner.js';

/** Checks the syntax of what an ELEMENT declaration allows. Documents are not validated against it. */
export function skipContentSpec(scanner: Scanner): void {
  if (scanner.skip('EMPTY') || scanner.skip('ANY')) return;
  scanner.expect('(');
  scanner.skipSpace();
  if (scanner.skip('#PCDATA')) skipMixed(scanner);
  else skipChildren(scanner);
}

function skipMixed(scanner: Scanner): void {
  let names = 0;
  for (scanner.skipSpace(); scanner.skip('|'); scanner.skipSpace(), names++) {
    scanner.skipSpace();
    scanner.qualifiedName();
  }
  scanner.expect(')');
  if (!scanner.skip('*') && names > 0) scanner.expected('"*"');
}

function skipChildren(scanner: Scanner): void {
  // The separator of each open group, kept here so that nesting cannot overflow the call stack.
  const separators = [''];
  for (;;) {
    for (scanner.skipSpace(); scanner.skip('('); scanner.skipSpace()) separators.push('');
    scanner.qualifiedName();
    skipRepeat(scanner);
    for (scanner.skipSpace(); scanner.skip(')'); scanner.skipSpace()) {
      skipRepeat(scanner);
      separators.pop();
      if (separators.length === 0) return;
    }
    const separator = separators.pop() || (scanner.sees('|') ? '|' : ',');
    scanner.expect(separator);
    separators.push(separator);
  }
}

function skipRepeat(scanner: Scanner): boolean {
  return scanner.skip('?') || scanner.skip('*') || scanner.skip('+');
}

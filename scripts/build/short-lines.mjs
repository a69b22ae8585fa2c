// Node.js prints the whole line that an uncaught error came from, so minified code must have short lines.

const WIDTH = 100;
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** The first number in a segment of a source map: how many columns it lies after the one before. */
const STEP = /^[g-z\d+/]*[A-Za-f]/;

function columnsOf(step) {
  return [...step].reduceRight((sum, digit) => sum * 32 + (DIGITS.indexOf(digit) % 32), 0) / 2;
}

/** Breaks only where a segment starts. That is never in a string, and leaves one number to change. */
function breakLine(line, segments) {
  let code = '';
  let mappings = '';
  let start = 0;
  let column = 0;
  for (const segment of segments ? segments.split(',') : []) {
    const [step] = STEP.exec(segment);
    column += columnsOf(step);
    if (column - start >= WIDTH && ';,{'.includes(line[column - 1])) {
      code += `${line.slice(start, column)}\n`;
      mappings += `;A${segment.slice(step.length)}`;
      start = column;
    } else mappings += mappings ? `,${segment}` : segment;
  }
  return { code: code + line.slice(start), mappings };
}

/** Breaks long lines, and gives the code with the `mappings` of its source map to match. */
export function withShortLines(code, mappings) {
  const segments = mappings.split(';');
  const lines = code.split('\n').map((line, i) => breakLine(line, segments[i]));
  return {
    code: lines.map((line) => line.code).join('\n'),
    mappings: lines.map((line) => line.mappings).join(';'),
  };
}

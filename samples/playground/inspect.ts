/** A list that is no longer than this stands on one line. */
const LINE = 48;

/** A value as a debugger would show it, with its classes. */
export function inspect(value: unknown, margin = ''): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return `Date("${value.toISOString()}")`;
  if (value instanceof Uint8Array) return `Uint8Array [${value.join(', ')}]`;

  const inner = `${margin}  `;
  const block = (items: string[]): string =>
    items.length > 0 ? `\n${items.map((item) => `${inner}${item},\n`).join('')}${margin}` : '';
  if (Array.isArray(value)) {
    const items = value.map((item) => inspect(item, inner));
    const line = items.join(', ');
    return `[${line.length <= LINE && !line.includes('\n') ? line : block(items)}]`;
  }
  const type = (Object.getPrototypeOf(value) as object | null)?.constructor ?? Object;
  const fields = Object.entries(value)
    .filter(([, each]) => each !== undefined)
    .map(([key, each]) => `${keyOf(key)}: ${inspect(each, inner)}`);
  return `${type === Object ? '' : `${type.name} `}{${block(fields)}}`;
}

function keyOf(key: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(key) ? key : JSON.stringify(key);
}

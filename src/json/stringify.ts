import { run, type Walk } from './walk.js';

function* spell(value: unknown): Walk<string | undefined> {
  if (typeof value !== 'object' || value === null || 'toJSON' in value)
    return JSON.stringify(value);
  const isArray = Array.isArray(value);
  let text = '';
  for (const [key, item] of Object.entries(value)) {
    const spelled = (yield spell(item)) as string | undefined;
    if (isArray) text += `${text && ','}${spelled ?? 'null'}`;
    else if (spelled !== undefined) text += `${text && ','}${JSON.stringify(key)}:${spelled}`;
  }
  return isArray ? `[${text}]` : `{${text}}`;
}

/** As `JSON.stringify`, also for data that is too deep for it, which is not indented. */
export function stringify(data: object, indent?: number): string {
  try {
    return JSON.stringify(data, undefined, indent);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return run(spell(data))!;
  }
}

import { argumentError, quote } from './errors.js';
import { remembering } from './strings.js';

/** Whether two names differ only in case, or by one letter added, dropped, changed or moved by one. */
export function isMisspelling(given: string, name: string): boolean {
  const [a, b] = [given.toLowerCase(), name.toLowerCase()];
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const agree = (skipA: number, skipB: number): boolean =>
    a.slice(same + skipA) === b.slice(same + skipB);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same] && agree(2, 2);
  return swapped || agree(1, 1) || agree(1, 0) || agree(0, 1);
}

/**
 * Makes a check for options that are nearly one of these. Other names pass, because options objects
 * are shared with frameworks, but a misspelt `unknown` must not turn its check off in silence.
 */
export function misspellingCheck<O extends object>(
  names: readonly (keyof O & string)[],
): (options: O) => void {
  const known: readonly string[] = names;
  const meantBy = remembering((key) =>
    known.includes(key) ? '' : (known.find((name) => isMisspelling(key, name)) ?? ''),
  );
  return (options) => {
    for (const key in options) {
      const meant = meantBy(key);
      if (meant) throw argumentError(`${quote(key)} is not an option. Did you mean ${meant}?`);
    }
  };
}

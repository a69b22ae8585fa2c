import type { SimpleType } from './simple-type.js';

/** Other ways to write the value that a type has written as `text`. */
export function respellings<T>({ definition }: SimpleType<T>, text: string): Iterable<string> {
  const { respell } = definition;
  return respell === 'number' ? respellNumber(text) : (respell?.(text) ?? []);
}

export function* respellNumber(text: string): Iterable<string> {
  const [, sign = '', digits = ''] = /^(-?)(.*)$/.exec(text) ?? [];
  const forms = [digits];
  for (let zeros = '0'; zeros.length <= 20; zeros += '0') {
    forms.push(zeros + digits, digits.includes('.') ? digits + zeros : `${digits}.${zeros}`);
  }
  const [mantissa = '', exponent = ''] = Number(digits).toExponential().split('e');
  for (const first of [mantissa, `${mantissa}.0`])
    forms.push(`${first}E${Number(exponent)}`, `${first}e${Number(exponent)}`);
  for (const form of forms) yield* sign ? [sign + form] : [form, `+${form}`];
}

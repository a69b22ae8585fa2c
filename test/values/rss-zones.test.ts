import { converters } from 'xmlbind';
import { thrown } from '../support/helpers';

const read = (zone) => converters.rfc822Date.parse(`Sat, 01 Jun 2024 10:00:00 ${zone}`);

test.each([
  ['EDT', '14:00'],
  ['CET', '09:00'],
  ['CEST', '08:00'],
  ['mesz', '08:00'],
  ['WEST', '09:00'],
  ['EEST', '07:00'],
  ['JST', '01:00'],
  ['ACST', '00:30'],
  ['AEST', '00:00'],
  ['NDT', '12:30'],
])('10:00 %s is %s in UTC', (zone, time) => {
  expect(read(zone)).toEqual(new Date(`2024-06-01T${time}Z`));
});

test.each(['IST', 'BST', 'AST', 'MSK', 'XYZ'])('%s has no one meaning, and is refused', (zone) => {
  expect(thrown(() => read(zone)).reason).toContain(`the zone ${zone} is not in RFC 822`);
});
